import { asNumber } from "../autodiff/scalar.ts";
import { type Minimum, minimise } from "../optimise/minimise.ts";
import type { Bounds } from "../optimise/objective.ts";
import { factorCurvature, inverseForm, judge, type Verdict } from "../optimise/verdict.ts";
import type { CompiledModel } from "./compiled-model.ts";
import { asNumbers } from "./model.ts";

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

type Fitted = Pick<ModelFit, "parameters">;

export function estimatesOf({ parameters }: Fitted): Record<string, number> {
  return Object.fromEntries(parameters.map(({ name, estimate }) => [name, estimate]));
}

/** For running a part of the model again at the estimates. */
export function lookupAt(fit: Fitted): (name: string) => number {
  const estimates = estimatesOf(fit);
  return (name) => estimates[name]!;
}

/** Those that are neither held nor random effects. */
export function estimatedParameters({ parameters }: Fitted): ParameterEstimate[] {
  return parameters.filter(({ fixed, random }) => !fixed && !random);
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

export function interiorOf(x: Float64Array, { lower, upper }: Bounds): number[] {
  return [...x.keys()].filter((i) => lower[i]! < x[i]! && x[i]! < upper[i]!);
}

export interface Uncertainty {
  /** Of a quantity with these slopes in the free parameters. */
  standardError(slopes: Float64Array): number | null;
  atBound(index: number): boolean;
}

/** Parameters, components and derived quantities at a point, with standard errors by the delta method. */
export function describePoint(
  compiled: CompiledModel,
  x: Float64Array,
  { standardError, atBound }: Uncertainty,
): Pick<ModelFit, "parameters" | "components" | "derived"> {
  const parameters = compiled.model.parameters.map(({ name, start, random = false }): ParameterEstimate => {
    const i = compiled.indexOf(name);
    if (i < 0) return { name, estimate: start, se: null, atBound: false, fixed: true, random };
    const se = atBound(i) ? null : standardError(x.map((_, j) => Number(j === i)));
    return { name, estimate: x[i]!, se, atBound: atBound(i), fixed: false, random };
  });
  const { components, derived = {} } = compiled.evaluate(x);
  const jacobian = compiled.derivedJacobian(x);
  const estimates = Object.entries(derived).map(([name, value], row): [string, Estimate] => [
    name,
    { estimate: asNumber(value), se: standardError(jacobian.subarray(row * x.length, (row + 1) * x.length)) },
  ]);
  return { parameters, components: asNumbers(components), derived: Object.fromEntries(estimates) };
}

export function verdictOn(compiled: CompiledModel, minimum: Minimum): Verdict {
  return judge(
    minimum,
    compiled,
    compiled.free.map(({ name }) => name),
  );
}

/** A joint mode, with errors from its exact Hessian. */
export function describeFit(compiled: CompiledModel, minimum: Minimum): ModelFit {
  const interior = interiorOf(minimum.x, compiled);
  const curvature = factorCurvature(minimum, interior);
  const described = describePoint(compiled, minimum.x, {
    standardError: (slopes) => (curvature.undetermined.length > 0 ? null : Math.sqrt(inverseForm(curvature, slopes))),
    atBound: (i) => !interior.includes(i),
  });
  return { ...described, objective: minimum.value, verdict: verdictOn(compiled, minimum) };
}
