// Numbers and labels as the report writes them. No locale enters.
import type { Diagnosis } from "../../src/ecology/population/diagnostics/refit.ts";
import { NO_FISHING } from "../../src/ecology/projections/harvest-rule.ts";
import type { Projection } from "../../src/ecology/projections/projection.ts";
import { cautionsAmong, cautionsOf, SIMULATED } from "../../src/report/words.ts";
import type { Labelled, NamedFit, NamedPosterior } from "./assessment.ts";

export * from "../../src/report/words.ts";

export const MOULTERS = "Adult females moulting";
export const JUVENILES = "Juvenile share of moulters";
export const SURVIVAL = "Adult survival, per year";
export const CHICKS = "Chicks per pair";
export const ruleLabel = (rule: string): string => (rule === NO_FISHING ? "no fishing" : rule);
export const sardineAsIn = (distribution: string): string => `Sardine as in ${distribution}`;

export const simulatedCaution = ({ simulated }: { simulated: boolean }): string[] => (simulated ? [SIMULATED] : []);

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
