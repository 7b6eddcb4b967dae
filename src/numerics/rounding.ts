// Random draws need few digits, since their Monte Carlo error is in the second or third. Only values whose spread is known
// to be a fair share of their size may be rounded, so a user's own model keeps every digit.

/** About seven digits, which the store keeps in less than half the space. */
export function inSinglePrecision(values: Float64Array): Float64Array {
  return new Float64Array(new Float32Array(values));
}

/** Exact, so that dividing by one of them gives the double that is nearest to a short decimal. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Rounded so that it prints in at most so many significant digits. */
export function toDigits(value: number, digits: number): number {
  const size = Math.abs(value);
  let places = 0;
  while (size * POWERS_OF_TEN[places]! < POWERS_OF_TEN[digits - 1]!) places++;
  const scale = POWERS_OF_TEN[places];
  return scale && size < POWERS_OF_TEN[digits]! ? Math.round(value * scale) / scale : +value.toPrecision(digits);
}

/** Far finer than any draw's Monte Carlo error, and a third of the size of all seventeen. */
const WRITTEN_DIGITS = 6;

/** Draws as their table gives them. They are summarised in this form too, so that R finds the very same summary. */
export function asWritten(draws: Float64Array): Float64Array {
  const written = new Float64Array(draws.length);
  for (let i = 0; i < draws.length; i++) written[i] = toDigits(draws[i]!, WRITTEN_DIGITS);
  return written;
}
