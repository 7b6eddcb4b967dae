// How the projections of a closure are put into words, in the terminal and in the report alike.
import { type ClosureProjections, finalRows, POOLED, type Spread } from "../../src/ecology/closures/projections.ts";
import { fixed, whole } from "../../src/report/words.ts";

/** A ratio of 1.07 is "7%". */
export const asPercent = (ratio: number): string => `${fixed(100 * (ratio - 1), 0)}%`;
export const percentRange = ({ lower, upper }: Spread): string => `${asPercent(lower)} to ${asPercent(upper)}`;

/** To two digits, which is all that a projected number deserves. */
export const roughly = (pairs: number): string => whole(Number(pairs.toPrecision(2)));

export function closureAnswer(closure: ClosureProjections): string {
  const { year, ratio, effect } = finalRows(closure)[0]!;
  const change = `${asPercent(1 + Math.abs(ratio.median - 1))} ${ratio.median < 1 ? "fewer" : "more"}`;
  return (
    `Closing the water round ${closure.colony} from ${closure.firstYear} would give ${change} pairs in ${year} ` +
    `than leaving it open (80% of trajectories: ${percentRange(ratio)}` +
    `${effect === POOLED ? ", with the effect pooled over the colonies" : ""}).`
  );
}
