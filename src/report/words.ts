// Numbers and lists as a report writes them. No locale enters.
export const SIMULATED = "Rests on simulated input";
export const NOT_CONVERGED = "The fit did not converge";

export function fixed(value: number | null, decimals: number): string {
  if (value === null || !Number.isFinite(value)) return "–";
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
}

export function whole(value: number): string {
  return fixed(value, 0).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** To three significant digits, unless `decimals` is given. Four digits get no comma, since they may be a year. */
export function numberText(value: number, decimals?: number): string {
  const size = Math.abs(value);
  if (size === Number.POSITIVE_INFINITY) return value < 0 ? "−∞" : "∞";
  if (decimals === undefined && size > 0 && size < 1e-4) return value.toExponential(2).replaceAll("-", "−");
  const places = decimals ?? (size > 0 ? Math.max(0, 2 - Number(size.toExponential(2).split("e")[1])) : 0);
  return places === 0 && size >= 10_000 ? whole(value) : fixed(value, places);
}

export const percent = (share: number): string => `${fixed(100 * share, 0)}%`;
export const spaced = (name: string): string => name.replaceAll("_", " ");
export const capitalised = (name: string): string =>
  spaced(name).replace(/(?<=^| )\p{Ll}/gu, (letter) => letter.toUpperCase());
export const quoted = (name: string): string => `“${name}”`;
export const withInterval = (value: number, lower: number, upper: number, decimals: number): string =>
  `${fixed(value, decimals)} (${fixed(lower, decimals)} to ${fixed(upper, decimals)})`;

export function inWords(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : (items[0] ?? "");
}

/** "1 stage", "1,200 stages". */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${whole(count)} ${count === 1 ? one : many}`;

export interface Standing {
  simulated: boolean;
  converged: boolean;
}

export function cautionsOf({ simulated, converged }: Standing): string[] {
  return [...(simulated ? [SIMULATED] : []), ...(converged ? [] : [NOT_CONVERGED])];
}

/** For something that shows several fits: each caution, with the fits that it applies to unless that is all of them. */
export function cautionsAmong(fits: readonly (Standing & { name: string })[]): string[] {
  return [SIMULATED, NOT_CONVERGED].flatMap((caution) => {
    const affected = fits.filter((fit) => cautionsOf(fit).includes(caution));
    if (affected.length === 0) return [];
    const names = [...new Set(affected.map(({ name }) => quoted(name)))];
    return [affected.length === fits.length && caution === SIMULATED ? caution : `${caution}: ${inWords(names)}`];
  });
}
