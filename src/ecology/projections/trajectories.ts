// Sardine futures from the fishery's own operating model, given as a file.
import { randomStream } from "../../numerics/random.ts";
import { mean, range } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import { catchYears } from "./catches.ts";
import { entryFor, type Paths } from "./penguins.ts";
import type { SardineDraws, SardineSimulation } from "./sardine.ts";

/** One scenario. Every scenario of a file has the same years, and the same draws in the same order. */
export interface GivenTrajectories {
  scenario: string;
  firstYear: number;
  /** The surveyed total, and the catch if the file gives it. */
  tonnes: Paths;
  catchTonnes?: Paths;
}

/**
 * The western part of the years after the last real survey. Each trajectory is used several times, with fresh western
 * proportions, to make up the number of draws.
 */
export function applyTrajectories(
  { firstYear, tonnes, catchTonnes }: GivenTrajectories,
  { start, westernProportions, draws, seed }: Omit<SardineSimulation, "model" | "years">,
): SardineDraws {
  const years = range(start.year + 1, firstYear + tonnes.length - 1);
  if (years.length === 0 || firstYear > start.year + 1) {
    throw new DataError(
      `The sardine trajectories lack ${start.year + 1}, the year after the last survey. Add it, or remove their file.`,
    );
  }
  const future = (paths: Paths): Paths => paths.slice(years[0]! - firstYear);
  const westernTonnes = new Float64Array(years.length * draws);
  for (const [i, totals] of future(tonnes).entries()) {
    const random = randomStream(seed, years[i]!);
    for (let draw = 0; draw < draws; draw++)
      westernTonnes[i * draws + draw] = totals[entryFor(draw, draws, totals.length)]! * random.pick(westernProportions);
  }
  const thousands = catchTonnes && future(catchTonnes).map((year) => year.map((caught) => caught / 1000));
  const catches = thousands ? catchYears(thousands, years[0]!) : [];
  return {
    westernTonnes,
    annual: future(tonnes).map((totals, i) => ({
      year: years[i]!,
      biomass: mean(totals) / 1000,
      catch: catches[i]?.catch ?? Number.NaN,
    })),
    catches,
  };
}
