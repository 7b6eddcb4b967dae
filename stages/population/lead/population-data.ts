import { z } from "zod";
import { DataError } from "../../../src/ecology/data-error.ts";
import {
  assembleColony,
  type ColonyData,
  type ColonyYear,
  tagYears,
} from "../../../src/ecology/population/lead/data.ts";
import type { EncounterHistories } from "../../../src/ecology/tags/histories.ts";
import type { GroupedHistories } from "../../../src/ecology/tags/survival.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { defineStage, keyed, optional } from "../../../src/engine/stage.ts";
import { total } from "../../../src/numerics/summaries.ts";
import { toCsv } from "../../../src/tables/write-csv.ts";
import * as kinds from "../../kinds.ts";
import { name, positive, separateSpans, surveySeriesName, year } from "../../settings.ts";
import { preyFrom } from "./prey-input.ts";

const tagAssumptions = z.strictObject({
  overdispersion: positive.default(1).describe("The series' ĉ, by which its log-likelihood is divided."),
  transienceYears: separateSpans
    .default([])
    .describe("Spans of release years that each have their own share of transients; all other years share one."),
});

const settings = z.strictObject({
  colony: name.optional().describe("The colony to fit; it may be left out if the counts have only one."),
  sardine: surveySeriesName.optional().describe("The series of the input indices that is the prey."),
  preyScale: positive.optional().describe("The prey, in its own unit, that counts as 1; by default, its maximum."),
  firstYear: year.optional().describe("The first year of the model; by default, that of the first count."),
  lastYear: year.optional().describe("The last year of the model; by default, that of the last count."),
  holdBack: z.int().min(0).default(0).describe("The number of last years to leave out, so as to test a forecast."),
  tagSeries: z
    .record(z.string(), tagAssumptions)
    .default({})
    .describe("What is assumed of each tag series, by its name."),
});

function pooled(name: string, { occasions, groups }: GroupedHistories): EncounterHistories {
  if (occasions[0]! > 1) return { occasions, histories: groups.flatMap(({ histories }) => histories) };
  throw new DataError(`The occasions of the ${name} tags have no years. Give their reader the setting firstYear.`);
}

function summaryOf({ years, tags }: ColonyData): string {
  const count = (series: keyof ColonyYear, label: string): string[] => {
    const found = years.filter((it) => it[series] !== null).length;
    return found > 0 ? [`${found} ${label}`] : [];
  };
  const parts = [...count("moult", "moult"), ...count("pairs", "pairs"), ...count("prey", "prey")];
  return `${listYears(years.map((it) => it.year))}: ${[...parts, ...tags.map((it) => `${it.name} tags`)].join(", ")}`;
}

export const populationData = defineStage({
  name: "population-data",
  about: "Lines up by year the series that the population model is fitted to; any of them may be absent or have gaps.",
  inputs: {
    series: optional(kinds.moultSeries),
    pairs: optional(kinds.nestCounts),
    survival: optional(kinds.publishedSurvival),
    prey: optional(kinds.preyIndex),
    indices: optional(kinds.biomassIndices),
    spills: optional(kinds.oilSpills),
    tags: optional(keyed(kinds.tagHistories)),
    markFiles: optional(keyed(kinds.markHistories)),
  },
  settings,
  output: kinds.populationData,
  run({ inputs, settings, origin, warn }) {
    if (settings.sardine && !inputs.indices)
      throw new DataError("The setting sardine names a survey series, but no indices are connected. Connect them.");
    const tags: Record<string, EncounterHistories> = { ...inputs.tags };
    for (const [name, file] of Object.entries(inputs.markFiles ?? {})) {
      if (name in tags) throw new DataError(`Two tag series are both named "${name}". Rename one.`);
      tags[name] = pooled(name, file);
    }
    const value = assembleColony({ ...inputs, tags, prey: preyFrom(inputs, settings.sardine) }, settings, warn);
    const table = toCsv(value.years, {
      year: (row) => row.year,
      moulting_females: (row) => row.moult?.females,
      moult_cv: (row) => row.moult?.cv,
      juvenile_proportion: (row) => row.juvenileProportion,
      pairs: (row) => row.pairs,
      survival: (row) => row.survival?.value,
      survival_se: (row) => row.survival?.se,
      tag_series: (row) => value.tags.flatMap((it) => (tagYears(it).includes(row.year) ? it.name : [])).join(" "),
      prey: (row) => row.prey,
      prey_scale: () => value.preyScale,
      females_oiled: (row) => total(row.spills.map((spill) => spill.femalesKilled)),
      origin: () => origin,
    });
    return { value, files: { "data.csv": table }, summary: summaryOf(value) };
  },
});
