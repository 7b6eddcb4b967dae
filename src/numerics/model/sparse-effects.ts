import { once } from "../once.ts";
import { SparseFactor } from "../sparse/factor.ts";
import type { SparseSlopes, SummedModel } from "../terms/summed-model.ts";
import { type EffectsMode, INNER_DECREASE, type Integrand, pick } from "./laplace.ts";

export interface SparseMode extends EffectsMode {
  /** vᵀH⁻¹v, for slopes given by place among the random effects. */
  variance(slopes: SparseSlopes): number;
}

const MOST_STEPS = 200;
/** A variance in more effects than this is found by a solve, and not from the entries of the inverse. */
const MOST_PAIRED = 30;

/** H with each diagonal entry raised by as small a share of its size as makes it positive definite. */
function dampedFactor(model: SummedModel, hessian: Float64Array, slopes: Float64Array): SparseFactor | undefined {
  const { size, starts, order } = model.pattern;
  for (let damping = 1e-3; damping < 1e9; damping *= 8) {
    const damped = hessian.slice();
    for (let j = 0; j < size; j++)
      damped[starts[j]!]! += damping * (Math.abs(hessian[starts[j]!]!) || slopes[order[j]!]! ** 2 || 1);
    const factor = SparseFactor.of(model.pattern, damped);
    if (factor) return factor;
  }
  return undefined;
}

/** Newton's method with step halving. Returns the factor of H at the mode, if it finds one. */
function descend(model: SummedModel, x: Float64Array): { value: number; factor: SparseFactor } | undefined {
  const { inner } = model.roles;
  const gradient = new Float64Array(x.length);
  const trial = x.slice();
  let before = Number.POSITIVE_INFINITY;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const value = model.gradient(x, gradient);
    if (!Number.isFinite(value)) return undefined;
    const slopes = pick(gradient, inner);
    const exact = SparseFactor.of(model.pattern, model.innerHessian(x));
    const move = (exact ?? dampedFactor(model, model.innerHessian(x), slopes))?.solve(slopes.slice());
    if (!move) return undefined;
    let promised = 0;
    for (let j = 0; j < move.length; j++) promised += (move[j]! * slopes[j]!) / 2;
    // The determinant changes in proportion to the effects' error, so they are taken on until only rounding is left.
    if (exact && promised < INNER_DECREASE && (promised < 1e-20 || promised > before / 4))
      return { value, factor: exact };
    before = promised;

    const rounding = 1e-12 * Math.max(1, Math.abs(value));
    for (let length = 1; ; length /= 2) {
      if (!(length > 1e-15) || (!exact && promised < rounding)) return undefined;
      for (let j = 0; j < move.length; j++) trial[inner[j]!] = x[inner[j]!]! - length * move[j]!;
      if (exact && promised < 1e-6) break;
      const fall = value - model.value(trial);
      if (Number.isFinite(fall) && fall > 1e-3 * length * promised - rounding) break;
    }
    x.set(trial);
  }
  return undefined;
}

/** For any number of random effects, so long as each is linked to few others. */
export function sparseEffects(model: SummedModel): Integrand<SparseMode> {
  const { inner, outer } = model.roles;
  const { pattern } = model;

  function findMode(x: Float64Array): SparseMode {
    const { value = Number.NaN, factor } = descend(model, x) ?? {};
    const outerRows = once(() => model.outerRows(x));
    const inverse = once(() => factor?.selectedInverse() ?? new Float64Array(pattern.rows.length).fill(Number.NaN));
    const solve = (b: Float64Array): Float64Array => factor?.solve(b) ?? b.fill(Number.NaN);
    const bySolving = (slopes: SparseSlopes): number => {
      const vector = new Float64Array(inner.length);
      for (const [j, slope] of slopes) vector[j] = slope;
      solve(vector);
      return slopes.reduce((total, [j, slope]) => total + slope * vector[j]!, 0);
    };
    return {
      value: value + (factor?.halfLogDeterminant ?? 0) - (inner.length / 2) * Math.log(2 * Math.PI),
      solve,
      outerRows,
      cross: (k) => pick(outerRows()[k]!, inner),
      determinantSlopes: () => model.determinantSlopes(x, inverse()),
      variance(slopes) {
        if (slopes.length > MOST_PAIRED) return bySolving(slopes);
        let total = 0;
        for (const [j, first] of slopes) {
          for (const [k, second] of slopes) {
            const entry = pattern.entry(j, k);
            if (entry < 0) return bySolving(slopes);
            total += first * second * inverse()[entry]!;
          }
        }
        return total;
      },
    };
  }
  return { outer, inner, findMode, value: (x) => model.value(x), gradient: (x, into) => model.gradient(x, into) };
}
