import { asNumber } from "../../numerics/autodiff/scalar.ts";
import {
  describeFit,
  estimatedParameters,
  lookupAt,
  type ModelFit,
  type ParameterEstimate,
} from "../../numerics/model/fit.ts";
import type { Verdict } from "../../numerics/optimise/verdict.ts";
import { DataError } from "../data-error.ts";
import type { CjsRates } from "../tags/cjs.ts";
import type { PopulationData } from "./data.ts";
import { type CompiledPopulation, compilePopulation, type FitSettings, findMode } from "./mode.ts";
import { tagRatesOf } from "./model.ts";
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
  /** How it was fitted, so that a diagnostic can fit it again in the same way. */
  choices: Omit<FitSettings, "structure">;
  parameters: ParameterEstimate[];
  /** In the order of the objective. */
  components: { component: string; value: number }[];
  objective: number;
  annual: FittedYear[];
  /** Females by age on 1 January after the last fitted year. */
  finalNumbers: number[];
  verdict: Verdict;
  /** What a reader should know of it besides the verdict, as sentences. */
  cautions: string[];
}

/** A fit that estimates only the annual effects needs no tags. */
function untaggedCautions({ tags }: PopulationData, fit: Pick<ModelFit, "parameters">): string[] {
  const estimated = estimatedParameters(fit);
  if (tags || estimated.length === 0) return [];
  return estimated.some(({ name }) => name.startsWith("ln_immigration"))
    ? ["There are no tag data, so survival is confounded with immigration, which comes out too high."]
    : ["There are no tag data, so survival rests on the counts alone, and any immigration is taken for survival."];
}

export const isJointMode = ({ components }: PopulationFit): boolean =>
  !components.some(({ component }) => component === "laplace");

/** For fitting a joint mode again in the same way. A refit could not be compared with a Laplace fit. */
export function settingsOf(fit: PopulationFit): FitSettings {
  if (isJointMode(fit)) return { ...fit.choices, structure: fit.structure };
  throw new DataError("This stage refits at the joint mode. Connect it to fitMode, not to fitLaplace.");
}

/** The fit's settings with σ̃ held at another value or, without one, free. */
export function withSigmaTilde(fit: PopulationFit, held: number | undefined): FitSettings {
  const { sigma_tilde: _, ...fixed } = fit.choices.fixed;
  return {
    ...fit.choices,
    structure: fit.structure,
    fixed: held === undefined ? fixed : { ...fixed, sigma_tilde: held },
  };
}

export function tagRatesAt(fit: PopulationFit): CjsRates | null {
  const logSurvival = (year: number): number => Math.log(fit.annual.find((row) => row.year === year)!.survival);
  return fit.data.tags && tagRatesOf(fit.data.tags, logSurvival, fit.structure, lookupAt(fit));
}

/** Adds the annual states at x to a fit. */
export function asPopulationFit(
  { parameters, components, objective, derived, verdict }: ModelFit,
  { compiled, x }: { compiled: CompiledPopulation; x: Float64Array },
  data: PopulationData,
  { structure, ...choices }: FitSettings,
): PopulationFit {
  const { states } = compiled.evaluate(x);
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
    choices,
    parameters,
    components: Object.entries(components).map(([component, value]) => ({ component, value })),
    objective,
    annual,
    finalNumbers: states.at(-1)!.next.map(asNumber),
    verdict,
    cautions: untaggedCautions(data, { parameters }),
  };
}

/** The joint mode of the parameters and the random effects. */
export function fitPopulation(data: PopulationData, settings: FitSettings): PopulationFit {
  const compiled = compilePopulation(data, settings);
  const minimum = findMode(compiled, data, settings);
  return asPopulationFit(describeFit(compiled, minimum), { compiled, x: minimum.x }, data, settings);
}
