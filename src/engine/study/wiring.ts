import { InputError, suggestion } from "../errors.ts";
import { rawFile, type Slot, Step } from "../stage.ts";

/** One connection into a stage. A keyed slot has one for each key. */
export type Wire = { slot: string; key?: string } & ({ from: Step } | { file: string; optional: boolean });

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
    if (slots[name.split(".")[0]!]?.keyed && name.includes(".")) {
      throw new InputError(`its input "${name}" could be mistaken for one of a keyed input. Name it without the dot.`);
    }
    const given = step.wiring[name];
    if (given === undefined && slot.optional) return [];
    if (!slot.keyed) return [connect({ slot: name }, slot, given)];
    if (typeof given !== "object" || given === null || given instanceof Step || Array.isArray(given)) {
      throw new InputError(`its input "${name}" takes named stages that give ${slot.kind}: { name: stage, … }.`);
    }
    return Object.entries(given)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, from]) => connect({ slot: name, key }, slot, from));
  });
}

function connect(end: { slot: string; key?: string }, slot: Slot, given: unknown): Wire {
  const input = `its input "${wireName(end)}"`;
  if (slot.kind === rawFile.kind) {
    if (typeof given === "string" && given !== "" && !/^\/|[\\:]|(^|\/)\.\.(\/|$)/.test(given)) {
      return { ...end, file: given, optional: slot.optional === true };
    }
    throw new InputError(`${input} takes the name of a file within raw-data/, such as "counts.csv".`);
  }
  const found = given instanceof Step ? given.stage.definition.output.kind : "no stage";
  if (given instanceof Step && found === slot.kind) return { ...end, from: given };
  throw new InputError(`${input} takes ${slot.kind}, but is given ${found}. Connect a stage that gives ${slot.kind}.`);
}

/** A stage's name is also the name of its folder, on file systems that ignore case too. */
export function nameOf(step: Step): string {
  const file = Object.values(step.wiring).find((wired) => typeof wired === "string");
  const stem = file?.replace(/\.[^./]*$/, "").toLowerCase();
  const name = step.options.name ?? step.stage.definition.name ?? (stem && `read-${stem.replace(/[^a-z0-9]+/g, "-")}`);
  if (name !== undefined && /^[a-z0-9][a-z0-9_-]*$/.test(name)) return name;
  const found = name === undefined ? "has no name" : `is named "${name}"`;
  throw new InputError(`A stage ${found}. Give it a name of lower-case letters, digits and hyphens.`);
}
