import { NewtonStepper } from "./newton-step.ts";
import type { Bounds, Expansion, Objective } from "./objective.ts";

export interface Minimum extends Expansion {
  iterations: number;
}

export interface MinimiseOptions extends Bounds {
  start: Float64Array;
  maxIterations?: number;
  /** Begin with plain Newton steps. */
  nearMinimum?: boolean;
  /** For an objective that is noisier than its own rounding. */
  smallestDecrease?: number;
}

const LEAST_DAMPING = 1e-12;
const MOST_DAMPING = 1e12;
/**
 * Nearer to a bound than this many standard errors, by the largest curvature met, is on it. A variance that goes to zero
 * has no slope there, so it never quite arrives.
 */
const BOUND_GAP = 1e-7;
/** The scale of a coordinate with no curvature, as a share of its squared relative slope, which has the same units. */
const LEAST_SCALE = 1e-8;

/**
 * Minimises within bounds by Newton's method with Levenberg-Marquardt damping, scaled by the largest curvature met in
 * each coordinate (Moré 1978). It returns the best point that it reached: `judge` says whether that is a minimum.
 */
export function minimise(objective: Objective, options: MinimiseOptions): Minimum {
  const { start, lower, upper, maxIterations = 500, nearMinimum = false, smallestDecrease = 0 } = options;
  const n = start.length;
  const at: Minimum = {
    // A caller may have moved the bounds past its start, as a profile does.
    x: Float64Array.from(start, (value, i) => Math.min(Math.max(value, lower[i]!), upper[i]!)),
    value: Number.NaN,
    gradient: new Float64Array(n),
    hessian: new Float64Array(n * n),
    iterations: 0,
  };
  const stepper = new NewtonStepper(options);
  const [curvature, scale] = [new Float64Array(n), new Float64Array(n)];
  const moveTo = (x: Float64Array): void => {
    for (let i = 0; i < n; i++) {
      const nearer = x[i]! - lower[i]! < upper[i]! - x[i]! ? lower[i]! : upper[i]!;
      const gap = Math.abs(x[i]! - nearer) * Math.sqrt(curvature[i]!);
      at.x[i] = gap < BOUND_GAP && curvature[i]! > 0 && isNoWorse(x, i, nearer) ? nearer : x[i]!;
    }
    at.value = objective.expand(at.x, at.gradient, at.hessian);
    for (let i = 0; i < n; i++) {
      const relativeSlope = at.gradient[i]! / Math.max(1, Math.abs(at.value));
      curvature[i] = Math.max(curvature[i]!, Math.abs(at.hessian[i * n + i]!));
      scale[i] = Math.max(curvature[i]!, LEAST_SCALE * relativeSlope * relativeSlope) || LEAST_SCALE;
    }
  };
  // A parameter that has had no effect so far may still have one at its bound.
  const isNoWorse = (x: Float64Array, i: number, bound: number): boolean =>
    x[i] === bound || objective.value(x.with(i, bound)) <= at.value + roundingError();
  const roundingError = (): number => Math.max(smallestDecrease, 1e-13 * Math.max(1, Math.abs(at.value)));

  let damping = nearMinimum ? LEAST_DAMPING : 1e-2;
  const descend = (from: number): boolean => {
    for (damping = from; damping < MOST_DAMPING; damping *= 4) {
      const predicted = stepper.propose(at, scale, damping);
      if (predicted >= 0 && predicted <= roundingError()) return false;
      if (!(predicted > 0)) continue;
      const agreement = (at.value - objective.value(stepper.trial)) / predicted;
      if (!(agreement > 1e-3 && Number.isFinite(agreement))) continue;
      if (agreement > 0.75) damping = Math.max(damping / 5, LEAST_DAMPING);
      else if (agreement < 0.25) damping *= 2;
      return true;
    }
    return false;
  };
  const leaveSaddle = (): boolean => {
    for (const trial of stepper.escapes(at)) {
      if (objective.value(trial) < at.value - 100 * roundingError()) return true;
    }
    return false;
  };

  moveTo(at.x.slice());
  while (Number.isFinite(at.value) && at.iterations < maxIterations) {
    // Heavy damping can hide a slope, so a stall is confirmed with almost none.
    if (descend(damping) || descend(LEAST_DAMPING) || leaveSaddle()) {
      moveTo(stepper.trial);
      at.iterations++;
      continue;
    }
    // The last Newton step is too small for the value to register, but it still doubles the correct digits of x.
    const predicted = stepper.propose(at, scale, 0);
    const harmless = predicted <= roundingError() && objective.value(stepper.trial) <= at.value + roundingError();
    if (harmless) moveTo(stepper.trial);
    break;
  }
  return at;
}
