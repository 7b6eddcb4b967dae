// Numbers and labels as the report writes them. No locale enters.
import type { Diagnosis } from "../../src/ecology/population/diagnostics/refit.ts";
import { NO_FISHING } from "../../src/ecology/projections/harvest-rule.ts";
import type { Projection } from "../../src/ecology/projections/projection.ts";
import type { Labelled, NamedFit, NamedPosterior } from "./assessment.ts";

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

export const capitalised = (name: string): string =>
  spaced(name).replace(/(?<=^| )\p{Ll}/gu, (letter) => letter.toUpperCase());
export const quoted = (name: string): string => `“${name}”`;
export const withInterval = (value: number, lower: number, upper: number, decimals: number): string =>
  `${fixed(value, decimals)} (${fixed(lower, decimals)} to ${fixed(upper, decimals)})`;

export const MOULTERS = "Adult females moulting";
export const JUVENILES = "Juvenile share of moulters";
export const SURVIVAL = "Adult survival, per year";
export const CHICKS = "Chicks per pair";
export const ruleLabel = (rule: string): string => (rule === NO_FISHING ? "no fishing" : rule);
export const sardineAsIn = (distribution: string): string => `Sardine as in ${distribution}`;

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
    const names = [...new Set(fits.filter((fit) => cautionsOf(fit).includes(caution)).map(({ name }) => quoted(name)))];
    return names.length > 0 ? [`${caution}: ${inWords(names)}`] : [];
  });
}

export function diagnosticCautions({ simulated, value }: Labelled<Diagnosis<unknown>>): string[] {
  return cautionsOf({ simulated, converged: value.baseConverged });
}

export function fitCautions(fits: readonly (NamedFit | NamedPosterior)[]): string[] {
  const converged = ({ value }: NamedFit | NamedPosterior): boolean =>
    "verdict" in value ? value.verdict.converged : value.faults.length === 0;
  return cautionsAmong(fits.map((fit) => ({ ...fit, converged: converged(fit) })));
}

export function projectionCautions(projections: readonly Projection[]): string[] {
  return cautionsAmong(
    projections.map(({ fit, origin, converged }) => ({ name: fit, simulated: origin === "simulated", converged })),
  );
}
