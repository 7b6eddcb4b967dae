import { InputError, suggestion } from "../errors.ts";
import { type ResultFile, rawFile, type Slot, Step } from "../stage.ts";

/** One connection into a stage. A keyed slot or a list has one for each entry. */
export type Wire = { slot: string; key?: string } & (
  | { from: Step; resultFile?: string }
  | { file: string; optional: boolean }
);

export const wireName = ({ slot, key }: { slot: string; key?: string }): string =>
  key === undefined ? slot : `${slot}.${key}`;

/** Checks what the config connected against what the stage declares. */
export function wiresOf(step: Step): Wire[] {
  const slots = Object.fromEntries(Object.entries(step.stage.definition.inputs).filter(([, slot]) => !slot.supplier));
  for (const given of Object.keys(step.wiring)) {
    if (Object.hasOwn(slots, given)) continue;
    const known = Object.keys(slots);
    throw new InputError(`it has no input "${given}".${suggestion(given, known) || ` It takes: ${known.join(", ")}.`}`);
  }
  return Object.entries(slots).flatMap(([name, slot]): Wire[] => {
    const stem = slots[name.split(".")[0]!];
    if ((stem?.keyed || stem?.listed) && name.includes(".")) {
      throw new InputError(`its input "${name}" could be mistaken for one of a keyed input. Name it without the dot.`);
    }
    const given = step.wiring[name];
    if (given === undefined && slot.optional) return [];
    if (slot.listed) {
      if (!Array.isArray(given))
        throw new InputError(`its input "${name}" takes a list in square brackets: [first, second].`);
      const entries = slot.optional ? given.filter((entry) => entry !== undefined) : Array.from(given);
      return entries.map((entry, i) => connect({ slot: name, key: String(i) }, slot, entry));
    }
    if (!slot.keyed) return [connect({ slot: name }, slot, given)];
    if (typeof given !== "object" || given === null || given instanceof Step || Array.isArray(given)) {
      throw new InputError(`its input "${name}" takes named stages that give ${slot.kind}: { name: stage, … }.`);
    }
    return Object.entries(given)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, from]) => connect({ slot: name, key }, slot, from));
  });
}

const isResultFile = (given: unknown): given is ResultFile =>
  (given as ResultFile | null)?.from instanceof Step && typeof (given as ResultFile).resultFile === "string";

function connect(end: { slot: string; key?: string }, slot: Slot, given: unknown): Wire {
  const input = `its input "${wireName(end)}"`;
  if (slot.kind === rawFile.kind) {
    if (isResultFile(given)) return { ...end, from: given.from, resultFile: given.resultFile };
    if (given instanceof Step) {
      throw new InputError(
        `${input} takes a file, but is given a whole stage. Name one of its files: stage.file("name.csv").`,
      );
    }
    if (typeof given === "string" && given !== "" && !/^\/|[\\:]|(^|\/)\.\.(\/|$)/.test(given)) {
      return { ...end, file: given, optional: slot.optional === true && !slot.listed };
    }
    throw new InputError(`${input} takes the name of a file within raw-data/, such as "counts.csv".`);
  }
  const found = given instanceof Step ? given.stage.definition.output.kind : "no stage";
  if (given instanceof Step && found === slot.kind) return { ...end, from: given };
  throw new InputError(`${input} takes ${slot.kind}, but is given ${found}. Connect a stage that gives ${slot.kind}.`);
}

/** A stage's name is also the name of its folder, on file systems that ignore case too. */
export function nameOf(step: Step): string {
  const wired = Object.values(step.wiring);
  const file = wired.find((it) => typeof it === "string") ?? wired.find(isResultFile)?.resultFile;
  const stem = file?.replace(/\.[^./]*$/, "").toLowerCase();
  const script = step.stage.definition.runsScript && String((step.settings as { script?: unknown }).script ?? "script");
  const scriptStem = script
    ?.replace(/^.*\/|\.[^.]*$/g, "")
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-");
  const name =
    step.options.name ??
    step.stage.definition.name ??
    scriptStem ??
    (stem && `read-${stem.replace(/[^a-z0-9]+/g, "-")}`);
  if (name !== undefined && /^[a-z0-9][a-z0-9_-]*$/.test(name)) return name;
  const found = name === undefined ? "has no name" : `is named "${name}"`;
  throw new InputError(`A stage ${found}. Give it a name of lower-case letters, digits and hyphens.`);
}
