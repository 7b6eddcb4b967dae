// A simple operating model in place of the fishery's own, which is not public. All is in thousands of tonnes on the
// survey's scale.
import { randomStream } from "../../numerics/random.ts";
import { mean, range } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import { type CatchYear, catchYears } from "./catches.ts";
import type { HarvestSituation } from "./harvest-rule.ts";

export interface OperatingModel {
  /** s: the share of biomass that carries over a year. */
  survival: number;
  /** K. */
  capacity: number;
  /** Recruitment falls in proportion below this share of K. */
  recruitmentKink: number;
  /** σR, and the correlation of its effects from one year to the next. */
  recruitmentSd: number;
  recruitmentCorrelation: number;
  /** m: the catch for each tonne of TAC. */
  catchMultiplier: number;
  /** The catch cannot exceed this share of the surviving biomass. */
  mostCaught: number;
  surveyCv: number;
}

export interface SardineSimulation {
  model: OperatingModel;
  /** The last real survey, and the TAC of that year. */
  start: { year: number; survey: number; westernSurvey: number; westernMaximum: number; tac: number };
  /** Each year of each draw takes one of these. */
  westernProportions: number[];
  years: number;
  draws: number;
  /** Simulations that share a seed share their random numbers. */
  seed: string;
}

export interface SardineDraws {
  /** The surveyed biomass in the west, in tonnes: all the draws of the first year, then those of the second… */
  westernTonnes: Float64Array;
  /** Means over the draws. */
  annual: { year: number; biomass: number; catch: number }[];
  /** Empty if the catches are unknown. */
  catches: CatchYear[];
}

export function simulateSardine(
  simulation: SardineSimulation,
  setTac: (situation: HarvestSituation) => number,
): SardineDraws {
  const { model, start, westernProportions, years, draws, seed } = simulation;
  const { survival, capacity, recruitmentSd, recruitmentCorrelation: rho } = model;
  const surveySd = Math.sqrt(Math.log1p(model.surveyCv ** 2));
  const stocks = Array.from({ length: draws }, () => ({ ...start, biomass: start.survey, effect: 0 }));
  const result: SardineDraws = { westernTonnes: new Float64Array(years * draws), annual: [], catches: [] };
  const catches = Array.from({ length: years }, () => new Float64Array(draws));

  for (let i = 0; i < years; i++) {
    const year = start.year + 1 + i;
    // A stream for each year keeps the earlier draws the same when more years or more draws are asked for.
    const random = randomStream(seed, year);
    const means = { year, biomass: 0, catch: 0 };
    for (const [draw, stock] of stocks.entries()) {
      const { survey, westernSurvey, westernMaximum, tac: lastTac } = stock;
      stock.tac = setTac({ year, survey, westernSurvey, westernMaximum, lastTac });
      if (!(Number.isFinite(stock.tac) && stock.tac >= 0)) {
        throw new DataError(
          `The harvest rule gave ${stock.tac} for a survey of ${stock.survey}. It must give zero or more.`,
        );
      }
      stock.effect = i === 0 ? random.normal() : rho * stock.effect + Math.sqrt(1 - rho ** 2) * random.normal();
      const surviving = survival * stock.biomass;
      const caught = Math.min(model.catchMultiplier * stock.tac, model.mostCaught * surviving);
      const spawning = Math.min(1, stock.biomass / (model.recruitmentKink * capacity));
      const recruits =
        (1 - survival) * capacity * spawning * Math.exp(recruitmentSd * stock.effect - recruitmentSd ** 2 / 2);
      stock.biomass = surviving - caught + recruits;
      stock.survey = stock.biomass * Math.exp(surveySd * random.normal() - surveySd ** 2 / 2);
      stock.westernSurvey = stock.survey * random.pick(westernProportions);
      result.westernTonnes[i * draws + draw] = 1000 * stock.westernSurvey;
      means.biomass += stock.biomass / draws;
      means.catch += caught / draws;
      catches[i]![draw] = caught;
    }
    result.annual.push(means);
  }
  return { ...result, catches: catchYears(catches, start.year + 1) };
}

/** What a rule would set in the first year, for surveys of up to 1.5 K with the mean western proportion. */
export function tacCurve(
  { model, start, westernProportions }: SardineSimulation,
  setTac: (situation: HarvestSituation) => number,
): { survey: number; tac: number }[] {
  const { year, westernMaximum, tac: lastTac } = start;
  return range(1, 150).map((step) => {
    const survey = (step * model.capacity) / 100;
    const westernSurvey = survey * mean(westernProportions);
    return { survey, tac: setTac({ year: year + 1, survey, westernSurvey, westernMaximum, lastTac }) };
  });
}
