import { add, exp, logistic, mul, neg, type Scalar, softplus, sub, sum } from "../autodiff/scalar.ts";
import { type Evaluation, lookupIn, type Model, type Parameter } from "../model/model.ts";

/** −ln p(1 − p) at p = logistic(z): what a density of p gains in its negative log when it is taken over z. */
export const logitCost = (z: Scalar): Scalar => sub(mul(2, softplus(z)), z);

/** A value in terms of an unbounded one, with −ln of the slope between them, less any constant. */
export function fromUnbounded(z: Scalar, { lower, upper }: Parameter): [value: Scalar, cost: Scalar] {
  if (Number.isFinite(upper - lower)) return [add(lower, mul(upper - lower, logistic(z))), logitCost(z)];
  if (Number.isFinite(lower)) return [add(lower, exp(z)), neg(z)];
  return Number.isFinite(upper) ? [sub(upper, exp(z)), neg(z)] : [z, 0];
}

type Limits = Pick<Parameter, "lower" | "upper">;

/** The inverse. A value on or near a bound is drawn in a little, which suits a parameter of about the size of 1. */
export function toUnbounded(value: number, { lower, upper }: Limits): number {
  if (Number.isFinite(upper - lower)) {
    const share = Math.min(Math.max((value - lower) / (upper - lower), 0.01), 0.99);
    return Math.log(share / (1 - share));
  }
  if (Number.isFinite(lower)) return Math.log(Math.max(value - lower, 0.01));
  return Number.isFinite(upper) ? Math.log(Math.max(upper - value, 0.01)) : value;
}

/** For a parameter in any units: only a value that is on a bound is drawn in. */
export function toUnboundedExactly(value: number, limits: Limits): number {
  const { lower, upper } = limits;
  if (!(lower < value && value < upper)) return toUnbounded(value, limits);
  const [above, below] = [Math.log(value - lower), Math.log(upper - value)];
  if (Number.isFinite(lower)) return Number.isFinite(upper) ? above - below : above;
  return Number.isFinite(upper) ? below : value;
}

/** The same posterior on all of ℝⁿ: each parameter's bounds become a flat prior, and `jacobian` a further component. */
export function unconstrain(model: Model, startOf: typeof toUnbounded = toUnbounded): Model {
  const free = model.parameters.filter(({ fixed }) => !fixed);
  const [lower, upper] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  return {
    parameters: free.map((parameter) => ({
      ...parameter,
      start: startOf(parameter.start, parameter),
      lower,
      upper,
    })),
    evaluate(value): Evaluation {
      const mapped = free.map((parameter) => fromUnbounded(value(parameter.name), parameter));
      const bounded = new Map(free.map(({ name }, i) => [name, mapped[i]![0]]));
      const { components, derived = Object.fromEntries(bounded) } = model.evaluate(lookupIn(model, bounded));
      // A model that transforms a parameter itself may well have a component of this name already.
      const jacobian = add(sum(mapped.map(([, cost]) => cost)), components.jacobian ?? 0);
      return { components: { ...components, jacobian }, derived };
    },
  };
}
