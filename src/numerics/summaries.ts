import { orderStatistics } from "./order-statistics.ts";

export function total(values: Iterable<number>): number {
  let result = 0;
  for (const value of values) result += value;
  return result;
}

export function mean(values: readonly number[] | Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i]!;
  return sum / values.length;
}

/** With divisor n − 1. */
export function standardDeviation(values: readonly number[] | Float64Array): number {
  const centre = mean(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i]! - centre) * (values[i]! - centre);
  return Math.sqrt(squares / (values.length - 1));
}

type OneForEach<P> = { -readonly [K in keyof P]: number };

/** Definition 7 of Hyndman and Fan (1996), R's default. NaN is refused, since ordering would hide it. */
export function quantiles<const P extends readonly number[]>(
  values: ArrayLike<number>,
  probabilities: P,
): OneForEach<P> {
  const ranked = orderStatistics(values instanceof Float64Array ? values : new Float64Array(values));
  return probabilities.map((probability) => {
    const position = probability * (values.length - 1);
    const below = ranked(Math.floor(position));
    const above = ranked(Math.ceil(position));
    return below === above ? below : below + (position % 1) * (above - below);
  }) as OneForEach<P>;
}

export function median(values: ArrayLike<number>): number {
  return quantiles(values, [0.5])[0];
}

/** The whole numbers from `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}
