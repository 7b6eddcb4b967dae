import type { GlmResults } from "../../../src/ecology/catches/results.ts";
import type { BiomassIndex, SeriesName } from "../../../src/ecology/surveys/indices.ts";
import { keyed, optional } from "../../../src/engine/stage.ts";
import { groupBy } from "../../../src/numerics/group-by.ts";
import { type Block, figure } from "../../../src/report/blocks.ts";
import { amount, asShare, distinct, line, markedLines, points, seriesOf, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { capitalised, percent, whole } from "../../report/wording.ts";

function biomassFigure(indices: readonly BiomassIndex[]): Block[] {
  const rows = indices.map(({ year, survey, region, species, tonnes, index }) => ({
    survey: `${capitalised(survey)} survey, ${region.replaceAll("-", " ")}`,
    species,
    year,
    million_tonnes: tonnes / 1e6,
    index,
  }));
  const [tonnes, species] = [amount("million_tonnes", "Million tonnes"), seriesOf(rows, "species")];
  const layers = markedLines(year, tonnes, tonnes, species, 24);
  return figure({
    id: "biomass",
    ...plot(rows, layers, { wrap: ["survey", 2], height: 130, free: ["y"] }),
    caption:
      "Surveyed biomass, summed over the strata of each region. The panels have different scales. The models' index is a series over its own maximum.",
    alt: "Fish biomass by year for each survey, region and species.",
    from: ["indices"],
  });
}

/** The sardine that the model uses, as a share of a region that never holds fewer. */
function shareFigure(indices: readonly BiomassIndex[], series: SeriesName): Block[] {
  const surveyed = indices.filter((it) => it.survey === series.survey && it.species === series.species);
  const part = new Map(surveyed.filter((it) => it.region === series.region).map((it) => [it.year, it.tonnes]));
  const wider = groupBy(surveyed, ({ region }) => region).find(
    (rows) => rows[0]!.region !== series.region && rows.every((it) => it.tonnes >= (part.get(it.year) ?? 0)),
  );
  if (!wider) return [];
  const rows = wider.flatMap(({ year, tonnes }) => (part.has(year) ? [{ year, share: part.get(year)! / tonnes }] : []));
  const share = amount("share", `Share in “${series.region}”`, { ...asShare, axis: { format: "%" } });
  return figure({
    id: "western-share",
    ...plot(rows, [line(year, share), points(year, share)], { height: 150 }),
    caption: `The ${series.species} of region “${series.region}” in the ${capitalised(series.survey)} survey, as a share of those of region “${wider[0]!.region}”.`,
    alt: "The share of the surveyed sardine that lay within the penguins' region, by year.",
    from: ["indices"],
  });
}

function catchFigures({ localCatches }: GlmResults): Block[] {
  const radii = distinct(localCatches, "radiusNmi").sort((a, b) => a - b);
  const within = (radius: number): string => `${radius} nautical miles`;
  return groupBy(localCatches, ({ species }) => species).flatMap((catches, i) => {
    const { species } = catches[0]!;
    const rows = catches.map(({ colony, survey, lag, radiusNmi, year, biomassTonnes, catchTonnes }) => ({
      colony,
      survey: capitalised(survey) + (lag === 0 ? ", same year" : lag === 1 ? ", year before" : `, ${lag} years before`),
      within: within(radiusNmi),
      year,
      biomass_million_tonnes: biomassTonnes / 1e6,
      catch_thousand_tonnes: catchTonnes / 1e3,
    }));
    const layer = points(
      amount("biomass_million_tonnes", `${capitalised(species)} surveyed (million t)`, { axis: { tickCount: 4 } }),
      amount("catch_thousand_tonnes", "Catch (1,000 t)", { axis: { tickCount: 4 } }),
      { field: "within", values: radii.map(within), title: "Caught within" },
      { size: 24, filled: false, strokeWidth: 1.1 },
    );
    return figure({
      id: `catch-against-biomass-${i + 1}`,
      ...plot(rows, [layer], { row: "colony", column: "survey", height: 100, free: ["x", "y"] }),
      caption: `Each year's catch of ${species} near each colony, against its region's surveyed biomass. Each panel has its own scales. Where the two rise together, a regression can hardly tell their effects apart.`,
      alt: `Local catches of ${species} against surveyed biomass, for each colony and survey.`,
      from: ["glms"],
    });
  });
}

/** The last survey of one series, beside its highest. */
function course(indices: readonly BiomassIndex[], { survey, region, species }: SeriesName): string {
  const series = indices
    .filter((it) => it.survey === survey && it.region === region && it.species === species)
    .toSorted((a, b) => a.year - b.year);
  const last = series.at(-1);
  if (!last) return "";
  const peak = series.reduce((most, it) => (it.tonnes > most.tonnes ? it : most));
  const tonnes = (it: BiomassIndex): string => `${whole(Number(it.tonnes.toPrecision(3)))} t`;
  const found = `The ${capitalised(survey)} survey of ${last.year} found ${tonnes(last)} of ${species} in the region “${region}”`;
  if (peak === last || peak.tonnes === 0) return `${found}, and no survey has found more.`;
  return `${found}. That is ${percent(last.tonnes / peak.tonnes)} of the most that it has found there, ${tonnes(peak)} in ${peak.year}.`;
}

export const surveySection = defineSection({
  name: "section-surveys",
  about: "Writes the report's section on the fish surveys, and on the catches near each colony.",
  inputs: {
    indices: optional(kinds.biomassIndices),
    glms: optional(kinds.glms),
    // Either of these says which of the surveyed series the penguins depend on.
    futures: optional(kinds.sardineFutures),
    fits: optional(keyed(kinds.populationFit)),
  },
  write({ inputs: { indices, glms, futures, fits = {} } }) {
    const series = futures?.series ?? Object.values(fits)[0]?.data.sardine;
    const leading = series ?? indices?.[0];
    return {
      title: "Fish surveys and catches",
      finding: indices && leading && { text: course(indices, leading), from: ["indices"] },
      blocks: [indices && [biomassFigure(indices), series && shareFigure(indices, series)], glms && catchFigures(glms)],
    };
  },
});
