// The posterior of the integrated model, with its two centring penalties replaced by exact constraints.

import { div, exp, logistic, type Scalar, sum } from "../../../numerics/autodiff/scalar.ts";
import { estimatesOf } from "../../../numerics/model/fit.ts";
import { lookupIn, type Model, type Parameter } from "../../../numerics/model/model.ts";
import { logitCost, unconstrain } from "../../../numerics/sample/unconstrain.ts";
import { mean } from "../../../numerics/summaries.ts";
import { DataError } from "../../data-error.ts";
import { type PopulationFit, withSigmaTilde } from "../fit.ts";
import { populationModel } from "../model.ts";
import { declareParameters, type ParameterChoices, startingAt } from "../parameters.ts";
import type { Coordinates } from "./coordinates.ts";
import { immigrationCoordinates } from "./immigration-coordinates.ts";
import { balanceYearCoordinates, oddsRatioCoordinates } from "./mortality-coordinates.ts";

export interface PosteriorChoices {
  /** Each prior is flat between these. */
  bounds: ParameterChoices["bounds"];
  /** Without it, σ̃ is sampled. */
  sigmaTilde?: number;
}

/** Immigrants begin to show in the counts at about this share of the colony. Only the speed of sampling depends on it. */
const IMMIGRATION_SCALE = 0.012;

/** η is the mean of h. The prior on h is flat, and its logit is what is sampled. */
function reproductionCoordinates({ annual }: PopulationFit): Coordinates {
  return {
    replaces: ["eta"],
    parameters: [],
    resolve(value) {
      const logits = annual.map(({ year }) => value(`logit_h_${year}`));
      const cost = sum(logits.map(logitCost));
      return { values: { eta: div(sum(logits.map(logistic)), logits.length) }, cost };
    },
  };
}

function coordinatesFor(mode: PopulationFit, parameters: readonly Parameter[]): Coordinates[] {
  const free = parameters.filter(({ fixed }) => !fixed);
  const [alpha, beta] = ["alpha", "beta"].map((name) => free.find((parameter) => parameter.name === name));
  const byOddsRatio =
    mode.structure.mortalityCurve === "logistic" &&
    alpha &&
    beta &&
    alpha.lower === beta.lower &&
    alpha.upper === beta.upper;
  const immigrationScale = IMMIGRATION_SCALE * mean(mode.data.years.map(({ females }) => females));
  return [
    byOddsRatio ? oddsRatioCoordinates(mode, alpha, beta) : balanceYearCoordinates(mode),
    reproductionCoordinates(mode),
    ...free
      .filter(({ name }) => name.startsWith("ln_immigration"))
      .map((it) => immigrationCoordinates(it, immigrationScale)),
  ];
}

/** The model's own parameters, starting at the mode. */
export function posteriorParameters(mode: PopulationFit, { bounds, sigmaTilde }: PosteriorChoices): Parameter[] {
  const choices = { ...withSigmaTilde(mode, sigmaTilde), bounds, start: {} };
  const parameters = startingAt(declareParameters(mode.data, mode.structure, choices), estimatesOf(mode));
  const tied = parameters.find(({ name, fixed, random }) => fixed && (random || name === "eta"));
  if (tied)
    throw new DataError(
      `The posterior's constraints determine ${tied.name}, so it cannot be fixed. Free it in the mode.`,
    );
  return parameters;
}

/**
 * On all of ℝⁿ. Its derived quantities are the free parameters under their own names, the annual states, and the
 * numbers at age after the last year.
 */
export function posteriorModel(mode: PopulationFit, parameters: readonly Parameter[]): Model {
  const joint = populationModel(mode.data, { ...mode.structure, centringWeight: 0 }, parameters);
  const changes = coordinatesFor(mode, parameters);
  const kept = parameters.filter(({ name }) => !changes.some(({ replaces }) => replaces.includes(name)));
  return unconstrain({
    parameters: [...kept, ...changes.flatMap((change) => change.parameters)],
    evaluate(sampled) {
      const resolved = changes.map((change) => change.resolve(sampled));
      const values = new Map<string, Scalar>([
        ...kept.map(({ name }): [string, Scalar] => [name, sampled(name)]),
        ...resolved.flatMap((change) => Object.entries(change.values)),
      ]);
      const { components, states } = joint.evaluate(lookupIn(joint, values));
      const derived = [
        ...parameters.filter(({ fixed }) => !fixed).map(({ name }) => [name, values.get(name)]),
        ...states.map(({ observed, logSurvival }) => [`survival_${observed.year}`, exp(logSurvival)]),
        ...states.map(({ observed, moulters }) => [`moulters_${observed.year}`, moulters]),
        ...states.map(({ observed, juvenileProportion }) => [
          `juvenile_proportion_${observed.year}`,
          juvenileProportion,
        ]),
        ...states.at(-1)!.next.map((females, age) => [`final_females_${age + 1}`, females]),
      ];
      return {
        components: { ...components, coordinates: sum(resolved.map(({ cost }) => cost)) },
        derived: Object.fromEntries(derived),
      };
    },
  });
}
