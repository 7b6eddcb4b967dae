import { mean, total } from "../../numerics/summaries.ts";
import type { Paths } from "./penguins.ts";

/** Means over the draws, in thousands of tonnes. */
export interface CatchYear {
  year: number;
  catch: number;
  /** The size of the change from the year before. The first year has none. */
  change: number;
  /** The shares of draws with no catch in this year, and in any year so far. */
  closed: number;
  everClosed: number;
}

export interface CatchStatistics {
  meanTonnes: number;
  /** AAV: the mean size of the change from one year to the next, over the mean catch. */
  variability: number;
  /** The chance that a given year has no catch, and that at least one has none. */
  closure: number;
  anyClosure: number;
}

export function catchYears(catches: Paths, firstYear: number): CatchYear[] {
  const draws = catches[0]!.length;
  const everClosed = new Uint8Array(draws);
  return catches.map((caught, i) => {
    const before = catches[i - 1] ?? caught;
    let [change, closed, ever] = [0, 0, 0];
    for (let draw = 0; draw < draws; draw++) {
      change += Math.abs(caught[draw]! - before[draw]!);
      if (caught[draw] === 0) {
        closed++;
        everClosed[draw] = 1;
      }
      ever += everClosed[draw]!;
    }
    return {
      year: firstYear + i,
      catch: mean(caught),
      change: change / draws,
      closed: closed / draws,
      everClosed: ever / draws,
    };
  });
}

/** Over the simulated years up to `lastYear`, if there are any. */
export function catchStatistics(annual: readonly CatchYear[], lastYear: number): CatchStatistics | undefined {
  const years = annual.filter(({ year }) => year <= lastYear);
  if (years.length === 0) return undefined;
  const meanCatch = mean(years.map((it) => it.catch));
  return {
    meanTonnes: 1000 * meanCatch,
    variability: total(years.map(({ change }) => change)) / (years.length - 1) / meanCatch,
    closure: mean(years.map(({ closed }) => closed)),
    anyClosure: years.at(-1)!.everClosed,
  };
}
