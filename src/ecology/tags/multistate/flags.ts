// Which rates the data cannot speak for. Such a rate still has a posterior, and would pass for an estimate.
import { ADULT } from "./encounters.ts";
import type { MArray } from "./m-array.ts";
import type { Rate } from "./rates.ts";

export type Flag = "" | "no birds" | "confounded" | "weak";

export const flagMeanings: Record<Exclude<Flag, "">, string> = {
  "no birds": "no marked bird was there to inform it, so it is the prior",
  confounded: "it borders a year without sightings, or the last year, so only its product with another rate is known",
  weak: "its standard deviation is over two thirds of the prior's",
};

/** Two thirds of a uniform distribution's. */
const WEAK_SD = 2 / 3 / Math.sqrt(12);

/** The flag of a rate that has this posterior standard deviation. */
export function flagger({ colonies, years, cells }: MArray): (rate: Rate, sd: number) => Flag {
  const seenAgain = (colony: number): number =>
    cells.reduce((last, { next }) => (next?.colony === colony ? Math.max(last, next.year) : last), 0);
  const lastSeen = colonies.map((_, colony) => seenAgain(colony));
  /** Whether any bird past its first year was marked or seen at the colony. */
  const isWatched = (colony: number, t: number): boolean =>
    cells.some(
      ({ next, ...cell }) =>
        (next?.colony === colony && next.year === t) || (cell.colony === colony && cell.year === t && cell.age > 0),
    );

  /** Whether any bird was released at the colony that could show the rate of the interval from t. */
  const hasBirds = ({ parameter }: Rate, colony: number, t: number): boolean =>
    cells.some(({ year, age, ...cell }) => {
      const ageThen = age + t - year;
      if (cell.colony !== colony || year > t) return false;
      if (parameter === "phi_jv" || parameter === "p_im") return ageThen === 0;
      if (parameter === "resident") return cell.newcomers && year === t;
      if (parameter === "p_new") return ageThen === 1;
      if (parameter === "move_young") return age < ADULT;
      if (parameter === "move_adult") return ageThen >= ADULT;
      return parameter === "p_missed" ? year < t && ageThen >= ADULT : ageThen > 0;
    });

  return (rate, sd) => {
    if (rate.colony === null) return "";
    const colony = colonies.indexOf(rate.colony);
    if (rate.year === null) return hasBirds(rate, colony, years.length - 2) ? "" : "no birds";
    const isDetection = rate.parameter.startsWith("p_");
    const t = years.indexOf(rate.year) - Number(isDetection);
    // Birds from other colonies can show a detection too.
    const arrived = isDetection && cells.some(({ next }) => next?.colony === colony && next.year === t + 1);
    if (!hasBirds(rate, colony, t) && !(arrived && sd <= WEAK_SD)) return "no birds";
    if (t + 1 >= lastSeen[colony]!) return "confounded";
    if (rate.parameter.startsWith("phi") && !isWatched(colony, t + 1)) return "confounded";
    if (rate.parameter === "phi_ad" && !isWatched(colony, t)) return "confounded";
    return sd > WEAK_SD ? "weak" : "";
  };
}
