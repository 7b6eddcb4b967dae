/** What the verdict needs of a printed number, once the comparison has set a computed one beside it. */
export interface JudgedCell {
  paper: string;
  source: string;
  quantity: string;
  /** A finding that is stated in words has no value. */
  printed: { value: number } | object;
  known: string | null;
  computed: { value: number; mcse?: number } | null;
  status: string;
  /** Why the cell is not as it should be, as a clause. */
  fault: string | null;
}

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
export function baselineOf(cells: readonly JudgedCell[]): BaselineEntry[] {
  const entries = cells.flatMap(({ paper, quantity, computed }): BaselineEntry[] => {
    if (computed === null) return [];
    const mcse = computed.mcse ? Number(computed.mcse.toPrecision(3)) : null;
    return [{ paper, quantity, computed: Number(computed.value.toPrecision(10)), mcse }];
  });
  return [...new Map(entries.map((entry) => [keyOf(entry), entry])).values()];
}

function driftOf({ computed, known }: JudgedCell, before: BaselineEntry | undefined): string | null {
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

export interface Failure {
  paper: string;
  /** Null for a cell that only the baseline still has. */
  source: string | null;
  quantity: string;
  published: number | null;
  computed: number | null;
  status: string | null;
  kind: "comparison" | "drift";
  /** As a clause. */
  reason: string;
}

/** Cells that reproduce are held to the baseline too: an altered input may move them by less than the paper's rounding. */
export function failuresOf(cells: readonly JudgedCell[], baseline: readonly BaselineEntry[]): Failure[] {
  const before = new Map(baseline.map((entry) => [keyOf(entry), entry]));
  const present = new Set(cells.map(keyOf));
  const failing = cells.flatMap((cell): Failure[] => {
    const { paper, source, quantity, printed, status, fault } = cell;
    const reason = fault ?? driftOf(cell, before.get(keyOf(cell)));
    const values = { published: "value" in printed ? printed.value : null, computed: cell.computed?.value ?? null };
    return reason ? [{ paper, source, quantity, ...values, status, kind: fault ? "comparison" : "drift", reason }] : [];
  });
  // A printed file that lost its rows would otherwise pass, with nothing left to fail.
  const lost = baseline
    .filter((entry) => !present.has(keyOf(entry)))
    .map(({ paper, quantity }): Failure => {
      const unknown = { published: null, computed: null, status: null };
      return { paper, source: null, quantity, ...unknown, kind: "drift", reason: "no printed file lists it any more" };
    });
  return [...failing, ...lost];
}
