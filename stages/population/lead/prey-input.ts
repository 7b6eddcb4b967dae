import { DataError } from "../../../src/ecology/data-error.ts";
import type { PreyIndex } from "../../../src/ecology/population/lead/data.ts";
import { type BiomassIndex, type SeriesName, surveySeries } from "../../../src/ecology/surveys/indices.ts";

/** The prey by year, from a user's own index or from one series of the surveys. */
export function preyFrom(
  { prey, indices }: { prey?: readonly PreyIndex[]; indices?: readonly BiomassIndex[] },
  sardine: SeriesName | null | undefined,
): Map<number, number> | undefined {
  if (prey && indices) throw new DataError("Connect prey or indices, and not both: the model has one prey series.");
  if (prey) return new Map(prey.flatMap(({ year, index }) => (index === null ? [] : [[year, index]])));
  if (!indices) return undefined;
  if (sardine) return surveySeries(indices, sardine);
  throw new DataError("To take the prey from indices, name its series in the setting sardine of populationData.");
}
