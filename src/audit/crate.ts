// The metadata of a Provenance Run RO-Crate (Leo et al. 2024), from a release's manifest alone.
import { posix } from "node:path";
import { digestOf } from "../engine/digest.ts";
import { CONFIG_NAME } from "../engine/study/folder.ts";
import type { Manifest, StageSummary } from "./manifest.ts";
import { CRATE_FILE, MANIFEST_FILE } from "./names.ts";
import { type Release, resultPath, valuePath } from "./release.ts";

/** These versions belong together. */
const RO_CRATE = "https://w3id.org/ro/crate/1.1";
const profiles = [
  ["https://w3id.org/ro/wfrun/process/0.5", "Process Run Crate"],
  ["https://w3id.org/ro/wfrun/workflow/0.5", "Workflow Run Crate"],
  ["https://w3id.org/ro/wfrun/provenance/0.5", "Provenance Run Crate"],
  ["https://w3id.org/workflowhub/workflow-ro-crate/1.0", "Workflow RO-Crate"],
] as const;

/** RO-Crate 1.1 lets a crate add terms. Its own context predates this one of schema.org's, which 1.2 has. */
const CONTEXT = [
  `${RO_CRATE}/context`,
  "https://w3id.org/ro/terms/workflow-run/context",
  { creditText: "http://schema.org/creditText" },
];

