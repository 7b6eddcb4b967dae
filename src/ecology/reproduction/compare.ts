import { groupBy } from "../../numerics/group-by.ts";
import { against, agreement, isTooLoose, type Offered, unprovenBecause } from "./agreement.ts";
import { checkErratum, type Evidence } from "./errata.ts";
import { disagreements, type PrintedCell } from "./printed.ts";

export const statuses = ["exact", "near", ...disagreements] as const;
export type Status = (typeof statuses)[number];

export interface ComparedCell extends PrintedCell {
  paper: string;
  computed: Offered | null;
  status: Status;
  /** Why the cell is not as it should be, as a clause. */
  fault: string | null;
  /** For a cell that is marked as an erratum, unless it reproduces. */
  evidence: Evidence | null;
  /** It lies within its tolerance, but that is too wide for this to count. */
  tooLoose: boolean;
  /** The paper printed the same quantity in an earlier row. */
  reprint: boolean;
}

export interface Reproduction {
  papers: { paper: string; title: string }[];
  cells: ComparedCell[];
}

type Judgement = Pick<ComparedCell, "status" | "fault"> & Partial<Pick<ComparedCell, "evidence" | "tooLoose">>;

const failed = (fault: string): Judgement => ({ status: "not-reproduced", fault });

function earnedBy({ printed }: PrintedCell, computed: Offered | null): "exact" | "near" | "too loose" | null {
  const found = computed && !unprovenBecause({ computed }) ? agreement(computed.value, printed) : null;
  return found === "near" && isTooLoose(printed) ? "too loose" : found;
}

function judgeErratum(cell: PrintedCell, computed: Offered | null, others: readonly PrintedCell[]): Judgement {
  const { evidence, fault } = checkErratum(cell, computed, others);
  if (fault) return { ...failed(fault), evidence };
  if (evidence !== "unchecked") return { status: "erratum", fault: null, evidence };
  const earned = earnedBy(cell, computed);
  if (earned === "exact" || earned === "near") return { status: earned, fault: null };
  if (computed === null)
    return {
      ...failed("it is marked as an erratum, but no stage computes it and its row gives no evidence"),
      evidence,
    };
  // A value from other data than the paper's says nothing against the paper.
  return { status: unprovenBecause({ computed }) ? "not-reproduced" : "erratum", fault: null, evidence };
}

function judge(cell: PrintedCell, computed: Offered | null, others: readonly PrintedCell[]): Judgement {
  const { printed, known } = cell;
  if (known === "erratum") return judgeErratum(cell, computed, others);
  // A value from other data than the paper's can agree only by chance.
  if (known === "needs-unpublished-data") return { status: known, fault: null };

  const earned = earnedBy(cell, computed);
  if (earned === "too loose") return { status: "not-reproduced", fault: null, tooLoose: true };
  if (earned) return { status: earned, fault: null };
  if (known) return { status: known, fault: null };
  if (computed === null) return failed("no stage computes it");
  const unproven = unprovenBecause({ computed });
  return failed(unproven ? `it cannot count, since ${unproven}` : `it is ${against(computed.value, printed)}`);
}

/** Sets each printed cell of a paper beside its computed value, and gives it the status that this earns. */
export function compareCells(
  paper: string,
  printed: readonly PrintedCell[],
  values: ReadonlyMap<string, Offered>,
): ComparedCell[] {
  const seen = new Set<string>();
  const cells = printed.map((cell): ComparedCell => {
    const found = values.get(cell.quantity);
    const computed = found && Number.isFinite(found.value) ? found : null;
    const reprint = seen.has(cell.quantity);
    seen.add(cell.quantity);
    return { paper, ...cell, computed, evidence: null, tooLoose: false, reprint, ...judge(cell, computed, printed) };
  });
  // A mistake can leave some of its numbers right by chance. One that leaves them all right is no mistake.
  const marked = cells.filter(({ known }) => known === "erratum");
  for (const erratum of groupBy(marked, (cell) => cell.erratum ?? [cell.source, cell.quantity])) {
    const earned = erratum.map((cell) => earnedBy(cell, cell.computed));
    if (!earned.every((it) => it === "exact" || it === "near")) continue;
    for (const [i, cell] of erratum.entries()) {
      const fault = `it is marked as an erratum, but it reproduces: it is ${against(cell.computed!.value, cell.printed)}`;
      Object.assign(cell, { status: earned[i], fault, evidence: null });
    }
  }
  return cells;
}

export function countStatuses(cells: readonly Pick<ComparedCell, "status">[]): Record<Status, number> {
  const counts = statuses.map((status) => [status, cells.filter((cell) => cell.status === status).length]);
  return Object.fromEntries(counts);
}

export interface Score {
  /** A quantity that is printed twice counts once, and reproduces only if both printings do. */
  numbers: number;
  reproduced: number;
  reprints: number;
  /** The cells that are left out of `reproduced` only because their tolerance is as large as their value. */
  tooLoose: number;
}

export function scoreOf(cells: readonly ComparedCell[]): Score {
  const numbers = groupBy(cells, ({ paper, quantity }) => [paper, quantity]);
  return {
    numbers: numbers.length,
    reproduced: numbers.filter((same) => same.every(({ status }) => status === "exact" || status === "near")).length,
    reprints: cells.length - numbers.length,
    tooLoose: cells.filter((cell) => cell.tooLoose).length,
  };
}
