// A year's rates from the parameters. Fits, projections and simulations all use these.
import { add, exp, log, logistic, mul, type Scalar, sqrt, square, sub } from "../../../numerics/autodiff/scalar.ts";
import type { Lookup } from "../../../numerics/model/model.ts";
import { scarcity } from "../mortality.ts";
import type { Assumptions } from "./parameters.ts";

/** f(B): the median mortality above the least. In a fit with no prey, B is null and f is constant. */
export function preyMortality(prey: Scalar | null, value: Lookup, { mortalityCurve }: Assumptions): Scalar {
  const alpha = value("alpha");
  if (prey === null) return alpha;
  if (mortalityCurve === "logistic") return add(alpha, mul(sub(value("beta"), alpha), scarcity(prey, value)));
  return mul(alpha, exp(mul(sub(log(value("beta")), log(alpha)), log(prey), -1 / Math.LN10)));
}

/** H, from the logit of its share of the most possible. */
export const reproductionAt = (logit: Scalar, { mostReproduction }: Assumptions): Scalar =>
  mul(mostReproduction, logistic(logit));

/** The mean and sd of ln B, given last year's if there is one: a stationary AR(1). */
export function preyForecast(lastLog: Scalar | undefined, value: Lookup): { mean: Scalar; sd: Scalar } {
  const [usual, rho, sigma] = [log(value("prey_median")), value("rho_prey"), value("sigma_prey")];
  if (lastLog === undefined) return { mean: usual, sd: sigma };
  return { mean: add(usual, mul(rho, sub(lastLog, usual))), sd: mul(sigma, sqrt(sub(1, square(rho)))) };
}

/** ln of the pairs that a count would show, before the share's drift. Breeders must live until they lay. */
export const logPairs = (mature: Scalar, mortality: Scalar, value: Lookup, { layingMonth }: Assumptions): Scalar =>
  sub(log(mul(value("share"), mature)), mul(layingMonth / 12, mortality));
