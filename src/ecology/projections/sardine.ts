// A simple operating model in place of the fishery's own, which is not public. All is in thousands of tonnes on the
// survey's scale.
import { lastOf } from "../../numerics/once.ts";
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

/** For each year, three numbers for each draw: two standard normal, for recruitment and the survey, and a uniform one. */
const shocksOf = /* @__PURE__ */ lastOf((seed: string, firstYear: number, years: number, draws: number) =>
  Array.from({ length: years }, (_, i) => {
    // A stream for each year keeps the earlier draws the same when more years or more draws are asked for.
    const random = randomStream(seed, firstYear + i);
    const shocks = new Float64Array(3 * draws);
    for (let at = 0; at < shocks.length; at++) shocks[at] = at % 3 < 2 ? random.normal() : random.uniform();
    return shocks;
  }),
);

export function simulateSardine(
  simulation: SardineSimulation,
  setTac: (situation: HarvestSituation) => number,
): SardineDraws {
  const { model, start, westernProportions, years, draws, seed } = simulation;
  const { survival, capacity, recruitmentSd, recruitmentCorrelation: rho } = model;
  const surveySd = Math.sqrt(Math.log1p(model.surveyCv ** 2));
  const all = (value: number): Float64Array => new Float64Array(draws).fill(value);
  const [biomass, survey, western] = [all(start.survey), all(start.survey), all(start.westernSurvey)];
  const [tacs, effects] = [all(start.tac), all(0)];
  const { westernMaximum } = start;
  const result: SardineDraws = { westernTonnes: new Float64Array(years * draws), annual: [], catches: [] };
  const catches = Array.from({ length: years }, () => new Float64Array(draws));
  const [fresh, recruitmentBias, surveyBias] = [Math.sqrt(1 - rho ** 2), recruitmentSd ** 2 / 2, surveySd ** 2 / 2];

  for (const [i, shocks] of shocksOf(seed, start.year + 1, years, draws).entries()) {
    const year = start.year + 1 + i;
    const caught = catches[i]!;
    for (let draw = 0; draw < draws; draw++) {
      const tac = setTac({
        year,
        survey: survey[draw]!,
        westernSurvey: western[draw]!,
        westernMaximum,
        lastTac: tacs[draw]!,
      });
      if (!(Number.isFinite(tac) && tac >= 0)) {
        throw new DataError(`The harvest rule gave ${tac} for a survey of ${survey[draw]}. It must give zero or more.`);
      }
      tacs[draw] = tac;
      effects[draw] = i === 0 ? shocks[3 * draw]! : rho * effects[draw]! + fresh * shocks[3 * draw]!;
      const surviving = survival * biomass[draw]!;
      caught[draw] = Math.min(model.catchMultiplier * tac, model.mostCaught * surviving);
      const spawning = Math.min(1, biomass[draw]! / (model.recruitmentKink * capacity));
      const recruits =
        (1 - survival) * capacity * spawning * Math.exp(recruitmentSd * effects[draw]! - recruitmentBias);
      biomass[draw] = surviving - caught[draw]! + recruits;
      survey[draw] = biomass[draw]! * Math.exp(surveySd * shocks[3 * draw + 1]! - surveyBias);
      western[draw] =
        survey[draw]! * westernProportions[Math.floor(shocks[3 * draw + 2]! * westernProportions.length)]!;
      result.westernTonnes[i * draws + draw] = 1000 * western[draw]!;
    }
    result.annual.push({ year, biomass: mean(biomass), catch: mean(caught) });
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
