import { type Minimum, minimise } from "../optimise/minimise.ts";
import type { Bounds, Objective } from "../optimise/objective.ts";
import { factorCurvature, inverseForm, judge } from "../optimise/verdict.ts";
import { total } from "../summaries.ts";
import type { CompiledModel } from "./compiled-model.ts";
import { describePoint, interiorOf, type ModelFit } from "./fit.ts";
import { Marginal } from "./laplace.ts";

const dot = (a: Float64Array, b: Float64Array): number => total(a.map((value, i) => value * b[i]!));

/** The marginal objective with a Hessian that is exact but for the determinant's part, which is learnt by SR1 updates. */
function withSecantHessian(marginal: Marginal): Objective {
  const n = marginal.outer.length;
  const learnt = new Float64Array(n * n);
  let before: { theta: Float64Array; gradient: Float64Array; profile: Float64Array } | undefined;
  return {
    value: (theta) => marginal.conditional(theta).value,
    expand(theta, gradient, hessian) {
      const at = marginal.conditional(theta);
      const now = { theta: at.theta, gradient: marginal.gradient(at), profile: marginal.profileHessian(at) };
      if (before) {
        const last = before;
        const move = theta.map((value, i) => value - last.theta[i]!);
        const expected = learnt.map((entry, k) => entry + (now.profile[k]! + last.profile[k]!) / 2);
        const miss = now.gradient.map(
          (slope, i) => slope - last.gradient[i]! - dot(expected.subarray(i * n, (i + 1) * n), move),
        );
        const scale = dot(miss, move);
        if (Math.abs(scale) > 1e-3 * total(miss.map((value, i) => Math.abs(value * move[i]!)))) {
          for (let k = 0; k < n * n; k++) learnt[k]! += (miss[Math.floor(k / n)]! * miss[k % n]!) / scale;
        }
      }
      before = now;
      gradient.set(now.gradient);
      hessian.set(learnt.map((entry, k) => entry + now.profile[k]!));
      return at.value;
    },
  };
}

/** The marginal objective with its whole Hessian, from differences of exact gradients that stay within the bounds. */
function withDifferencedHessian(marginal: Marginal, { lower, upper }: Bounds): Objective {
  return {
    value: (theta) => marginal.conditional(theta).value,
    expand(theta, gradient, hessian) {
      const n = theta.length;
      const at = marginal.conditional(theta);
      gradient.set(marginal.gradient(at));
      hessian.fill(0);
      for (let i = 0; i < n; i++) {
        const step =
          1e-6 * Math.max(0.1, Math.abs(theta[i]!)) * (upper[i]! - theta[i]! < theta[i]! - lower[i]! ? -1 : 1);
        const shifted = marginal.gradient(marginal.conditional(theta.with(i, theta[i]! + step)));
        for (let j = 0; j < n; j++) {
          const half = (shifted[j]! - gradient[j]!) / step / 2;
          hessian[i * n + j]! += half;
          hessian[j * n + i]! += half;
        }
      }
      return at.value;
    },
  };
}

/**
 * Integrates out the random parameters and minimises over the rest, from `start`. The errors of random effects and
 * derived quantities combine their uncertainty given θ with the uncertainty of θ.
 */
export function fitByLaplace(
  compiled: CompiledModel,
  start: Float64Array,
  maxIterations: number,
): ModelFit & { x: Float64Array } {
  const marginal = new Marginal(compiled, start);
  const { outer, inner } = marginal;
  const pick = (from: Float64Array, positions: readonly number[]): Float64Array =>
    Float64Array.from(positions, (i) => from[i]!);
  const bounds = { lower: pick(compiled.lower, outer), upper: pick(compiled.upper, outer) };
  const names = outer.map((i) => compiled.free[i]!.name);

  // The value carries the inner problem's rounding error, so smaller decreases than this cannot be confirmed.
  const options = { ...bounds, smallestDecrease: 1e-8 };
  const rough = minimise(withSecantHessian(marginal), { ...options, start: pick(start, outer), maxIterations });
  const refine = (iterations: number): Minimum =>
    minimise(withDifferencedHessian(marginal, bounds), {
      ...options,
      start: rough.x,
      maxIterations: iterations,
      nearMinimum: true,
    });
  let minimum = refine(0);
  if (!judge(minimum, bounds, names).converged) minimum = refine(Math.min(maxIterations - rough.iterations, 20));

  const at = marginal.conditional(minimum.x);
  const sensitivity = marginal.sensitivity(at);
  const interior = interiorOf(minimum.x, bounds);
  const curvature = factorCurvature(minimum, interior);
  const standardError = (slopes: Float64Array): number | null => {
    if (curvature.undetermined.length > 0) return null;
    const throughEffects = pick(slopes, inner);
    const throughTheta = outer.map((i, k) => slopes[i]! + dot(throughEffects, sensitivity[k]!));
    return Math.sqrt(
      dot(throughEffects, marginal.solve(at, throughEffects.slice())) + inverseForm(curvature, throughTheta),
    );
  };
  const atBound = (i: number): boolean => outer.includes(i) && !interior.includes(outer.indexOf(i));
  const described = describePoint(compiled, at.x, { standardError, atBound });
  return {
    ...described,
    x: at.x,
    objective: at.value,
    components: { ...described.components, laplace: at.value - compiled.value(at.x) },
    verdict: judge(minimum, bounds, names),
  };
}
