// The marks that a figure, a table or a finding gets from the inputs that it shows.
import type { Slots, StageContext } from "../../src/engine/stage.ts";
import type { Evidence, Source } from "../../src/report/blocks.ts";
import { cautionsOf, type Standing } from "../../src/report/words.ts";

/** Enough to reach the verdict of each fit in a list of results. */
const DEEPEST = 4;

/** An optimiser's fit says `converged: false`, on itself or in its verdict. A posterior lists its `faults`. */
function holdsUnconverged(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value) || depth > DEEPEST) return false;
  const { converged, baseConverged, faults } = value as Record<string, unknown>;
  if (converged === false || baseConverged === false || (Array.isArray(faults) && faults.length > 0)) return true;
  return Object.values(value).some((part) => holdsUnconverged(part, depth + 1));
}

export function marker(
  slots: Slots,
  { inputs, originOf }: StageContext<Slots, unknown>,
  ownMarks: boolean,
): <T extends Evidence>(block: T) => T {
  const names = Object.keys(slots).filter((name) => !slots[name]!.supplier);
  const known = new Map<string, Standing>();
  const standingOf = (source: Source): Standing => {
    const [name, key] = typeof source === "string" ? [source] : source;
    const label = JSON.stringify(source);
    if (!names.includes(name))
      throw new Error(`A block is from ${label}, which is no input of the section. It has: ${names.join(", ")}.`);
    if (!known.has(label)) {
      const value = key === undefined ? inputs[name] : (inputs[name] as Record<string, unknown>)[key];
      known.set(label, {
        simulated: originOf(name, key) === "simulated",
        converged: ownMarks || !holdsUnconverged(value),
      });
    }
    return known.get(label)!;
  };
  return <T extends Evidence>(block: T): T => {
    const from = block.from ?? names;
    const standings = from.map(standingOf);
    const marks = cautionsOf({
      simulated: !ownMarks && standings.some(({ simulated }) => simulated),
      converged: standings.every(({ converged }) => converged),
    });
    const unsaid = marks.filter((mark) => !block.cautions.some((caution) => caution.startsWith(mark)));
    return { ...block, from, cautions: [...unsaid, ...block.cautions] };
  };
}
