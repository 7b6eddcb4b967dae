import { asNumber, type Scalar } from "../autodiff/scalar.ts";

/** The one declaration of a parameter, from which the optimiser and the result tables both work. */
export interface Parameter {
  name: string;
  /** The starting value or, for a fixed parameter, the value. */
  start: number;
  lower: number;
  upper: number;
  fixed?: boolean;
  /** A random effect: it has a distribution within the model. */
  random?: boolean;
}

/** Gives the current value of a parameter or a control, by name. */
export type Lookup = (name: string) => Scalar;

export interface Evaluation {
  /** The parts of the objective, a negative log density. They are summed. */
  components: Record<string, Scalar>;
  /** Quantities to report with standard errors. */
  derived?: Record<string, Scalar>;
}

export interface Model<E extends Evaluation = Evaluation> {
  parameters: readonly Parameter[];
  /** Numbers that can change between fits without compiling again, such as the weight of a penalty. */
  controls?: Readonly<Record<string, number>>;
  evaluate(value: Lookup): E;
}

/** Values for everything that the model names: those given, and otherwise its own. */
export function lookupIn(model: Model, given: ReadonlyMap<string, Scalar>): Lookup {
  const own = new Map(Object.entries(model.controls ?? {}));
  for (const { name, start, lower, upper, fixed } of model.parameters) {
    if (own.has(name)) throw new RangeError(`The model declares ${name} twice.`);
    if (!fixed && !(lower <= start && start <= upper && lower < upper)) {
      throw new RangeError(`${name} starts at ${start}, which is not within its bounds, ${lower} to ${upper}.`);
    }
    own.set(name, start);
  }
  return (name) => {
    const value = given.get(name) ?? own.get(name);
    if (value === undefined) throw new RangeError(`The model uses ${name}, which it does not declare.`);
    return value;
  };
}

export function asNumbers(scalars: Readonly<Record<string, Scalar>>): Record<string, number> {
  return Object.fromEntries(Object.entries(scalars).map(([name, scalar]) => [name, asNumber(scalar)]));
}
