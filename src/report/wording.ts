// Numbers and labels as the report writes them. No locale enters.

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

export const percent = (share: number): string => `${fixed(100 * share, 0)}%`;
export const spaced = (name: string): string => name.replaceAll("_", " ");

export function inWords(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : (items[0] ?? "");
}

export const simulatedCaution = ({ simulated }: { simulated: boolean }): string[] => (simulated ? [SIMULATED] : []);

export interface FitStanding {
  name: string;
  simulated: boolean;
  converged: boolean;
}

export function cautionsOf({ simulated, converged }: Omit<FitStanding, "name">): string[] {
  return [...simulatedCaution({ simulated }), ...(converged ? [] : [NOT_CONVERGED])];
}

/** For something that shows several fits: each caution, with the fits that it applies to. */
export function cautionsAmong(fits: readonly FitStanding[]): string[] {
  return [SIMULATED, NOT_CONVERGED].flatMap((caution) => {
    const names = [...new Set(fits.filter((fit) => cautionsOf(fit).includes(caution)).map(({ name }) => `“${name}”`))];
    return names.length > 0 ? [`${caution}: ${inWords(names)}`] : [];
  });
}
