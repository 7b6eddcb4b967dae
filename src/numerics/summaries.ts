export function total(values: Iterable<number>): number {
  let result = 0;
  for (const value of values) result += value;
  return result;
}

export function mean(values: readonly number[] | Float64Array): number {
  return total(values) / values.length;
}

/** With divisor n − 1. */
export function standardDeviation(values: readonly number[] | Float64Array): number {
  const centre = mean(values);
  return Math.sqrt(total(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

/** Definition 7 of Hyndman and Fan (1996), R's default. NaN is refused, since sorting would hide it in a tail. */
export function quantiles(values: ArrayLike<number>, probabilities: readonly number[]): number[] {
  const sorted = new Float64Array(values).sort();
  if (sorted.length === 0 || Number.isNaN(sorted.at(-1))) throw new RangeError("Quantiles need numbers, and no NaN.");
  return probabilities.map((probability) => {
    const position = probability * (sorted.length - 1);
    const below = sorted[Math.floor(position)]!;
    const above = sorted[Math.ceil(position)]!;
    return below === above ? below : below + (position % 1) * (above - below);
  });
}

export function median(values: ArrayLike<number>): number {
  return quantiles(values, [0.5])[0]!;
}

/** The whole numbers from `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}
