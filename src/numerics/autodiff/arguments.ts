// A config runs without a type check, so the functions that users call check what they are given.
import { Expression, type Scalar } from "./graph.ts";

export const isScalar = (value: unknown): value is Scalar => typeof value === "number" || value instanceof Expression;

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

/** Says what is wrong with something that should have been a number. */
export function notANumber(where: string, value: unknown): TypeError {
  if (value === undefined || value === null || Number.isNaN(value))
    return new TypeError(`${where} is missing (${value}). Leave out the rows that have no value.`);
  if (typeof value === "string")
    return new TypeError(`${where} is the text ${JSON.stringify(value)}. Read it as a number first.`);
  if (isList(value)) return new TypeError(`${where} is a list. Give one number at a time, or add them up with sum.`);
  return new TypeError(`${where} is of type ${typeof value}, where a number is needed.`);
}

export function checkedList(name: string, values: readonly Scalar[]): readonly Scalar[] {
  if (!isList(values)) throw new TypeError(`${name} needs a list of numbers.`);
  for (let i = 0; i < values.length; i++)
    if (!isScalar(values[i])) throw notANumber(`Value ${i + 1} given to ${name}`, values[i]);
  return values;
}

/** The same function, refusing anything but its named arguments. A name that ends in [] is that of a list. */
export function checked<A extends unknown[]>(
  name: string,
  names: readonly string[],
  calculate: (...given: A) => Scalar,
): (...given: A) => Scalar {
  const count = names.length;
  const lists = names.map((argument) => argument.endsWith("[]"));
  return (...given) => {
    // `map` and `reduce` add a position and the list itself.
    if (given.length !== count && !(given.length === count + 2 && isList(given[count + 1]))) {
      const takes = `${count} argument${count === 1 ? "" : "s"}`;
      throw new TypeError(`${name}(${names.join(", ")}) takes ${takes}, but was given ${given.length}.`);
    }
    for (let i = 0; i < count; i++) {
      if (lists[i]) checkedList(name, given[i] as Scalar[]);
      else if (!isScalar(given[i])) throw notANumber(`The argument ${names[i]} of ${name}`, given[i]);
    }
    return calculate(...given);
  };
}
