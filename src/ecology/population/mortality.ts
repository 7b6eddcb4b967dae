// Adult mortality is M = Mmin + f(B)·exp(X), where B is the sardine index and X is normal with sd σ_y.
import {
  add,
  div,
  exp,
  expm1,
  log,
  logistic,
  mul,
  positivePart,
  type Scalar,
  sqrt,
  square,
  sub,
} from "../../numerics/autodiff/scalar.ts";
import type { Lookup } from "../../numerics/model/model.ts";

/** The forms of f(B), each with its parameters. */
export const curveParameters = {
  logistic: ["alpha", "beta", "gamma", "delta"],
  constant: ["alpha"],
  "two-lines": ["alpha", "beta", "b_star"],
  "inverse-power": ["u", "v"],
} as const;

export interface MortalityForm {
  /** Mmin. */
  leastMortality: number;
  mortalityCurve: keyof typeof curveParameters;
  /** n and M*min of equation 4.12. The likelihood rises with n without limit, so it is not estimated. */
  inversePower: { exponent: number; floor: number };
  /** Equation 4.9 as printed, or the same sd of mortality at every biomass, which is what its text describes. */
  mortalitySpread: "printed" | "constant";
}

/** The weight of β against α in the logistic curve. */
export function scarcity(index: Scalar, value: Lookup): Scalar {
  return logistic(div(sub(value("gamma"), index), value("delta")));
}

/** Equations 4.12 and 4.13, through U = f(1) and V = f(0.1) − f(1). */
function inversePowerCurve(index: Scalar, value: Lookup, { exponent, floor }: MortalityForm["inversePower"]): Scalar {
  const baseAt = (f: Scalar): Scalar => exp(div(log(sub(f, floor)), -exponent));
  const [plenty, scarce] = [baseAt(value("u")), baseAt(add(value("u"), value("v")))];
  const base = add(scarce, mul(sub(plenty, scarce), div(sub(index, 0.1), 0.9)));
  // A steep curve has a pole below B = 0.1. A projection that goes past it meets certain death, not NaN.
  return add(floor, exp(mul(-exponent, log(add(1e-3, positivePart(sub(base, 1e-3)))))));
}

/** f(B). */
export function sardineMortality(index: Scalar, value: Lookup, form: MortalityForm): Scalar {
  switch (form.mortalityCurve) {
    case "logistic": // Equation 4.15
      return add(value("alpha"), mul(sub(value("beta"), value("alpha")), scarcity(index, value)));
    case "constant":
      return value("alpha");
    case "two-lines": // Equation 4.14
      return add(value("alpha"), mul(value("beta"), positivePart(sub(1, div(index, value("b_star"))))));
    case "inverse-power":
      return inversePowerCurve(index, value, form.inversePower);
  }
}

/** σ_y. With constant spread it solves f²·exp(σ_y²)·(exp(σ_y²) − 1) = σ̃², the variance of f·exp(X). */
export function effectSd(f: Scalar, sigmaTilde: Scalar, { mortalitySpread }: MortalityForm): Scalar {
  const ratio = square(div(sigmaTilde, f));
  return sqrt(mortalitySpread === "printed" ? expm1(ratio) : log(div(add(1, sqrt(add(1, mul(4, ratio)))), 2)));
}

export function naturalMortality(
  f: Scalar,
  effect: Scalar,
  { leastMortality }: Pick<MortalityForm, "leastMortality">,
): Scalar {
  return add(leastMortality, mul(f, exp(effect)));
}
