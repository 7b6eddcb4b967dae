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
  neg,
  type Scalar,
  softplus,
  sqrt,
  square,
  sub,
  sum,
} from "../../numerics/autodiff/scalar.ts";
import type { Evaluation, Lookup, Model, Parameter } from "../../numerics/model/model.ts";
import { cjsNegativeLogLikelihood } from "../tags/cjs.ts";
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
    const f = sardineMortality(index, value);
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
function normalTerm(residual: Scalar, sd: Scalar): Scalar {
  return add(log(sd), mul(0.5, square(div(residual, sd))));
}

/** −ln of the beta density with this mean and sd, at logistic(logit). Equation 4.21 misprints the sign of ln Γ. */
function betaTerm(logit: Scalar, mean: Scalar, sd: number): Scalar {
  const kappa = sub(div(mul(mean, sub(1, mean)), sd ** 2), 1);
  const [a, b] = [mul(mean, kappa), mul(sub(1, mean), kappa)];
  const logBeta = sub(add(logGamma(a), logGamma(b)), logGamma(kappa));
  return add(logBeta, mul(sub(a, 1), softplus(neg(logit))), mul(sub(b, 1), softplus(logit)));
}

function tagTerm(tags: MArrays, states: readonly YearState[], structure: ModelStructure, value: Lookup): Scalar {
  const years = tags.firstReleases.map((_, i) => tags.firstYear + i);
  return cjsNegativeLogLikelihood(tags, {
    logSurvival: years.map((year) => states[year - states[0]!.observed.year]!.logSurvival),
    resighting: years.map((year) => value(`resighting_${year + 1}`)),
    transience: years.map((year) => value(transienceParameter(year, structure))),
  });
}

export function populationModel(
  data: PopulationData,
  structure: ModelStructure,
  parameters: readonly Parameter[],
): Model<PopulationEvaluation> {
  const { deltaFloor, extraMoultCv, juvenileSd, mostReproduction, reproductionSd } = structure;
  return {
    parameters,
    controls: { [CENTRING_WEIGHT]: structure.centringWeight },
    evaluate(value) {
      const states = trajectory(data, structure, value);
      const overYears = (term: (state: YearState, year: number) => Scalar): Scalar =>
        sum(states.map((state) => term(state, state.observed.year)));
      const mortalityDrift = overYears(({ f }, year) => mul(f, expm1(value(`x_${year}`))));
      const reproductionDrift = overYears(({ reproduction }) => sub(reproduction, mul(mostReproduction, value("eta"))));
      const components = {
        moult: overYears(({ observed: { females, cv }, moulters }) =>
          normalTerm(
            sub(Math.log(females), log(moulters)),
            sqrt(add(cv ** 2 + extraMoultCv ** 2, square(value("sigma_add")))),
          ),
        ),
        juvenile: overYears(({ observed: { juvenileProportion: observed }, juvenileProportion }) =>
          observed === null ? 0 : normalTerm(sub(Math.log(observed), log(juvenileProportion)), juvenileSd),
        ),
        tags: data.tags ? div(tagTerm(data.tags, states, structure, value), structure.tagOverdispersion) : 0,
        mortality: overYears(({ f }, year) => normalTerm(value(`x_${year}`), effectSd(f, value("sigma_tilde")))),
        reproduction: overYears((_, year) => betaTerm(value(`logit_h_${year}`), value("eta"), reproductionSd)),
        delta_prior: softplus(div(sub(deltaFloor.at, value("delta")), deltaFloor.width)),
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
