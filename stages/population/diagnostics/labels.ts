import type { PopulationFit } from "../../../src/ecology/population/fit.ts";
import type { Origin } from "../../../src/engine/origin.ts";
import type { CsvValue } from "../../../src/tables/write-csv.ts";

/** The last columns of a diagnostic's tables. It warns if the fit under test did not converge. */
export function labelsFor(
  { verdict }: PopulationFit,
  origin: Origin,
  warn: (message: string) => void,
): Record<string, () => CsvValue> {
  if (!verdict.converged) warn("This rests on a fit that did not converge.");
  return { base_converged: () => verdict.converged, origin: () => origin };
}
