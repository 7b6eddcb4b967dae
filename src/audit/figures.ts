// Headline numbers as text.

/** With these decimals, or more where the number is too small to keep its leading digits in them. */
export function figure(value: number, decimals = 2): string {
  if (Number.isNaN(value)) return "undefined";
  const digits = Math.min(3, Math.max(2, decimals));
  const size = Math.abs(value);
  // Digits beyond these are round-off.
  if (size >= 1e15) return Number(value.toPrecision(decimals + 1)).toExponential();
  if (size === 0 || size >= 10 ** (digits - 1 - decimals)) return (value || 0).toFixed(decimals);
  const rounded = Number(value.toPrecision(digits));
  if (size < 1e-4) return rounded.toExponential();
  return Number(rounded.toFixed(decimals)) === rounded ? rounded.toFixed(decimals) : String(rounded);
}

export const signed = (value: number, decimals: number): string => (value > 0 ? "+" : "") + figure(value, decimals);

/** The fewest decimals, from `least` up, at which two different numbers do not look the same. */
export function decimalsApart(a: number, b: number, least: number): number {
  let decimals = least;
  while (a !== b && decimals < 12 && figure(a, decimals) === figure(b, decimals) && !Number.isNaN(a)) decimals++;
  return decimals;
}
