import { CompiledModel } from "../../numerics/model/compiled-model.ts";
import { lowestMinimum } from "../../numerics/model/fit.ts";
import { asNumbers } from "../../numerics/model/model.ts";
import type { Minimum } from "../../numerics/optimise/minimise.ts";
import { DataError } from "../data-error.ts";
import type { PopulationData } from "./data.ts";
import { CENTRING_WEIGHT, type PopulationEvaluation, populationModel } from "./model.ts";
import { declareParameters, type ParameterChoices, startingAt } from "./parameters.ts";
import type { ModelStructure } from "./structure.ts";

export interface FitSettings extends ParameterChoices {
  structure: ModelStructure;
  maxIterations: number;
}

export type CompiledPopulation = CompiledModel<PopulationEvaluation>;

/** The mode with re-sighting estimated. Round starting values can leave fewer banded birds alive than were seen. */
function unforcedEstimates(data: PopulationData, settings: FitSettings): Record<string, number> {
  const unforced = { ...settings, structure: { ...settings.structure, forcedTagFit: false } };
  const compiled = compilePopulation(data, unforced);
  const { x } = findMode(compiled, data, unforced);
  return Object.fromEntries(compiled.free.map(({ name }, i) => [name, x[i]!]));
}

function undefinedAtStart(compiled: CompiledPopulation): string[] {
  return Object.entries(asNumbers(compiled.evaluate(compiled.start).components))
    .filter(([, value]) => !Number.isFinite(value))
    .map(([component]) => component);
}

export function compilePopulation(data: PopulationData, settings: FitSettings): CompiledPopulation {
  const { structure } = settings;
  const parameters = declareParameters(data, structure, settings);
  let compiled = new CompiledModel(populationModel(data, structure, parameters));
  if (structure.forcedTagFit && undefinedAtStart(compiled).includes("tags")) {
    const nearMode = startingAt(parameters, unforcedEstimates(data, settings));
    compiled = new CompiledModel(populationModel(data, structure, nearMode));
  }
  const undefinedParts = undefinedAtStart(compiled);
  if (undefinedParts.length === 0) return compiled;
  throw new DataError(
    `At the starting values the model has no ${undefinedParts.join(" or ")} likelihood. Check that no oil spill ` +
      "kills more birds than there are, and check the starting and fixed values in the config.",
  );
}

/** The centring penalties make a narrow, curved valley, so they are tightened a hundredfold at a time. */
function descend(
  compiled: CompiledPopulation,
  start: Float64Array,
  { structure, maxIterations }: FitSettings,
): Minimum {
  let x = start;
  for (let weight = 1; ; weight *= 100) {
    compiled.setControl(CENTRING_WEIGHT, Math.min(weight, structure.centringWeight));
    const minimum = lowestMinimum(compiled, [x], maxIterations);
    if (weight >= structure.centringWeight) return minimum;
    x = minimum.x;
  }
}

/**
 * The two-line curve has a kink wherever B* passes a year's index. This solves within each smooth piece, and leaves
 * B* bounded to the best one, so that an estimate on a kink is reported as on a bound.
 */
export function overSmoothPieces<T>(
  compiled: CompiledPopulation,
  { years }: PopulationData,
  solve: () => T,
  objectiveOf: (solution: T) => number,
): T {
  const i = compiled.indexOf("b_star");
  if (i < 0 || compiled.lower[i] === compiled.upper[i]) return solve();
  const { lower, upper } = compiled.free[i]!;
  const kinks = years.map(({ index }) => index).filter((index) => lower < index && index < upper);
  const edges = [...new Set([lower, ...kinks, upper])].sort((a, b) => a - b);
  const confine = (piece: number): void => {
    // Just inside, so that the slope is that of this piece.
    const margin = 1e-9 * (edges[piece + 1]! - edges[piece]!);
    compiled.lower[i] = edges[piece]! + margin;
    compiled.upper[i] = edges[piece + 1]! - margin;
  };
  const best = edges
    .slice(1)
    .map((_, piece) => {
      confine(piece);
      const solution = solve();
      return { piece, solution, value: objectiveOf(solution) };
    })
    .reduce((lowest, next) => (next.value < lowest.value || Number.isNaN(lowest.value) ? next : lowest));
  confine(best.piece);
  return best.solution;
}

export function findMode(
  compiled: CompiledPopulation,
  data: PopulationData,
  settings: FitSettings,
  start: Float64Array = compiled.start,
): Minimum {
  return overSmoothPieces(
    compiled,
    data,
    () => descend(compiled, start, settings),
    ({ value }) => value,
  );
}