const COMPLETED = "http://schema.org/CompletedActionStatus";
const NO_LICENCE = "No licence was given for this release. Each input's own terms apply.";
const formats: Record<string, string> = {
  ".csv": "text/csv",
  ".html": "text/html",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".ts": "text/plain",
  ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

type Contents = Pick<Release, "manifest" | "read">;
type Entity = { "@id": string; "@type": string | string[] } & Record<string, unknown>;

const to = (id: string): { "@id": string } => ({ "@id": id });
const fileId = (path: string): string => path.split("/").map(encodeURIComponent).join("/");
const property = (id: string, name: string, value: unknown): Entity => ({
  "@id": id,
  "@type": "PropertyValue",
  name,
  value: typeof value === "object" ? JSON.stringify(value) : value,
});

/** A package URL, which names the software whichever way it was installed. */
const demersusUrl = ({ versions }: Manifest): string => `pkg:npm/demersus@${versions.demersus.split("+")[0]}`;

/** A file that the export leaves out is no part of the crate, so it is described under a name of its own. */
const entityId = ({ withheld }: Manifest, path: string): string =>
  (withheld?.includes(path) ? "#withheld/" : "") + fileId(path);

function withheldEntities(manifest: Manifest, described: ReadonlyMap<string, object>): Entity[] {
  return (manifest.withheld ?? []).map((path) => {
    const raw = manifest.rawFiles.find((it) => posix.join(manifest.root, it.path) === path);
    return {
      "@id": entityId(manifest, path),
      "@type": "CreativeWork",
      name: path,
      alternateName: path,
      sha256: manifest.files[path],
      contentSize: raw && String(raw.bytes),
      url: raw?.address,
      conditionsOfAccess: `It may not be redistributed, and is not in this crate. ${raw?.terms ?? ""}`.trim(),
      ...described.get(path),
    };
  });
}

function descriptionsOf(manifest: Manifest): Map<string, object> {
  const described = new Map<string, object>();
  for (const { path, title, credit, sources, origin } of manifest.rawFiles) {
    const cited = sources.length > 0 ? ` Source: ${sources.join("; ")}` : "";
    described.set(posix.join(manifest.root, path), {
      name: title ?? path,
      description: `Origin: ${origin}.${cited}`,
      creditText: credit,
    });
  }
  for (const { name, files, origin } of manifest.stages) {
    const description = `A result of ${name}. Origin: ${origin}.`;
    for (const file of Object.keys(files)) described.set(resultPath(manifest, name, file), { description });
    described.set(valuePath(name), {
      description: `What ${name} passed to later stages, with long arrays abridged. Origin: ${origin}.`,
    });
  }
  return described;
}

function fileEntities({ manifest, read }: Contents, described: ReadonlyMap<string, object>): Entity[] {
  const shared = Object.keys(manifest.files).filter((path) => !manifest.withheld?.includes(path));
  return [MANIFEST_FILE, ...shared].map((path) => ({
    "@id": fileId(path),
    "@type": "File",
    name: path,
    encodingFormat: formats[posix.extname(path)],
    contentSize: String(read(path)!.length),
    sha256: manifest.files[path] ?? digestOf(read(path)!),
    ...described.get(path),
  }));
}

function resultsOf(manifest: Manifest, { name, files }: StageSummary): string[] {
  return [...Object.keys(files).map((file) => resultPath(manifest, name, file)), valuePath(name)].map((path) =>
    entityId(manifest, path),
  );
}

/** Its tool, its step, the execution that first gave its result, and that execution's parameters. */
function stageEntities(
  manifest: Manifest,
  stage: StageSummary,
  position: number,
  agentOf: (who: string) => object,
): Entity[] {
  const { name, key, code, seed, settings, inputs, computed, summary, warnings, origin } = stage;
  const parameters = [
    property(`#seed/${name}`, "seed", seed),
    ...Object.entries(settings as object).map(([setting, value]) =>
      property(`#setting/${name}/${encodeURIComponent(setting)}`, setting, value),
    ),
  ];
  const read = Object.values(inputs).map(({ from, raw, file }) =>
    entityId(
      manifest,
      raw ? posix.join(manifest.root, from) : file ? resultPath(manifest, from, file) : valuePath(from),
    ),
  );
  const sources = [
    ...new Set([code, ...Object.values(stage.settingsCode)].flatMap((it) => Object.keys(it.sources ?? {}))),
  ]
    .map((path) => posix.join(manifest.root, path))
    .filter((path) => path in manifest.files);
  return [
    {
      "@id": `#tool/${name}`,
      "@type": code.builtIn ? "SoftwareApplication" : "SoftwareSourceCode",
      name: code.builtIn ? `${code.builtIn}, a stage of demersus` : name,
      version: code.builtIn ? manifest.versions.demersus : code.bundle,
      url: code.builtIn && demersusUrl(manifest),
      isBasedOn: sources.length > 0 ? sources.map((path) => to(fileId(path))) : undefined,
    },
    { "@id": `#step/${name}`, "@type": "HowToStep", name, position, workExample: to(`#tool/${name}`) },
    { "@id": `#control/${name}`, "@type": "ControlAction", instrument: to(`#step/${name}`), object: to(`#run/${key}`) },
    {
      "@id": `#run/${key}`,
      "@type": "CreateAction",
      name: `Run of ${name}`,
      description: [`Origin: ${origin}.`, ...(summary ? [`${summary}.`] : []), ...warnings].join(" "),
      instrument: to(`#tool/${name}`),
      agent: computed && agentOf(computed.who),
      endTime: computed?.time,
      actionStatus: COMPLETED,
      object: [...new Set([...read, ...parameters.map((it) => it["@id"])])].map(to),
      result: resultsOf(manifest, stage).map(to),
    },
    ...parameters,
  ];
}

export function crateOf(release: Contents): string {
  const { manifest } = release;
  const { name, note, time, who, stages, rawFiles, versions } = manifest;
  const people = [...new Set([who, ...stages.flatMap(({ computed }) => computed?.who ?? [])])];
  const agentOf = (person: string): { "@id": string } => to(`#person/${people.indexOf(person) + 1}`);
  const workflow = fileId(posix.join(manifest.root, CONFIG_NAME));
  const described = descriptionsOf(manifest);
  const files = fileEntities(release, described);
  const each = (prefix: string): object[] => stages.map((stage) => to(`${prefix}/${stage.name}`));
  Object.assign(files.find((file) => file["@id"] === workflow)!, {
    "@type": ["File", "SoftwareSourceCode", "ComputationalWorkflow", "HowTo"],
    programmingLanguage: to("#typescript"),
    hasPart: each("#tool"),
    step: each("#step"),
  });
  const simulated = stages.some(({ origin }) => origin === "simulated")
    ? " Some of its results rest on simulated input."
    : "";
  const graph: Entity[] = [
    { "@id": CRATE_FILE, "@type": "CreativeWork", about: to("./"), conformsTo: [to(RO_CRATE), to(profiles[3][0])] },
    {
      "@id": "./",
      "@type": "Dataset",
      name,
      description: `${note ? `${note}\n\n` : ""}Release ${name} of a demersus study, with its inputs, settings and results.${simulated}`,
      datePublished: time,
      license: manifest.licence ?? NO_LICENCE,
      conformsTo: profiles.map(([id]) => to(id)),
      mainEntity: to(workflow),
      hasPart: files.map((file) => to(file["@id"])),
      mentions: [to("#run"), ...stages.map(({ key }) => to(`#run/${key}`))],
    },
    ...profiles.map(([id, title]) => ({
      "@id": id,
      "@type": "CreativeWork",
      name: title,
      version: posix.basename(id),
    })),
    {
      "@id": "#typescript",
      "@type": "ComputerLanguage",
      name: "TypeScript",
      url: "https://www.typescriptlang.org/",
      version: "5",
    },
    {
      "@id": "#demersus",
      "@type": "SoftwareApplication",
      name: "demersus",
      version: versions.demersus,
      url: demersusUrl(manifest),
      runtimePlatform: `Node ${versions.node}, ${versions.platform}`,
    },
    ...people.map((person) => ({ ...agentOf(person), "@type": "Person", name: person })),
    {
      "@id": "#run",
      "@type": "CreateAction",
      name: `The study as released in ${name}`,
      description:
        "The results that stood when the release was made. Each stage's own action is the run that computed it.",
      instrument: to(workflow),
      agent: agentOf(who),
      endTime: time,
      actionStatus: COMPLETED,
      object: rawFiles.map(({ path }) => to(entityId(manifest, posix.join(manifest.root, path)))),
      result: stages.flatMap((stage) => resultsOf(manifest, stage)).map(to),
    },
    {
      "@id": "#engine",
      "@type": "OrganizeAction",
      instrument: to("#demersus"),
      agent: agentOf(who),
      object: each("#control"),
      result: to("#run"),
    },
    ...stages.flatMap((stage, i) => stageEntities(manifest, stage, i + 1, agentOf)),
    ...files,
    ...withheldEntities(manifest, described),
  ];
  return `${JSON.stringify({ "@context": CONTEXT, "@graph": graph }, null, 1)}\n`;
}
