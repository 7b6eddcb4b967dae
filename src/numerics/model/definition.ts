import { isList, isScalar, notANumber } from "../autodiff/arguments.ts";
import type { Scalar } from "../autodiff/scalar.ts";
import { listed } from "./listed.ts";
import type { Evaluation, Lookup, Model, Parameter } from "./model.ts";

type OneOrEach = number | ArrayLike<number>;

/** One parameter or, with `length` or `labels`, a vector of them. A bound that is left out is infinite. */
export interface ParameterDefinition extends Pick<Parameter, "name" | "fixed" | "random"> {
  start: OneOrEach;
  lower?: OneOrEach;
  upper?: OneOrEach;
  /** The elements are named `name[1]`, `name[2]` and so on, as in R. */
  length?: number;
  /** The elements are named `name[label]`. */
  labels?: readonly (string | number)[];
}

export interface ModelDefinition {
  parameters: readonly ParameterDefinition[];
  controls?: Readonly<Record<string, number>>;
  evaluate(
    value: Lookup,
    vector: (name: string) => readonly Scalar[],
  ): {
    components: Record<string, Scalar>;
    /** A list is reported as `name[1]`, `name[2]` and so on. */
    derived?: Record<string, Scalar | readonly Scalar[]>;
  };
}

/** The most parameters in a model, random effects included. */
const MOST_PARAMETERS = 2_000_000;

function elementsOf(definition: ParameterDefinition): Parameter[] {
  const { name, labels, length = labels?.length, fixed, random } = definition;
  if (typeof name !== "string" || name === "") throw new TypeError("Every parameter needs a name.");
  if (length !== undefined && !(Number.isInteger(length) && length >= 0 && length === (labels?.length ?? length)))
    throw new RangeError(`The length of ${name} must be a whole number, and the same as that of its labels.`);
  if (length !== undefined && length > MOST_PARAMETERS)
    throw new RangeError(`${name} has ${length} elements, but a model may have ${MOST_PARAMETERS} parameters at most.`);
  for (const [field, value] of Object.entries({ fixed, random })) {
    if (typeof value === "string")
      throw new TypeError(
        `The setting ${field} of ${name} is the text "${value}". Write true or false, without quotes.`,
      );
  }
  const pick = (field: "start" | "lower" | "upper", i: number, usual?: number): number => {
    const given = definition[field] ?? usual;
    if (isList(given) && given.length !== length)
      throw new RangeError(
        `The ${field} of ${name} has ${given.length} values, but its length is ${length ?? "not set"}.`,
      );
    const value = isList(given) ? given[i] : given;
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    if (value === undefined) throw new TypeError(`The parameter ${name} needs a ${field}.`);
    throw notANumber(`The ${field} of ${name}`, value);
  };
  const element = (i: number): Parameter => ({
    name: length === undefined ? name : `${name}[${labels?.[i] ?? i + 1}]`,
    start: pick("start", i),
    lower: pick("lower", i, Number.NEGATIVE_INFINITY),
    upper: pick("upper", i, Number.POSITIVE_INFINITY),
    fixed,
    random,
  });
  return length === undefined ? [element(0)] : Array.from({ length }, (_, i) => element(i));
}

/** A mistyped name would change the model without a word. It is no error, since a user may keep notes beside the rest. */
export function ignoredSettings(owner: string, given: readonly object[], known: readonly string[]): string[] {
  const unknown = new Set<string>();
  for (const settings of given) for (const key in settings) if (!known.includes(key)) unknown.add(key);
  if (unknown.size === 0) return [];
  return [
    `Ignored, because ${owner} has no such setting: ${listed([...unknown])}. Its settings are ${known.join(", ")}.`,
  ];
}

export const ignoredInParameters = ({ parameters }: ModelDefinition): string[] =>
  ignoredSettings("a parameter", parameters, [
    "name",
    "start",
    "lower",
    "upper",
    "fixed",
    "random",
    "length",
    "labels",
  ]);

function checkedEvaluation(given: ReturnType<ModelDefinition["evaluate"]>): Evaluation {
  const components = given?.components;
  if (typeof components !== "object" || isScalar(components) || Object.keys(components ?? {}).length === 0)
    throw new TypeError("evaluate must return { components: { name: … } }, which add up to a negative log density.");
  for (const [name, value] of Object.entries(components))
    if (!isScalar(value)) throw notANumber(`The component ${name}`, value);
  if (!given.derived) return { components };
  const derived: Record<string, Scalar> = {};
  for (const [name, value] of Object.entries(given.derived)) {
    if (!isList(value)) derived[name] = value;
    else for (let i = 0; i < value.length; i++) derived[`${name}[${i + 1}]`] = value[i]!;
  }
  for (const [name, value] of Object.entries(derived))
    if (!isScalar(value)) throw notANumber(`The derived quantity ${name}`, value);
  return { components, derived };
}

/** Checks a model as a user writes it, and gives each element of its vectors a parameter of its own. */
export function declareModel(definition: ModelDefinition): Model {
  if (!Array.isArray(definition?.parameters) || typeof definition.evaluate !== "function")
    throw new TypeError("A model needs a list of parameters and a function, evaluate.");
  const vectors = new Map<string, Parameter[]>();
  const parameters = definition.parameters.flatMap((parameter: ParameterDefinition) => {
    const elements = elementsOf(parameter);
    if (vectors.has(parameter.name)) throw new RangeError(`The model declares ${parameter.name} twice.`);
    if (elements[0]?.name !== parameter.name) vectors.set(parameter.name, elements);
    return elements;
  });
  return {
    parameters,
    controls: definition.controls,
    evaluate(lookup) {
      const value: Lookup = (name) => {
        if (vectors.has(name)) throw new TypeError(`${name} is a vector. Use vector("${name}") to get its elements.`);
        return lookup(name);
      };
      const made = new Map<string, readonly Scalar[]>();
      const vector = (name: string): readonly Scalar[] => {
        if (!vectors.has(name)) throw new RangeError(`The model declares no vector ${name}.`);
        if (!made.has(name)) made.set(name, Object.freeze(vectors.get(name)!.map((it) => lookup(it.name))));
        return made.get(name)!;
      };
      return checkedEvaluation(definition.evaluate(value, vector));
    },
  };
}
