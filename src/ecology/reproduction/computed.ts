/** A value computed afresh for a number that a paper prints. */
export interface ComputedCell {
  /** As in the paper's file of printed results. A quantity that is printed twice is computed once. */
  quantity: string;
  /** At full precision and in the printed unit. */
  value: number;
  /** Its Monte Carlo standard error, if it rests on random draws. */
  mcse?: number;
  /** Why agreement with the printed number would prove nothing. The cell is then neither exact nor near. */
  unproven?: Unproven;
  /** The value with the paper's own slip repeated: the evidence for an erratum. */
  withSlip?: number;
  /** What it rests on, if that is not all of its stage's inputs. */
  origin?: string;
  /** Which reading or fit gave the value, in a few words. */
  note?: string;
}

/**
 * - `calibrated`: held at, or tuned to, this printed number
 * - `stand-in`: it rests on a substitute for data that the paper does not print
 * - `not-converged`: it comes from a fit that failed its checks
 */
export type Unproven = "calibrated" | "stand-in" | "not-converged";

/** To be spread into a cell that comes from a fit. */
export function unlessConverged(converged: boolean): Pick<ComputedCell, "unproven"> {
  return converged ? {} : { unproven: "not-converged" };
}
