// The age-structured model of Robinson (2013), chapter 4, in females on 1 January. Fits and projections both use it.
import { add, div, exp, expm1, log1p, mul, neg, type Scalar, sub, sum } from "../../numerics/autodiff/scalar.ts";

export interface LifeHistory {
  /** A: the last age, which holds all older birds too. */
  plusGroup: number;
  /** a*. */
  firstBreedingAge: number;
  immigrationAge: number;
  /** Months into the year at which eggs are laid and at which adults moult. */
  layingMonth: number;
  moultMonth: number;
  /** q: the share of adults that moult where they are counted. */
  moultersSeen: number;
  /** pJ: the same for juveniles, relative to adults. */
  juvenilesSeen: number;
}

export interface OilSpill {
  femalesKilled: number;
  chicksKilled: number;
  /** Months into the year. */
  month: number;
}

export interface YearRates {
  /** M: natural mortality. */
  mortality: Scalar;
  /** H: chicks of both sexes for each pair that reach the end of the year. */
  reproduction: Scalar;
  immigrants?: Scalar;
  spills?: readonly OilSpill[];
}

export interface YearOutcome {
  /** ln S, oiling included. On this scale a colony that dies out gives zeros and never NaN. */
  logSurvival: Scalar;
  /** The adult females that a moult count would show. */
  moulters: Scalar;
  juvenileProportion: Scalar;
  /** By age from 1, on the next 1 January. */
  next: Scalar[];
}

/** Numbers that fall by exp(−λ) with each year of age. */
export function initialNumbers(lnN0: Scalar, lambda: Scalar, { plusGroup }: LifeHistory): Scalar[] {
  return Array.from({ length: plusGroup }, (_, i) => {
    const atAge = exp(sub(lnN0, mul(i + 1, lambda)));
    return i + 1 < plusGroup ? atAge : div(atAge, neg(expm1(neg(lambda))));
  });
}

export function advanceYear(numbers: readonly Scalar[], rates: YearRates, life: LifeHistory): YearOutcome {
  const { mortality, reproduction, immigrants = 0, spills = [] } = rates;
  const survivalTo = (month: number): Scalar => exp(mul(-month / 12, mortality));
  const adults = sum(numbers.slice(1));
  const all = add(numbers[0]!, adults);

  const oiledShare = sum(spills.map(({ femalesKilled, month }) => div(femalesKilled, mul(survivalTo(month), all))));
  const chicksSpared = spills.reduce((spared, { chicksKilled }) => spared * (1 - chicksKilled), 1);
  const logSurvival = sub(log1p(neg(oiledShare)), mortality);
  const survival = exp(logSurvival);

  // The thesis typesets exp(−M^(4/12)). Only exp(−M·4/12) returns its likelihoods.
  const breeders = mul(survivalTo(life.layingMonth), sum(numbers.slice(life.firstBreedingAge - 1)));
  const ageing = [...numbers.slice(0, -2), sum(numbers.slice(-2))];
  const next = [mul(0.5 * chicksSpared, reproduction, breeders), ...ageing.map((n) => mul(n, survival))];
  next[life.immigrationAge - 1] = add(next[life.immigrationAge - 1]!, immigrants);
  return {
    logSurvival,
    moulters: mul(life.moultersSeen, adults, exp(mul(life.moultMonth / 12, logSurvival))),
    juvenileProportion: div(mul(life.juvenilesSeen, numbers[0]!), all),
    next,
  };
}
