/** On average a bin holds this many values, or more if there would be too many bins to stay in the processor's cache. */
const VALUES_PER_BIN = 8;
const MOST_BINS = 4096;

/**
 * Gives the k-th smallest value, from 0. The values are counted into bins of equal width, and only a bin that is asked
 * about is sorted. That takes a fraction of the time of selection, whose comparisons the processor cannot predict.
 */
export function orderStatistics(values: Float64Array): (k: number) => number {
  const n = values.length;
  let [least, most, numbers] = [Infinity, -Infinity, 0];
  for (let i = 0; i < n; i++) {
    const value = values[i]!;
    if (value < least) least = value;
    if (value > most) most = value;
    if (!Number.isNaN(value)) numbers++;
  }
  if (n === 0 || numbers < n) throw new RangeError("Quantiles need numbers, and no NaN.");
  if (least === most) return () => least;

  const counts = new Int32Array(Math.min(MOST_BINS, Math.ceil(n / VALUES_PER_BIN)));
  const binOf = new Uint16Array(n);
  const scale = (counts.length - 1) / (most - least);
  if (scale > 0 && scale < Infinity) for (let i = 0; i < n; i++) binOf[i] = (values[i]! - least) * scale;
  for (let i = 0; i < n; i++) counts[binOf[i]!]!++;

  let [sorted, before] = [new Float64Array(0), 0];
  return (k) => {
    if (k < before || k >= before + sorted.length) {
      let bin = 0;
      for (before = 0; before + counts[bin]! <= k; bin++) before += counts[bin]!;
      sorted = new Float64Array(counts[bin] ?? 0);
      for (let i = 0, found = 0; found < sorted.length; i++) if (binOf[i] === bin) sorted[found++] = values[i]!;
      sorted.sort();
    }
    return sorted[k - before]!;
  };
}
