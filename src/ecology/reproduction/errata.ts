// An erratum blames the paper, so each one is held to whatever evidence can be checked.
import { groupBy } from "../../numerics/group-by.ts";
import { against, agreement, type Offered, unprovenBecause } from "./agreement.ts";
import { isClaim, type PrintedCell, type PrintedNumber, printedText } from "./printed.ts";

/**
 * - `slip`: repeating the paper's mistake brings the printed number back
 * - `copy`: the paper prints the same number for another quantity, in the table that it was copied from
 * - `correction`: the computed number is the one that the rest of the paper implies
 * - `unchecked`: nothing shows that the paper is at fault, and not the computation
 */
export type Evidence = "slip" | "copy" | "correction" | "unchecked";

/** The evidence that the cell's row offers, and why it fails if it does. `others` is all that its paper prints. */
export function checkErratum(
  cell: PrintedCell,
  computed: Offered | null,
  others: readonly PrintedCell[],
): { evidence: Evidence; fault?: string } {
  const { printed, slipTolerance, copyOf, shouldBe } = cell;
  const unproven = unprovenBecause({ computed });
  const expected = shouldBe === undefined ? printed : { ...(printed as PrintedNumber), value: shouldBe };
  const failed = (fault: string): ReturnType<typeof checkErratum> => ({ evidence: "unchecked", fault });

  if (copyOf !== undefined) {
    const originals = others.filter((it) => it.quantity === copyOf && it.quantity !== cell.quantity);
    if (originals.length === 0) return failed(`it is said to be a copy of ${copyOf}, which is no other printed cell`);
    if (!originals.some((it) => printedText(it.printed) === printedText(printed)))
      return failed(`it is said to be a copy of ${copyOf}, which is printed as ${printedText(originals[0]!.printed)}`);
  }
  if (slipTolerance === null && shouldBe === undefined)
    return { evidence: copyOf === undefined ? "unchecked" : "copy" };

  const value = slipTolerance === null ? computed?.value : computed?.withSlip;
  if (value === undefined)
    return failed(slipTolerance === null ? "no stage computes it" : "no stage repeats the slip of its erratum");
  if (unproven) return failed(`its erratum has no evidence, since ${unproven}`);
  if (slipTolerance === null) {
    if (agreement(value, expected)) return { evidence: "correction" };
    return failed(`it is ${against(value, expected)}, which it is said that it should be`);
  }
  if (!agreement(value, isClaim(expected) ? expected : { ...expected, tolerance: slipTolerance }))
    return failed(`with the slip repeated it is ${against(value, expected)}`);
  return { evidence: shouldBe === undefined ? "slip" : "correction" };
}

export interface ErratumEvidence {
  paper: string;
  erratum: string;
  cells: number;
  /** The cells whose slip is to be repeated, and those of them whose printed number then came back. */
  repeated: number;
  returned: number;
  copied: number;
  corrected: number;
  unchecked: number;
}

type Marked = PrintedCell & { paper: string; evidence: Evidence | null };

export function errataEvidence(cells: readonly Marked[]): ErratumEvidence[] {
  const marked = cells.filter(({ known }) => known === "erratum");
  return groupBy(marked, ({ paper, erratum }) => [paper, erratum])
    .map((group) => {
      const having = (wanted: Evidence): number => group.filter(({ evidence }) => evidence === wanted).length;
      return {
        paper: group[0]!.paper,
        erratum: group[0]!.erratum ?? "unlabelled",
        cells: group.length,
        repeated: group.filter(({ slipTolerance, shouldBe }) => slipTolerance !== null && shouldBe === undefined)
          .length,
        returned: having("slip"),
        copied: having("copy"),
        corrected: having("correction"),
        unchecked: having("unchecked"),
      };
    })
    .sort((a, b) => (`${a.paper} ${a.erratum}` < `${b.paper} ${b.erratum}` ? -1 : 1));
}

/** As a clause that can follow the erratum's label. */
export function evidenceInWords({ cells, repeated, returned, copied, corrected, unchecked }: ErratumEvidence): string {
  return [
    repeated > 0 && `repeating the slip brings back ${returned} of ${repeated} printed numbers`,
    copied > 0 && `${copied} of ${cells} printed numbers are copies of others`,
    corrected > 0 && `${corrected} of ${cells} come out as the rest of the paper implies`,
    unchecked > 0 && `${unchecked} of ${cells} ${unchecked === 1 ? "remains" : "remain"} unchecked`,
  ]
    .filter(Boolean)
    .join("; ");
}
