import type { ComparedCell } from "./compare.ts";

/** What a quantity came to when the baseline was written. */
export interface BaselineEntry {
  paper: string;
  quantity: string;
  computed: number;
  mcse: number | null;
}

/** For a value that rests on no random draws. It is relative above 1, as an optimiser's accuracy is. */
const DETERMINISTIC = 1e-6;
/** Combined Monte Carlo errors. They are themselves estimates, and hundreds of cells must pass under any seed. */
const STANDARD_ERRORS = 5;

const keyOf = ({ paper, quantity }: { paper: string; quantity: string }): string => JSON.stringify([paper, quantity]);

/** Ten digits, so that a platform's last bits leave the file as it is. */
export function baselineOf(cells: readonly ComparedCell[]): BaselineEntry[] {
  const entries = cells.flatMap(({ paper, quantity, computed }): BaselineEntry[] => {
    if (computed === null) return [];
    const mcse = computed.mcse ? Number(computed.mcse.toPrecision(3)) : null;
    return [{ paper, quantity, computed: Number(computed.value.toPrecision(10)), mcse }];
  });
  return [...new Map(entries.map((entry) => [keyOf(entry), entry])).values()];
}

function driftOf({ computed, known }: ComparedCell, before: BaselineEntry | undefined): string | null {
  // The paper's own number guards a cell that reproduces. A known disagreement has only the baseline.
  if (before === undefined) return computed && known ? "it is not in the baseline" : null;
  if (computed === null) return `no stage computes it now, and the baseline has ${before.computed}`;
  const allowed = Math.max(
    DETERMINISTIC * Math.max(1, Math.abs(before.computed)),
    STANDARD_ERRORS * Math.hypot(computed.mcse || 0, before.mcse ?? 0),
  );
  if (Math.abs(computed.value - before.computed) <= allowed) return null;
  const [from, to] = [before.computed, computed.value].map((value) => Number(value.toPrecision(8)));
  return `it has drifted from ${from} to ${to}, where ${Number(allowed.toPrecision(2))} is allowed`;
}

export interface CheckedCell extends ComparedCell {
  /** How it departs from the baseline, as a clause. A cell with a fault is not checked. */
  drift: string | null;
}

/** Cells that reproduce are checked too: an altered input may move them by less than the paper's rounding. */
export function checkDrift(cells: readonly ComparedCell[], baseline: readonly BaselineEntry[]): CheckedCell[] {
  const before = new Map(baseline.map((entry) => [keyOf(entry), entry]));
  return cells.map((cell) => ({ ...cell, drift: cell.fault ? null : driftOf(cell, before.get(keyOf(cell))) }));
}

/** Why a cell fails the check, as a clause. */
export const failureOf = ({ fault, drift }: CheckedCell): string | null => fault ?? drift;
