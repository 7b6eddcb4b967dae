import { cholesky, solveLower, solveUpper, submatrix } from "../linear/cholesky.ts";
import { minimise } from "../optimise/minimise.ts";
import type { Objective } from "../optimise/objective.ts";
import type { CompiledModel } from "./compiled-model.ts";
import { type EffectsMode, INNER_DECREASE, type Integrand, pick } from "./laplace.ts";

/** For a few dozen random effects that are all linked, as the yearly deviations of a population's dynamics are. */
export function denseEffects(compiled: CompiledModel): Integrand {
  const positions = [...compiled.free.keys()];
  const outer = positions.filter((i) => !compiled.free[i]!.random);
  const inner = positions.filter((i) => compiled.free[i]!.random);
  const [n, m] = [positions.length, inner.length];

  function findMode(x: Float64Array): EffectsMode {
    const rows = new Float64Array(n * n);
    const slopes = new Float64Array(n);
    const place = (u: Float64Array): Float64Array => {
      for (let j = 0; j < m; j++) x[inner[j]!] = u[j]!;
      return x;
    };
    const problem: Objective = {
      value: (u) => compiled.value(place(u)),
      expand(u, gradient, hessian) {
        const value = compiled.gradient(place(u), slopes);
        compiled.hessianRows(x, inner, rows);
        submatrix(rows, n, inner, hessian);
        for (let j = 0; j < m; j++) gradient[j] = slopes[inner[j]!]!;
        return value;
      },
    };
    const unbounded = (sign: number): Float64Array => new Float64Array(m).fill(sign * Number.POSITIVE_INFINITY);
    const mode = minimise(problem, {
      start: pick(x, inner),
      lower: unbounded(-1),
      upper: unbounded(1),
      nearMinimum: true,
    });
    place(mode.x);

    const factor = mode.hessian;
    let value = cholesky(factor, m) === m ? mode.value - (m / 2) * Math.log(2 * Math.PI) : Number.NaN;
    for (let j = 0; j < m; j++) value += Math.log(factor[j * m + j]!);
    solveLower(factor, m, mode.gradient);
    if (!(Math.hypot(...mode.gradient) ** 2 < 2 * INNER_DECREASE)) value = Number.NaN;

    return {
      value,
      solve(b) {
        solveLower(factor, m, b);
        solveUpper(factor, m, b);
        return b;
      },
      cross: (k) => new Float64Array(inner.map((j) => rows[j * n + outer[k]!]!)),
      outerRows() {
        compiled.hessianRows(x, outer, rows);
        return outer.map((i) => rows.subarray(i * n, (i + 1) * n));
      },
      // With H⁻¹ = Σ vvᵀ, the slopes of ln det H are those of Σ vᵀHv with each v held.
      determinantSlopes() {
        const directions = inner.map((_, k) => {
          const v = new Float64Array(m).fill(1, k, k + 1);
          solveUpper(factor, m, v);
          return v;
        });
        return compiled.curvatureSlopes(x, directions).map((slope) => slope / 2);
      },
    };
  }
  return { outer, inner, findMode, value: (x) => compiled.value(x), gradient: (x, into) => compiled.gradient(x, into) };
}
