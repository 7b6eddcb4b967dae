import { groupBy } from "../../../src/ecology/group-by.ts";
import { type Block, figure } from "../../../src/report/blocks.ts";
import { amount, asShare, distinct, line, markedLines, points, seriesOf, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import type { Assessment, Section } from "../../report/assessment.ts";
import { capitalised, simulatedCaution } from "../../report/wording.ts";

function biomassFigure({ indices }: Assessment): Block[] {
  if (!indices) return [];
  const rows = indices.value.map(({ year, survey, region, species, tonnes, index }) => ({
    survey: `${capitalised(survey)} survey, ${region}`,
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
    cautions: simulatedCaution(indices),
    caption:
      "Surveyed biomass, summed over the strata of each region. The panels have different scales. The models' index is a series over its own maximum.",
    alt: "Fish biomass by year for each survey, region and species.",
    from: ["indices"],
  });
}

/** The sardine that the model uses, as a share of a region that never holds fewer. */
function shareFigure({ indices, fits, futures }: Assessment): Block[] {
  const series = futures?.value.series ?? fits[0]?.value.data.sardine;
  if (!indices || !series) return [];
  const surveyed = indices.value.filter((it) => it.survey === series.survey && it.species === series.species);
  const part = new Map(surveyed.filter((it) => it.region === series.region).map((it) => [it.year, it.tonnes]));
  const whole = groupBy(surveyed, ({ region }) => region).find(
    (rows) => rows[0]!.region !== series.region && rows.every((it) => it.tonnes >= (part.get(it.year) ?? 0)),
  );
  if (!whole) return [];
  const rows = whole.flatMap(({ year, tonnes }) => (part.has(year) ? [{ year, share: part.get(year)! / tonnes }] : []));
  const share = amount("share", `Share in “${series.region}”`, { ...asShare, axis: { format: "%" } });
  return figure({
    id: "western-share",
    ...plot(rows, [line(year, share), points(year, share)], { height: 150 }),
    cautions: simulatedCaution(indices),
    caption: `The ${series.species} of region “${series.region}” in the ${capitalised(series.survey)} survey, as a share of those of region “${whole[0]!.region}”.`,
    alt: "The share of the surveyed sardine that lay within the penguins' region, by year.",
    from: ["indices"],
  });
}

function catchFigures({ glms }: Assessment): Block[] {
  if (!glms) return [];
  const { localCatches } = glms.value;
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
      cautions: simulatedCaution(glms),
      caption: `Each year's catch of ${species} near each colony, against its region's surveyed biomass. Each panel has its own scales. Where the two rise together, a regression can hardly tell their effects apart.`,
      alt: `Local catches of ${species} against surveyed biomass, for each colony and survey.`,
      from: ["glms"],
    });
  });
}

export function fishSection(assessment: Assessment): Section {
  const blocks = [biomassFigure, shareFigure, catchFigures].flatMap((part) => part(assessment));
  return { id: "fish", title: "Surveys and catches", blocks };
}
