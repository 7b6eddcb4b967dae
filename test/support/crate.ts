// The MUSTs of RO-Crate 1.1 and of the Process, Workflow and Provenance Run Crate profiles 0.5, written from their
// requirements and without any of the product's code.
const all = (value) => (value === undefined ? [] : [value].flat());
const is = (entity, ...types) => types.every((type) => all(entity?.["@type"]).includes(type));

/** The names of the requirements that the crate fails. */
export function crateFaults(crate, paths) {
  const graph = crate["@graph"] ?? [];
  const byId = new Map(graph.map((entity) => [entity["@id"], entity]));
  const refs = (entity, name) => all(entity?.[name]).map((ref) => byId.get(ref["@id"]));
  const names = (entity, name, id) => all(entity?.[name]).some((ref) => ref["@id"] === id);
  const ofType = (type) => graph.filter((entity) => is(entity, type));
  const some = (list, test) => list.length > 0 && list.every(test);
  const [descriptor, root] = [byId.get("ro-crate-metadata.json"), byId.get("./")];
  const [workflow] = refs(root, "mainEntity");
  const actions = ofType("CreateAction");
  const profile = (id) => names(root, "conformsTo", id) && is(byId.get(id), "CreativeWork");
  const linked = graph.flatMap((entity) =>
    Object.values(entity)
      .flat()
      .filter((value) => typeof value === "object"),
  );
  const checks = {
    context: all(crate["@context"]).includes("https://w3id.org/ro/crate/1.1/context"),
    flat: linked.every((value) => Object.keys(value).join() === "@id"),
    "links lead somewhere": linked.every((ref) => byId.has(ref["@id"]) || /^https:/.test(ref["@id"])),
    "unique ids and types": byId.size === graph.length && graph.every((entity) => entity["@id"] && entity["@type"]),
    descriptor:
      is(descriptor, "CreativeWork") &&
      names(descriptor, "about", "./") &&
      names(descriptor, "conformsTo", "https://w3id.org/ro/crate/1.1"),
    root:
      is(root, "Dataset") &&
      root.name &&
      root.description &&
      root.license &&
      /^\d{4}-\d\d-\d\d/.test(root.datePublished),
    files: some(
      ofType("File"),
      ({ "@id": id }) => paths.includes(decodeURIComponent(id)) && !/[\s"<>]/.test(id) && names(root, "hasPart", id),
    ),
    "parts are files": some(refs(root, "hasPart"), (entity) => is(entity, "File")),
    profiles: ["process", "workflow", "provenance"].every((level) => profile(`https://w3id.org/ro/wfrun/${level}/0.5`)),
    instruments: some(actions, (action) => some(refs(action, "instrument"), (tool) => tool?.["@type"])),
    workflow: is(workflow, "File", "SoftwareSourceCode", "ComputationalWorkflow") && workflow.name,
    language: some(
      refs(workflow, "programmingLanguage"),
      (language) => language?.name && language.url && language.version,
    ),
    applications: ofType("SoftwareApplication").every(({ name, url, version }) => name && url && version),
    "workflow run": actions.some((action) => names(action, "instrument", workflow?.["@id"])),
    "tool runs": some(refs(workflow, "hasPart"), (tool) =>
      actions.some((action) => names(action, "instrument", tool?.["@id"])),
    ),
    steps: is(workflow, "HowTo") && some(refs(workflow, "step"), (step) => some(refs(step, "workExample"), Boolean)),
    controls: some(
      ofType("ControlAction"),
      (control) =>
        some(refs(control, "instrument"), (it) => is(it, "HowToStep")) &&
        some(refs(control, "object"), (it) => is(it, "CreateAction")),
    ),
    engine: some(
      ofType("OrganizeAction"),
      (engine) =>
        some(refs(engine, "instrument"), Boolean) &&
        some(refs(engine, "object"), (it) => is(it, "ControlAction")) &&
        some(refs(engine, "result"), (it) => names(it, "instrument", workflow?.["@id"])),
    ),
  };
  return Object.keys(checks).filter((name) => !checks[name]);
}

// The terms that the crate may use, as the two published contexts define them: RO-Crate 1.1's, which has the terms
// of schema.org 10 and so no creditText, and that of the workflow-run profile. A term that is not here fails the test.
const schemaTerms = `about actionStatus agent alternateName conditionsOfAccess contentSize datePublished description
  encodingFormat endTime hasPart instrument isBasedOn license mainEntity mentions name object position
  programmingLanguage result runtimePlatform step url value version workExample ComputerLanguage ControlAction
  CreateAction CreativeWork Dataset HowTo HowToStep OrganizeAction Person PropertyValue SoftwareApplication
  SoftwareSourceCode`.split(/\s+/);
const contexts = {
  "https://w3id.org/ro/crate/1.1/context": {
    ...Object.fromEntries(schemaTerms.map((term) => [term, `http://schema.org/${term}`])),
    File: "http://schema.org/MediaObject",
    ComputationalWorkflow: "https://bioschemas.org/ComputationalWorkflow",
    conformsTo: "http://purl.org/dc/terms/conformsTo",
  },
  "https://w3id.org/ro/terms/workflow-run/context": { sha256: "https://w3id.org/ro/terms/workflow-run#sha256" },
};

/** As a reader of JSON-LD sees it, with no network. It throws if anything would be dropped. */
export async function expandCrate(crate) {
  const { default: jsonld } = await import("jsonld");
  const documentLoader = async (url) => ({ documentUrl: url, document: { "@context": contexts[url] } });
  const expanded = await jsonld.expand(crate, { documentLoader, base: "arcp://name,crate/", safe: true });
  const strays = expanded.flatMap((entity) => entity["@type"]).filter((type) => type.startsWith("arcp:"));
  if (strays.length > 0) throw new Error(`No context defines ${strays}.`);
  return expanded;
}
