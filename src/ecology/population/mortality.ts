// Adult mortality is M = Mmin + f(B)·exp(X), where B is the sardine index and X is normal with sd σ_y.
import { add, div, exp, expm1, logistic, mul, type Scalar, sqrt, square, sub } from "../../numerics/autodiff/scalar.ts";
import type { Lookup } from "../../numerics/model/model.ts";

export interface MortalityForm {
  /** Mmin. */
  leastMortality: number;
}

/** f(B), equation 4.15: it falls from β to α as the index passes γ, over a width δ. */
export function sardineMortality(index: Scalar, value: Lookup): Scalar {
  const scarcity = logistic(div(sub(value("gamma"), index), value("delta")));
  return add(value("alpha"), mul(sub(value("beta"), value("alpha")), scarcity));
}

/** σ_y, equation 4.9 as printed. */
export function effectSd(f: Scalar, sigmaTilde: Scalar): Scalar {
  return sqrt(expm1(square(div(sigmaTilde, f))));
}

export function naturalMortality(f: Scalar, effect: Scalar, { leastMortality }: MortalityForm): Scalar {
  return add(leastMortality, mul(f, exp(effect)));
}
