import { asNumber } from "../../numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../numerics/model/compiled-model.ts";
import { describeFit, lowestMinimum, type ParameterEstimate } from "../../numerics/model/fit.ts";
import { asNumbers } from "../../numerics/model/model.ts";
import type { Minimum } from "../../numerics/optimise/minimise.ts";
import type { Verdict } from "../../numerics/optimise/verdict.ts";
import { DataError } from "../data-error.ts";
import type { PopulationData } from "./data.ts";
import { CENTRING_WEIGHT, type PopulationEvaluation, populationModel } from "./model.ts";
import { declareParameters, type ParameterChoices } from "./parameters.ts";
import type { ModelStructure } from "./structure.ts";

export interface FittedYear {
  year: number;
  mortality: number;
  /** Mmin + f(B): mortality without the year's random effect. */
  expectedMortality: number;
  survival: number;
  survivalSe: number | null;
  reproduction: number;
  immigrants: number;
  moulters: number;
  moultersSe: number | null;
  juvenileProportion: number;
}

export interface PopulationFit {
  data: PopulationData;
  structure: ModelStructure;
  parameters: ParameterEstimate[];
  /** In the order of the objective. */
  components: { component: string; value: number }[];
  objective: number;
  annual: FittedYear[];
  /** Females by age on 1 January after the last fitted year. */
  finalNumbers: number[];
  verdict: Verdict;
}

export interface FitSettings extends ParameterChoices {
  structure: ModelStructure;
  maxIterations: number;
}

/** The centring penalties make a narrow, curved valley, so they are tightened a hundredfold at a time. */
function descend(compiled: CompiledModel<PopulationEvaluation>, { structure, maxIterations }: FitSettings): Minimum {
  let x = compiled.start;
  for (let weight = 1; ; weight *= 100) {
    compiled.controls[CENTRING_WEIGHT] = Math.min(weight, structure.centringWeight);
    const minimum = lowestMinimum(compiled, [x], maxIterations);
    if (weight >= structure.centringWeight) return minimum;
    x = minimum.x;
  }
}

/** The joint mode of the parameters and the random effects. */
export function fitPopulation(data: PopulationData, settings: FitSettings): PopulationFit {
  const { structure } = settings;
  const compiled = new CompiledModel(populationModel(data, structure, declareParameters(data, structure, settings)));
  const undefinedParts = Object.entries(asNumbers(compiled.evaluate(compiled.start).components))
    .filter(([, value]) => !Number.isFinite(value))
    .map(([component]) => component);
  if (undefinedParts.length > 0) {
    throw new DataError(
      `At the starting values the model has no ${undefinedParts.join(" or ")} likelihood. Check that no oil spill ` +
        "kills more birds than there are, and check the starting and fixed values in the config.",
    );
  }

  const minimum = descend(compiled, settings);
  const { parameters, components, objective, derived, verdict } = describeFit(compiled, minimum);
  const { states } = compiled.evaluate(minimum.x);
  const annual = states.map(({ observed: { year }, ...state }): FittedYear => {
    const [survival, moulters] = [derived[`survival_${year}`]!, derived[`moulters_${year}`]!];
    return {
      year,
      mortality: asNumber(state.mortality),
      expectedMortality: structure.leastMortality + asNumber(state.f),
      survival: survival.estimate,
      survivalSe: survival.se,
      reproduction: asNumber(state.reproduction),
      immigrants: asNumber(state.immigrants),
      moulters: moulters.estimate,
      moultersSe: moulters.se,
      juvenileProportion: asNumber(state.juvenileProportion),
    };
  });
  return {
    data,
    structure,
    parameters,
    components: Object.entries(components).map(([component, value]) => ({ component, value })),
    objective,
    annual,
    finalNumbers: states.at(-1)!.next.map(asNumber),
    verdict,
  };
}
