// The objective of the integrated model (Robinson 2013, sections 4.2 and 4.3).
import {
  add,
  div,
  exp,
  expm1,
  log,
  logGamma,
  logistic,
  mul,
  type Scalar,
  softplus,
  sqrt,
  square,
  sub,
  sum,
  wall,
} from "../../numerics/autodiff/scalar.ts";
import type { Evaluation, Lookup, Model, Parameter } from "../../numerics/model/model.ts";
import { mean } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import { type CjsRates, cjsNegativeLogLikelihood, forcedResighting } from "../tags/cjs.ts";
import type { MArrays } from "../tags/m-array.ts";
import type { ModelYear, PopulationData } from "./data.ts";
import { advanceYear, initialNumbers, type YearOutcome } from "./dynamics.ts";
import { effectSd, naturalMortality, sardineMortality } from "./mortality.ts";
import { immigrationParameter, transienceParameter } from "./parameters.ts";
import type { ModelStructure } from "./structure.ts";

export const CENTRING_WEIGHT = "centring_weight";

export interface YearState extends YearOutcome {
  observed: ModelYear;
  /** f(B). */
  f: Scalar;
  mortality: Scalar;
  reproduction: Scalar;
  immigrants: Scalar;
}

export interface PopulationEvaluation extends Evaluation {
  states: YearState[];
}

function trajectory({ years }: PopulationData, structure: ModelStructure, value: Lookup): YearState[] {
  let numbers = initialNumbers(value("ln_n0"), value("lambda"), structure);
  return years.map((observed) => {
    const { year, index, spills } = observed;
    const f = sardineMortality(index, value, structure);
    const immigration = immigrationParameter(year, structure);
    const rates = {
      mortality: naturalMortality(f, value(`x_${year}`), structure),
      reproduction: mul(structure.mostReproduction, logistic(value(`logit_h_${year}`))),
      immigrants: immigration ? exp(value(immigration)) : 0,
    };
    const outcome = advanceYear(numbers, { ...rates, spills }, structure);
    numbers = outcome.next;
    return { observed, f, ...rates, ...outcome };
  });
}

/** −ln of a normal density, without its constant. */
export function normalTerm(residual: Scalar, sd: Scalar): Scalar {
  return add(log(sd), mul(0.5, square(div(residual, sd))));
}

/** −ln of the beta density with this mean and sd, at logistic(logit). Equation 4.21 misprints the sign of ln Γ. */
export function betaTerm(logit: Scalar, mean: Scalar, sd: number): Scalar {
  const kappa = sub(div(mul(mean, sub(1, mean)), sd ** 2), 1);
  const [a, b] = [mul(mean, kappa), mul(sub(1, mean), kappa)];
  const logBeta = sub(add(logGamma(a), logGamma(b)), logGamma(kappa));
  // Both shapes must stay above 1, so that the density has one peak. ln h = logit − softplus(logit).
  return add(wall(sub(a, 1)), wall(sub(b, 1)), logBeta, mul(sub(kappa, 2), softplus(logit)), mul(sub(1, a), logit));
}

/** The mean of H/Hmax in each year. */
export function reproductionMeans({ years }: PopulationData, structure: ModelStructure, value: Lookup): Scalar[] {
  if (structure.reproductionDriver === "none") return years.map(() => value("eta"));
  const indices = years.map(({ year, anchovy }) => {
    if (anchovy) return anchovy.tonnes / (years.at(-1)!.anchovy?.scaleSoFar ?? 1);
    throw new DataError(
      `Anchovy drive reproduction, but there is no anchovy survey for ${year}. ` +
        "Name the series in the setting anchovy of modelData, and add any missing strata to survey-strata.csv.",
    );
  });
  return indices.map((index) => add(value("eta"), mul(value("mu"), index - mean(indices))));
}

/** The sd of the log of a moult count. */
export function moultSd(cv: number, { extraMoultCv }: ModelStructure, value: Lookup): Scalar {
  return sqrt(add(cv ** 2 + extraMoultCv ** 2, square(value("sigma_add"))));
}

export function tagRatesOf(
  tags: MArrays,
  logSurvivalIn: (year: number) => Scalar,
  structure: ModelStructure,
  value: Lookup,
): CjsRates {
  const years = tags.firstReleases.map((_, i) => tags.firstYear + i);
  const rates = {
    logSurvival: years.map(logSurvivalIn),
    transience: years.map((year) => value(transienceParameter(year, structure))),
  };
  const resighting = structure.forcedTagFit
    ? forcedResighting(tags, rates)
    : years.map((year) => value(`resighting_${year + 1}`));
  return { ...rates, resighting };
}

export function populationModel(
  data: PopulationData,
  structure: ModelStructure,
  parameters: readonly Parameter[],
): Model<PopulationEvaluation> {
  const { deltaFloor, juvenileSd, mostReproduction, reproductionSd } = structure;
  return {
    parameters,
    controls: { [CENTRING_WEIGHT]: structure.centringWeight },
    evaluate(value) {
      const states = trajectory(data, structure, value);
      const first = data.years[0]!.year;
      const tagRates =
        data.tags && tagRatesOf(data.tags, (year) => states[year - first]!.logSurvival, structure, value);
      const means = reproductionMeans(data, structure, value);
      const overYears = (term: (state: YearState, year: number) => Scalar): Scalar =>
        sum(states.map((state) => term(state, state.observed.year)));
      const mortalityDrift = overYears(({ f }, year) => mul(f, expm1(value(`x_${year}`))));
      const reproductionDrift = overYears(({ reproduction }) => sub(reproduction, mul(mostReproduction, value("eta"))));
      const components = {
        moult: overYears(({ observed: { females, cv }, moulters }) =>
          normalTerm(sub(Math.log(females), log(moulters)), moultSd(cv, structure, value)),
        ),
        juvenile: overYears(({ observed: { juvenileProportion: observed }, juvenileProportion }) =>
          observed === null ? 0 : normalTerm(sub(Math.log(observed), log(juvenileProportion)), juvenileSd),
        ),
        tags: tagRates ? div(cjsNegativeLogLikelihood(data.tags!, tagRates), structure.tagOverdispersion) : 0,
        mortality: overYears(({ f }, year) =>
          normalTerm(value(`x_${year}`), effectSd(f, value("sigma_tilde"), structure)),
        ),
        reproduction: overYears((_, year) => betaTerm(value(`logit_h_${year}`), means[year - first]!, reproductionSd)),
        delta_prior:
          structure.mortalityCurve === "logistic"
            ? softplus(div(sub(deltaFloor.at, value("delta")), deltaFloor.width))
            : 0,
        penalties: mul(value(CENTRING_WEIGHT), add(square(mortalityDrift), square(reproductionDrift))),
      };
      const derived = states.flatMap(({ observed: { year }, logSurvival, moulters }) => [
        [`survival_${year}`, exp(logSurvival)],
        [`moulters_${year}`, moulters],
      ]);
      return { components, derived: Object.fromEntries(derived), states };
    },
  };
}
