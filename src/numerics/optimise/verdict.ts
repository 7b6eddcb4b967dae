import { cholesky, solveLower, submatrix } from "../linear/cholesky.ts";
import { type Bounds, type Expansion, unheld } from "./objective.ts";

export interface Verdict {
  converged: boolean;
  /** Why not, as a clause; empty for a fit that converged. */
  reason: string;
  /** The largest absolute slope among the parameters that no bound holds. */
  maxGradient: number;
}

/** A Newton step may promise no more than this. In a log-likelihood it is a move of 0.0015 standard errors. */
const REMAINING_DECREASE = 1e-6;
/** A parameter with less than this share of its curvature left, given the others, is not determined. */
const SMALLEST_PIVOT = 1e-11;

export interface Curvature {
  /** The coordinates in which the Hessian is positive definite, and its Cholesky factor there. */
  determined: number[];
  factor: Float64Array;
  undetermined: number[];
}

export function factorCurvature({ x, hessian }: Expansion, among: readonly number[]): Curvature {
  const determined = [...among];
  const undetermined: number[] = [];
  for (;;) {
    const factor = submatrix(hessian, x.length, determined);
    const completed = cholesky(factor, determined.length, SMALLEST_PIVOT);
    if (completed === determined.length) return { determined, factor, undetermined };
    undetermined.push(...determined.splice(completed, 1));
  }
}

/** vᵀH⁻¹v over the determined coordinates. */
export function inverseForm({ determined, factor }: Curvature, vector: ArrayLike<number>): number {
  const solved = new Float64Array(determined.length);
  for (let k = 0; k < solved.length; k++) solved[k] = vector[determined[k]!]!;
  solveLower(factor, determined.length, solved);
  let total = 0;
  for (let k = 0; k < solved.length; k++) total += solved[k]! * solved[k]!;
  return total;
}

/** Tests the point itself, not the optimiser's reason for stopping. The test does not depend on the parameters' units. */
export function judge(at: Expansion, bounds: Bounds, names: readonly string[]): Verdict {
  const moving = unheld(at, bounds);
  const maxGradient = Math.max(0, ...moving.map((i) => Math.abs(at.gradient[i]!)));
  const verdict = (reason: string): Verdict => ({ converged: reason === "", reason, maxGradient });
  if (!Number.isFinite(at.value) || !Number.isFinite(maxGradient)) {
    return verdict("the objective or its slope is not finite");
  }
  const curvature = factorCurvature(at, moving);
  const remaining = inverseForm(curvature, at.gradient) / 2;
  if (!(remaining <= REMAINING_DECREASE)) {
    return verdict(`the objective could still fall by about ${remaining.toPrecision(2)}`);
  }
  if (curvature.undetermined.length === 0) return verdict("");
  const undetermined = curvature.undetermined.map((i) => names[i]).join(", ");
  return verdict(`the Hessian is not positive definite, so the data do not determine ${undetermined}`);
}
