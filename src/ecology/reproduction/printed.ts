/** Why a printed number is not expected to come back. */
export const disagreements = ["erratum", "needs-unpublished-data", "not-reproduced"] as const;
export type Disagreement = (typeof disagreements)[number];

/** A number as a paper prints it. */
export interface PrintedNumber {
  value: number;
  decimals: number;
  /** By how many units of the last digit a rounded value may differ and still be exact. */
  slack: number;
  /** How far a value may lie from it and be near. */
  tolerance: number | null;
}

/** A finding that a paper states in words, as the open interval that a quantity must lie in. */
export interface Claim {
  above: number | null;
  below: number | null;
}

export interface PrintedCell {
  /** The table or passage. */
  source: string;
  quantity: string;
  printed: PrintedNumber | Claim;
  /** Without it, the cell should reproduce. */
  known: Disagreement | null;
  /** The label of the erratum that it belongs to. */
  erratum: string | null;
  /** If given, repeating the paper's slip must bring the number back, exactly or within this. */
  slipTolerance: number | null;
  /** The quantity whose printed value was copied here by mistake. */
  copyOf?: string;
  /** What the rest of the paper implies that a misprinted number should be. */
  shouldBe?: number;
  note: string;
}

export const isClaim = (printed: PrintedNumber | Claim): printed is Claim => !("value" in printed);

/** `0.610`, or `above 0 and below 2`. */
export function printedText(printed: PrintedNumber | Claim): string {
  if (!isClaim(printed)) return printed.value.toFixed(printed.decimals);
  return (["above", "below"] as const)
    .flatMap((side) => (printed[side] === null ? [] : `${side} ${printed[side]}`))
    .join(" and ");
}

/** The name of a quantity that a table gives for many cases, from the general to the particular. */
export function quantityName(...parts: (string | number)[]): string {
  return parts.join("/");
}
