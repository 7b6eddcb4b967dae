import { groupBy } from "../group-by.ts";
import type { ComputedCell, Unproven } from "./computed.ts";
import { type Claim, disagreements, isClaim, type PrintedCell, type PrintedNumber, printedText } from "./printed.ts";

export const statuses = ["exact", "near", ...disagreements] as const;
export type Status = (typeof statuses)[number];

export interface ComparedCell extends PrintedCell {
  paper: string;
  computed: (ComputedCell & { origin: string }) | null;
  status: Status;
  /** Why the cell is not as it should be, as a clause. */
  fault: string | null;
}

export interface Reproduction {
  papers: { paper: string; title: string }[];
  cells: ComparedCell[];
}

/** Decimal fractions are not exact in binary, so a value on a limit could otherwise fall just outside it. */
const ROUND_OFF = 1e-9;

/** A claim has no digits to match, so one that holds is near. */
export function agreement(value: number, printed: PrintedNumber | Claim): "exact" | "near" | null {
  if (isClaim(printed)) {
    return value > (printed.above ?? -Infinity) && value < (printed.below ?? Infinity) ? "near" : null;
  }
  const distance = Math.abs(value - printed.value);
  if (distance * 10 ** printed.decimals <= printed.slack + 0.5 + ROUND_OFF) return "exact";
  return printed.tolerance !== null && distance <= printed.tolerance + ROUND_OFF ? "near" : null;
}

const whyUnproven: Record<Unproven | "simulated", string> = {
  simulated: "it rests on simulated input",
  "stand-in": "it rests on a stand-in for unpublished data",
  calibrated: "it was calibrated to this number",
  "not-converged": "its fit did not converge",
};

/** Why agreement would prove nothing, as a clause. */
export function unprovenBecause({ computed }: Pick<ComparedCell, "computed">): string | null {
  const reason = computed?.unproven ?? (computed?.origin === "simulated" ? "simulated" : undefined);
  return reason ? whyUnproven[reason] : null;
}

/** With two digits more than the paper gives. */
export function computedText(value: number, printed: PrintedNumber | Claim): string {
  return String(Number(value.toFixed(isClaim(printed) ? 3 : printed.decimals + 2)));
}

function judge(cell: PrintedCell, computed: ComparedCell["computed"]): Pick<ComparedCell, "status" | "fault"> {
  const { printed, known, slipTolerance } = cell;
  const failed = (fault: string): ReturnType<typeof judge> => ({ status: "not-reproduced", fault });
  const against = (value: number): string => `${computedText(value, printed)}, against ${printedText(printed)}`;
  const unproven = unprovenBecause({ computed });

  if (slipTolerance !== null) {
    if (computed?.withSlip === undefined) return failed("no stage repeats the slip of its erratum");
    if (unproven) return failed(`its erratum has no evidence, since ${unproven}`);
    if (!agreement(computed.withSlip, { ...printed, tolerance: slipTolerance }))
      return failed(`with the slip repeated it is ${against(computed.withSlip)}`);
  }
  // A value from other data than the paper's, or a misprint, can agree only by chance.
  if (known === "erratum" || known === "needs-unpublished-data") return { status: known, fault: null };

  const earned = computed && !unproven ? agreement(computed.value, printed) : null;
  if (earned) return { status: earned, fault: null };
  if (known) return { status: known, fault: null };
  if (computed === null) return failed("no stage computes it");
  return failed(unproven ? `it cannot count, since ${unproven}` : `it is ${against(computed.value)}`);
}

/** Sets each printed cell of a paper beside its computed value, and gives it the status that this earns. */
export function compareCells(
  paper: string,
  printed: readonly PrintedCell[],
  values: ReadonlyMap<string, NonNullable<ComparedCell["computed"]>>,
): ComparedCell[] {
  return printed.map((cell) => {
    const found = values.get(cell.quantity);
    const computed = found && Number.isFinite(found.value) ? found : null;
    return { paper, ...cell, computed, ...judge(cell, computed) };
  });
}

export function countStatuses(cells: readonly Pick<ComparedCell, "status">[]): Record<Status, number> {
  const counts = statuses.map((status) => [status, cells.filter((cell) => cell.status === status).length]);
  return Object.fromEntries(counts);
}

export interface ErratumEvidence {
  paper: string;
  erratum: string;
  cells: number;
  /** The cells whose slip is to be repeated, and those of them whose printed number then came back. */
  repeated: number;
  returned: number;
}

export function errataEvidence(cells: readonly ComparedCell[]): ErratumEvidence[] {
  const labelled = cells.filter(({ erratum }) => erratum !== null);
  return groupBy(labelled, ({ paper, erratum }) => [paper, erratum])
    .map((group) => {
      const repeated = group.filter(({ slipTolerance }) => slipTolerance !== null);
      return {
        paper: group[0]!.paper,
        erratum: group[0]!.erratum!,
        cells: group.length,
        repeated: repeated.length,
        returned: repeated.filter(({ fault }) => fault === null).length,
      };
    })
    .sort((a, b) => (`${a.paper} ${a.erratum}` < `${b.paper} ${b.erratum}` ? -1 : 1));
}
