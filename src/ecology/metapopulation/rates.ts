// An area's rates in one year. Equation numbers are those of Plagányi and Butterworth (2007).
import { add, div, exp, log, mul, positivePart, type Scalar, sub } from "../../numerics/autodiff/scalar.ts";
import type { Lookup } from "../../numerics/model/model.ts";
import { randomStream } from "../../numerics/random.ts";
import { mean, median } from "../../numerics/summaries.ts";
import { effectName, survivalFalls } from "./parameters.ts";
import { valueIn } from "./series.ts";
import type { Area, Problem } from "./structure.ts";

export interface Rates {
  adultSurvival: Scalar;
  chicksPerPair: Scalar;
  /** The share that breeds at ages 2, 3, … */
  breeding: Scalar[];
}

export const power = (base: Scalar, exponent: Scalar): Scalar => exp(mul(exponent, log(base)));

/** The share of the maximum fledging success at this level of prey (equation 30). */
export function fledgingCurve(prey: number, alpha: Scalar): Scalar {
  return div(mul(alpha, prey), add(alpha, prey - 1));
}

const valuesOf = (series: Area["prey"]): number[] => series.map(({ value }) => value);
/** The series is held at its last value. It has no gaps. */
const preyIn = ({ prey }: Area, year: number): number => valueIn(prey, year) ?? prey.at(-1)!.value;

/** Equations 21, 27 and 28. */
function adultSurvival(problem: Problem, area: Area, year: number, value: Lookup): Scalar {
  const fallen = area.survivalFallsIn !== undefined && area.survivalFallsIn <= year && survivalFalls(problem);
  const usual = mul(value("adult_survival"), fallen ? value("survival_multiplier") : 1);
  const varies = problem.survivalSd !== undefined && year <= problem.lastYear;
  return varies ? power(usual, exp(value(effectName(year)))) : usual;
}

/** Equation 7, before any noise. */
export function expectedChicks({ fledging }: Problem, area: Area, year: number, value: Lookup): Scalar {
  const observed = valuesOf(area.chicksPerPair);
  if (fledging === "observed") return valueIn(area.chicksPerPair, year) ?? mean(observed);
  const share = fledging === "prey" ? fledgingCurve(preyIn(area, year), value("fledging_alpha")) : 1;
  return mul(Math.max(...observed), share);
}

/** Equation 31. Each area and year has its own stream, so adding one leaves the others' draws alone. */
function fledgingNoise({ fledgingSd: sd }: Problem, area: Area, year: number, seed: string): number {
  return sd === undefined ? 1 : Math.exp(sd * randomStream(seed, area.name, year).normal() - sd ** 2 / 2);
}

/** Equation 8 and figure 6. */
function breedingShare({ breeding }: Problem, area: Area, year: number, value: Lookup): Scalar {
  if (breeding === "all") return 1;
  const prey = preyIn(area, year - 1);
  if (breeding === "linear") return prey;
  const threshold = breeding === "median" ? median(valuesOf(area.prey)) : value("prey_threshold");
  return threshold === 0 ? 1 : sub(1, positivePart(sub(1, div(prey, threshold))));
}

/** Figure 7. */
function maturityIn({ maturity, maturityFromPrey: rising }: Problem, area: Area, year: number): number[] {
  if (rising === undefined) return maturity;
  const [prey, middle] = [preyIn(area, year - 1), median(valuesOf(area.prey))];
  const plenty = prey > middle ? (prey - middle) / (1 - middle) : 0;
  return maturity.map((share, i) => (rising.ages.includes(i + 2) ? share + plenty * (rising.most - share) : share));
}

export function ratesOf(problem: Problem, area: Area, year: number, value: Lookup, seed: string): Rates {
  const share = breedingShare(problem, area, year, value);
  return {
    adultSurvival: adultSurvival(problem, area, year, value),
    chicksPerPair: mul(expectedChicks(problem, area, year, value), fledgingNoise(problem, area, year, seed)),
    breeding: maturityIn(problem, area, year).map((mature) => mul(share, mature)),
  };
}
