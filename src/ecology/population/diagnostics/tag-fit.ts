import { asNumber } from "../../../numerics/autodiff/scalar.ts";
import { total } from "../../../numerics/summaries.ts";
import { expectedAlive } from "../../tags/cjs.ts";
import { type PopulationFit, tagRatesAt } from "../fit.ts";
import type { FitSettings } from "../mode.ts";

export interface CohortFit {
  releaseYear: number;
  released: number;
  sightings: { year: number; observed: number; expected: number }[];
}

export interface TagFit {
  transients: boolean;
  /** Why it is unusable; empty if it converged. */
  fault: string;
  objective: number | null;
  estimated: number | null;
  cohorts: CohortFit[];
}

export function withoutTransients(settings: FitSettings): FitSettings {
  const others = Object.entries(settings.fixed).filter(([name]) => !name.startsWith("transience"));
  return { ...settings, fixed: { ...Object.fromEntries(others), transience: 0 } };
}

/** For the birds first released in each year, the numbers seen and expected in each later year (Figures 4.4 and 4.5). */
export function cohortFits(fit: PopulationFit): CohortFit[] {
  const { tags } = fit.data;
  const rates = tagRatesAt(fit);
  if (!tags || !rates) return [];
  return expectedAlive(tags, rates)
    .map((alive, i) => ({
      releaseYear: tags.firstYear + i,
      released: total(tags.firstReleases[i]!),
      sightings: alive
        .map((birds, j) => ({
          year: tags.firstYear + j + 1,
          observed: tags.cohortSightings[i]![j]!,
          expected: asNumber(birds) * asNumber(rates.resighting[j]!),
        }))
        .slice(i),
    }))
    .filter(({ released }) => released > 0);
}
