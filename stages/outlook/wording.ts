// The three answers as sentences, for the terminal and the report alike.
import type { ClosureProjections } from "../../src/ecology/closures/projections.ts";
import type { Average, MultistateFit } from "../../src/ecology/tags/multistate/posterior.ts";
import type { Trends } from "../../src/ecology/trends/fit-trend.ts";
import { counted, fixed, inWords } from "../../src/report/words.ts";
import { closureAnswer } from "../closures/wording.ts";

export interface Evidence {
  trends: Trends;
  survival: MultistateFit;
  closure: ClosureProjections;
}

/** Over all the colonies. Undefined if every year's estimate is flagged. */
export const adultSurvival = ({ averages }: MultistateFit): Average | undefined =>
  averages.find(({ parameter, colony }) => parameter === "phi_ad" && colony === null);

function declineAnswer({ trends: { fits, unit } }: Evidence): string {
  const { change, from, to, lastYear, colonyCount } = fits[0]!;
  const falls = change.estimate < 0;
  const verb = to > lastYear ? `are projected to ${falls ? "fall" : "rise"}` : falls ? "fell" : "rose";
  const [least, most] = falls ? [-change.upper, -change.lower] : [change.lower, change.upper];
  return (
    `At ${counted(colonyCount, "colony", "colonies")}, ${unit} ${verb} by ${fixed(Math.abs(change.estimate), 0)}% ` +
    `from ${from} to ${to} (95% interval: ${fixed(least, 0)}% to ${fixed(most, 0)}%).`
  );
}

function survivalAnswer({ survival }: Evidence): string {
  const overall = adultSurvival(survival);
  if (!overall) return "Too few marked birds were seen again to measure adult survival.";
  const { mean, q5, q95, years } = overall;
  const places = survival.averages.flatMap((it) =>
    it.parameter === "phi_ad" && it.colony !== null ? `${fixed(it.mean, 2)} at ${it.colony}` : [],
  );
  return (
    `Adult survival averaged ${fixed(mean, 2)} a year from ${years[0]} to ${years.at(-1)! + 1} ` +
    `(90% interval: ${fixed(q5, 2)} to ${fixed(q95, 2)})` +
    (places.length > 0 ? `; it was ${inWords(places)}.` : ` at ${inWords(survival.colonies)}.`)
  );
}

/** A fit that did not converge gives no number. */
export function answersInWords(evidence: Evidence): string[] {
  const { survival, closure } = evidence;
  return [
    declineAnswer(evidence),
    survival.converged ? survivalAnswer(evidence) : "Survival is not known: its fit did not converge.",
    closure.converged
      ? closureAnswer(closure)
      : "What a closure would buy is not known: a fit behind it did not converge.",
  ];
}
