// Projections as the report's sections name and mark them.
import { NO_FISHING } from "../../../src/ecology/projections/harvest-rule.ts";
import { comparatorOf, type Projection } from "../../../src/ecology/projections/projection.ts";
import { type Titles, titleOf } from "../../report/labelled.ts";
import { cautionsAmong, percent } from "../../report/wording.ts";

/** What a figure's data call a rule. Its legend gives the title. */
export const ruleLabel = (rule: string): string => (rule === NO_FISHING ? "no fishing" : rule);

export function projectionCautions(
  shown: readonly Pick<Projection, "fit" | "origin" | "converged">[],
  titles: Titles,
): string[] {
  return cautionsAmong(
    shown.map(({ fit, origin, converged }) => ({
      name: titleOf(fit, titles),
      simulated: origin === "simulated",
      converged,
    })),
  );
}

function courseOf({ ratio, envelopes }: Projection): string {
  const change = percent(Math.abs(ratio - 1));
  if (envelopes.at(-1)!.median < 1) return "dies out";
  return change === "0%" ? "holds steady" : `${ratio < 1 ? "shrinks" : "grows"} by ${change}`;
}

/** What becomes of the median colony, with fishing and without. */
export const courseInWords = (fished: Projection, among: readonly Projection[]): string =>
  `With sardine as in ${fished.distribution}, the median colony ${courseOf(fished)} with fishing, and ` +
  `${courseOf(comparatorOf(fished, among))} without.`;
