import { add, log, mul, neg, softplus, sub, wall } from "../../../numerics/autodiff/scalar.ts";
import type { Parameter } from "../../../numerics/model/model.ts";
import { type Coordinates, inverseSoftplus, unbounded } from "./coordinates.ts";

/**
 * The posterior of ln I is a long plateau, where immigrants are too few to matter, and then a narrow peak. A coordinate
 * that is logarithmic below `scale` birds and linear above gives the two about the same width.
 */
export function immigrationCoordinates({ name, start, lower, upper }: Parameter, scale: number): Coordinates {
  const coordinate = `${name}_coordinate`;
  const inside = Math.min(Math.max(Math.exp(start), scale), Math.exp(upper) / 2 + Math.exp(lower) / 2);
  return {
    replaces: [name],
    parameters: [unbounded(coordinate, inverseSoftplus(Math.max(inside - Math.exp(lower), scale / 1e3) / scale))],
    resolve(value) {
      const z = value(coordinate);
      const logBirds = log(add(Math.exp(lower), mul(scale, softplus(z))));
      return { values: { [name]: logBirds }, cost: add(logBirds, softplus(neg(z)), wall(sub(upper, logBirds))) };
    },
  };
}
