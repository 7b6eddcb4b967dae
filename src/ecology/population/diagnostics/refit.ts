import { DataError } from "../../data-error.ts";
import type { PopulationFit } from "../fit.ts";

/** One of many fits. `fault` says why it is unusable, and is empty if it converged. */
export interface Refit {
  fit: PopulationFit | null;
  fault: string;
}

/** Data that cannot be fitted, or a fit that does not converge, is named and does not sink the others. */
export function attempt(fitting: () => PopulationFit): Refit {
  try {
    const fit = fitting();
    return { fit, fault: fit.verdict.converged ? "" : `it did not converge (${fit.verdict.reason})` };
  } catch (error) {
    if (error instanceof DataError) return { fit: null, fault: error.message.replace(/\.$/, "") };
    throw error;
  }
}

/** What a diagnostic found, and whether the fit that it examined had converged. */
export interface Diagnosis<T> {
  findings: T;
  baseConverged: boolean;
}

export function diagnosis<T>({ verdict }: PopulationFit, findings: T): Diagnosis<T> {
  return { findings, baseConverged: verdict.converged };
}
