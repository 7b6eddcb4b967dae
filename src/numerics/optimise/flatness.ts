// Where the objective only levels off, as it does for separated data, the slope and the Hessian both vanish and the
// point passes for a minimum. Stepping out to each side shows that it is not one.
import { solveLower, solveUpper } from "../linear/cholesky.ts";
import type { Bounds, Expansion, Objective } from "./objective.ts";
import type { Curvature } from "./verdict.ts";

/** In standard errors. This near, any true minimum is close to a parabola. */
const REACH = 0.01;
/** A rise that is this many times more or less than the parabola's shows that the standard error means nothing. */
const TOLERANCE = 100;

export interface FlatnessOptions extends Bounds {
  names: readonly string[];
  /** Differences in the objective below this may be rounding. */
  noise: number;
  /** Whether the Hessian comes from differences, whose error can hide a ridge. */
  differenced: boolean;
}

/** Why the point is no minimum after all, as a clause; empty if it is one. */
export function flatness(
  objective: Pick<Objective, "value">,
  at: Expansion,
  { determined, factor }: Curvature,
  { lower, upper, names, noise, differenced }: FlatnessOptions,
): string {
  const m = determined.length;
  for (const [k, i] of determined.entries()) {
    // One parameter moves by a standard error, and the others follow to their best values.
    const direction = new Float64Array(m).fill(1, k, k + 1);
    solveLower(factor, m, direction);
    solveUpper(factor, m, direction);
    const se = Math.sqrt(direction[k]!);
    const sides = [1, -1].map((sign) => {
      const slope = (l: number): number => (sign * direction[l]!) / se;
      const room = (j: number, l: number): number => ((slope(l) > 0 ? upper[j]! : lower[j]!) - at.x[j]!) / slope(l);
      const reach = determined.reduce(
        (least, j, l) => (slope(l) === 0 ? least : Math.min(least, 0.99 * room(j, l))),
        REACH,
      );
      const x = at.x.slice();
      for (const [l, j] of determined.entries()) x[j]! += reach * slope(l);
      const [rise, expected] = [objective.value(x) - at.value, (reach * reach) / 2];
      return {
        level: rise <= expected / TOLERANCE + noise,
        telling: expected > TOLERANCE * noise && reach > REACH / 2,
        steep: !(rise <= TOLERANCE * (expected + noise)),
      };
    });
    const level = sides.findIndex(({ level, telling }, side) => level && (telling || sides[1 - side]!.steep));
    if (level >= 0) {
      return (
        `the fit gets no worse as ${names[i]} ${level === 0 ? "rises" : "falls"} further, so the data give it no estimate ` +
        "(as with separated data, a group with no counts, or a variance of zero)"
      );
    }
    // A straight step leaves a curved ridge on both sides. Along a straight ridge it is level as far as the bounds.
    if (differenced && (sides.every(({ steep }) => steep) || sides.every(({ level }) => level)))
      return `the data do not determine ${names[i]}, which lies on a ridge`;
  }
  return "";
}
