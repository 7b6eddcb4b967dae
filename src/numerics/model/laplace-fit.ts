import { type Minimum, minimise } from "../optimise/minimise.ts";
import type { Bounds, Objective } from "../optimise/objective.ts";
import { factorCurvature, inverseForm, judge, type Verdict } from "../optimise/verdict.ts";
import { total } from "../summaries.ts";
import type { CompiledModel } from "./compiled-model.ts";
import { denseEffects } from "./dense-effects.ts";
import { describePoint, interiorOf, type ModelFit } from "./fit.ts";
import { Marginal, pick } from "./laplace.ts";
import { listed } from "./listed.ts";
import type { Parameter } from "./model.ts";

const dot = (a: Float64Array, b: Float64Array): number => total(a.map((value, i) => value * b[i]!));

/** The marginal objective with a Hessian that is exact but for the determinant's part, which is learnt by SR1 updates. */
function withSecantHessian(marginal: Marginal): Objective {
  const n = marginal.integrand.outer.length;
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
        // A move that is lost in rounding says nothing of the curvature.
        if (
          Math.abs(scale) > 1e-16 &&
          Math.abs(scale) > 1e-3 * total(miss.map((value, i) => Math.abs(value * move[i]!)))
        ) {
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

/** The value carries the inner problem's rounding error, so smaller differences than this cannot be confirmed. */
export const MARGINAL_NOISE = 1e-8;

/**
 * The marginal objective with its whole Hessian, from differences of exact gradients. They are central where the bounds
 * allow: the error of a one-sided difference would swamp the curvature of two closely correlated parameters.
 */
function withDifferencedHessian(marginal: Marginal, { lower, upper }: Bounds, steps: Float64Array): Objective {
  return {
    value: (theta) => marginal.conditional(theta).value,
    expand(theta, gradient, hessian) {
      const n = theta.length;
      const at = marginal.conditional(theta);
      gradient.set(marginal.gradient(at));
      hessian.fill(0);
      for (let i = 0; i < n; i++) {
        const slopesAt = (value: number): Float64Array =>
          value === theta[i] ? gradient : marginal.gradient(marginal.conditional(theta.with(i, value)));
        const step = Math.min(steps[i]!, (upper[i]! - lower[i]!) / 4);
        const [from, to] = [-step, step].map((by) =>
          lower[i]! < theta[i]! + by && theta[i]! + by < upper[i]! ? theta[i]! + by : theta[i]!,
        ) as [number, number];
        const [before, after] = [slopesAt(from), slopesAt(to)];
        for (let j = 0; j < n && from < to; j++) {
          const half = (after[j]! - before[j]!) / (to - from) / 2;
          hessian[i * n + j]! += half;
          hessian[j * n + i]! += half;
        }
      }
      return at.value;
    },
  };
}

/** A small share of each parameter's standard error given the others or, where that is vast, of its own size. */
function differenceSteps({ x, hessian }: Minimum, start: Float64Array): Float64Array {
  return x.map((value, i) => {
    const size = Math.max(Math.abs(value), Math.abs(value - start[i]!));
    const spread = 1 / Math.sqrt(Math.abs(hessian[i * x.length + i]!));
    const step = 1e-4 * (size > 1e-6 * spread ? Math.min(spread, 100 * size) : spread);
    return Number.isFinite(step) ? Math.max(step, 1e-12 * Math.abs(value)) : 1e-4 * (size || 1);
  });
}

/** `bounds` are those of θ. */
export function minimiseMarginal(marginal: Marginal, bounds: Bounds, maxIterations: number): Minimum {
  const options = { ...bounds, smallestDecrease: MARGINAL_NOISE };
  const start = pick(marginal.start, marginal.integrand.outer);
  const rough = minimise(withSecantHessian(marginal), { ...options, start, maxIterations });
  const exact = withDifferencedHessian(marginal, bounds, differenceSteps(rough, start));
  const refine = (iterations: number): Minimum =>
    minimise(exact, { ...options, start: rough.x, maxIterations: iterations, nearMinimum: true });
  const minimum = refine(0);
  return judge(minimum, bounds, []).converged ? minimum : refine(Math.min(maxIterations - rough.iterations, 20));
}

/** The integral is over all values of the effects, so a mode beyond their bounds is that of another model. */
export function judgeEffects(
  verdict: Verdict,
  free: readonly Parameter[],
  x: Float64Array,
  inner: readonly number[],
): Verdict {
  const outside = inner.filter((i) => x[i]! < free[i]!.lower || x[i]! > free[i]!.upper).map((i) => free[i]!.name);
  if (outside.length === 0 || !verdict.converged) return verdict;
  const reason = `the Laplace approximation cannot hold random effects within bounds, and ${listed(outside)} went beyond them`;
  return { ...verdict, converged: false, reason };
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
  const marginal = new Marginal(denseEffects(compiled), start);
  const { outer, inner } = marginal.integrand;
  const bounds = { lower: pick(compiled.lower, outer), upper: pick(compiled.upper, outer) };
  const names = outer.map((i) => compiled.free[i]!.name);
  const minimum = minimiseMarginal(marginal, bounds, maxIterations);

  const at = marginal.conditional(minimum.x);
  const sensitivity = marginal.sensitivity(at);
  const interior = interiorOf(minimum.x, bounds);
  const curvature = factorCurvature(minimum, interior);
  const standardError = (slopes: Float64Array): number | null => {
    if (curvature.undetermined.length > 0) return null;
    const throughEffects = pick(slopes, inner);
    const throughTheta = outer.map((i, k) => slopes[i]! + dot(throughEffects, sensitivity[k]!));
    return Math.sqrt(dot(throughEffects, at.mode.solve(throughEffects.slice())) + inverseForm(curvature, throughTheta));
  };
  const atBound = (i: number): boolean => outer.includes(i) && !interior.includes(outer.indexOf(i));
  const described = describePoint(compiled, at.x, { standardError, atBound });
  return {
    ...described,
    x: at.x,
    objective: at.value,
    components: { ...described.components, laplace: at.value - compiled.value(at.x) },
    verdict: judgeEffects(judge(minimum, bounds, names), compiled.free, at.x, inner),
  };
}
