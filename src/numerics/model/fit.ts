import { asNumber } from "../autodiff/scalar.ts";
import { type Minimum, minimise } from "../optimise/minimise.ts";
import { factorCurvature, inverseForm, judge, type Verdict } from "../optimise/verdict.ts";
import { CompiledModel } from "./compiled-model.ts";
import { asNumbers, type Evaluation, type Model } from "./model.ts";

export interface Estimate {
  estimate: number;
  /** From the exact Hessian, with parameters on a bound held there. Null where there is none to give. */
  se: number | null;
}

export interface ParameterEstimate extends Estimate {
  name: string;
  atBound: boolean;
  fixed: boolean;
  random: boolean;
}

export interface ModelFit {
  parameters: ParameterEstimate[];
  objective: number;
  components: Record<string, number>;
  derived: Record<string, Estimate>;
  verdict: Verdict;
}

/** Minimises from each start and keeps the lowest; of equals, the first. */
export function lowestMinimum(
  compiled: CompiledModel,
  starts: readonly Float64Array[],
  maxIterations?: number,
): Minimum {
  const { lower, upper } = compiled;
  return starts
    .map((start) => minimise(compiled, { start, lower, upper, maxIterations }))
    .reduce((best, next) => (next.value < best.value - 1e-7 || Number.isNaN(best.value) ? next : best));
}

/** Estimates, standard errors (by the delta method for derived quantities) and the verdict at a point. */
export function describeFit(compiled: CompiledModel, minimum: Minimum): ModelFit {
  const { free, lower, upper } = compiled;
  const { x } = minimum;
  const names = free.map(({ name }) => name);
  const interior = [...x.keys()].filter((i) => lower[i]! < x[i]! && x[i]! < upper[i]!);
  const curvature = factorCurvature(minimum, interior);
  const standardError = (slopes: Float64Array): number | null =>
    curvature.undetermined.length > 0 ? null : Math.sqrt(inverseForm(curvature, slopes));

  const parameters = compiled.model.parameters.map(({ name, start, random = false }): ParameterEstimate => {
    const i = names.indexOf(name);
    if (i < 0) return { name, estimate: start, se: null, atBound: false, fixed: true, random };
    const atBound = !interior.includes(i);
    const se = atBound ? null : standardError(x.map((_, j) => Number(j === i)));
    return { name, estimate: x[i]!, se, atBound, fixed: false, random };
  });

  const { components, derived = {} } = compiled.evaluate(x);
  const jacobian = compiled.derivedJacobian(x);
  const estimates = Object.entries(derived).map(([name, value], row): [string, Estimate] => [
    name,
    { estimate: asNumber(value), se: standardError(jacobian.subarray(row * x.length, (row + 1) * x.length)) },
  ]);
  return {
    parameters,
    objective: minimum.value,
    components: asNumbers(components),
    derived: Object.fromEntries(estimates),
    verdict: judge(minimum, compiled, names),
  };
}

/** Finds the joint mode of a model from its declared starting values. */
export function fitModel<E extends Evaluation>(model: Model<E>): ModelFit {
  const compiled = new CompiledModel(model);
  return describeFit(compiled, lowestMinimum(compiled, [compiled.start]));
}
