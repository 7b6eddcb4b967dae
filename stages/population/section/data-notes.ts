import type { MoultSeries } from "../../../src/ecology/moult/series.ts";
import { type BiomassIndex, surveySeries } from "../../../src/ecology/surveys/indices.ts";
import type { EncounterHistories } from "../../../src/ecology/tags/histories.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { quoted, whole } from "../../report/wording.ts";
import type { NamedFit } from "./fits.ts";

interface Data {
  series?: MoultSeries;
  histories?: EncounterHistories;
  indices?: BiomassIndex[];
}

/** The data that the fits do not use, or use on another scale. */
export function dataNotes(fits: readonly NamedFit[], { series, histories, indices }: Data): string[] {
  if (fits.length === 0) return [];
  const lastYear = Math.max(...fits.map(({ value }) => value.annual.at(-1)!.year));
  const seasons = series?.seasons.map(({ season }) => season).filter((season) => season > lastYear) ?? [];
  const occasions = histories?.occasions.filter((year) => year > lastYear + 1) ?? [];
  const rescaled = fits.flatMap(({ title, value: { data } }) => {
    const maximum = indices && Math.max(...surveySeries(indices, data.sardine).values());
    if (maximum === undefined || maximum === data.indexScale) return [];
    return (
      `The sardine index is rescaled to the series' maximum of ${whole(maximum)} t. The fit ${quoted(title)} keeps its own ` +
      `scale of ${whole(data.indexScale)} t, so its γ and δ are not comparable with those of a fit on the new scale.`
    );
  });
  return [
    seasons.length > 0 &&
      `The moult counts of ${listYears(seasons)} are in none of these fits, which end in ${lastYear}.`,
    occasions.length > 0 && `The tag occasions of ${listYears(occasions)} are beyond the fits, and are left out.`,
    ...rescaled,
  ].filter((note) => note !== false);
}
