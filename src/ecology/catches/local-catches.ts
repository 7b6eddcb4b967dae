import { sameName } from "../colony.ts";
import type { RegressionData, RegressionPlan } from "./regressions.ts";

/** A catch near a colony, beside a survey that a model B uses for that year. */
export interface LocalCatch {
  colony: string;
  species: string;
  radiusNmi: number;
  year: number;
  catchTonnes: number;
  survey: string;
  /** The years by which the survey precedes the catch. */
  lag: number;
  biomassTonnes: number;
}

/** The pairs of Figures 2.4 to 2.6 of Robinson (2013). Where they rise together, a regression cannot tell them apart. */
export function localCatches(
  { catches, indices }: Pick<RegressionData, "catches" | "indices">,
  { regions }: Pick<RegressionPlan, "regions">,
): LocalCatch[] {
  return Object.values(regions).flatMap(({ colonies, species: wanted, surveys }) =>
    colonies.flatMap((colony) =>
      surveys.flatMap(({ survey, region, lag }) =>
        catches.flatMap(({ year, colony: spelt, radiusNmi, species, tonnes }) => {
          if (tonnes === null || !sameName(spelt, colony) || !wanted.includes(species)) return [];
          return indices
            .filter(
              (it) => it.year === year - lag && it.survey === survey && it.region === region && it.species === species,
            )
            .map((it) => ({
              colony,
              species,
              radiusNmi,
              year,
              catchTonnes: tonnes,
              survey,
              lag,
              biomassTonnes: it.tonnes,
            }));
        }),
      ),
    ),
  );
}
