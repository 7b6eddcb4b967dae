// A year's excess mortality m = f·exp(X), in terms of the coordinate z that is sampled:
//     ln m = ln(SCALE·softplus z) − TAIL·σ_y·softplus(−z)
// So m is linear in z where the counts and tags pin it down. Near zero only its prior speaks, and there ln m is linear
// in z with a slope that follows σ_y, which equation 4.9 lets grow without limit. Only the speed of sampling depends
// on the two constants.
import {
  add,
  div,
  exp,
  log,
  logistic,
  mul,
  neg,
  type Scalar,
  softplus,
  sub,
} from "../../../numerics/autodiff/scalar.ts";
import type { Lookup, Parameter } from "../../../numerics/model/model.ts";
import type { FittedYear, PopulationFit } from "../fit.ts";
import { inverseSoftplus, unbounded } from "./coordinates.ts";

const SCALE = 0.04;
const TAIL = 0.2;

export interface Excess {
  m: Scalar;
  logM: Scalar;
  /** −ln of the slope of ln m in its coordinate. */
  cost: Scalar;
}

export function excessParameter({ year, mortality }: FittedYear, { structure }: PopulationFit): Parameter {
  return unbounded(`excess_${year}`, inverseSoftplus((mortality - structure.leastMortality) / SCALE));
}

/** `sd` need only be near σ_y, and must not depend on any year's coordinate. */
export function excessOf({ year }: FittedYear, sd: Scalar, value: Lookup): Excess {
  const z = value(`excess_${year}`);
  const [above, slope] = [softplus(z), logistic(z)];
  const logM = sub(log(mul(SCALE, above)), mul(TAIL, sd, softplus(neg(z))));
  return { m: exp(logM), logM, cost: neg(log(add(div(slope, above), mul(TAIL, sd, sub(1, slope))))) };
}
