import { z } from "zod";
import { seasonLabel } from "../../src/ecology/moult/season.ts";
import { type MoultSeason, mergeSeries } from "../../src/ecology/moult/series.ts";
import { combineOrigins, type Origin } from "../../src/engine/origin.ts";
import { defineStage, optional } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { name } from "../settings.ts";

export const moultSeries = defineStage({
  name: "moult-series",
  about: "Joins one colony's listed moult totals and those fitted to its counts into one series.",
  inputs: { listed: optional(kinds.listedTotals), counted: optional(kinds.moultTotals) },
  settings: z.strictObject({
    colony: name.describe("The colony."),
    prefer: z
      .enum(["table", "counts"])
      .default("table")
      .describe("Which to use for a season that has both a listed total and counts."),
  }),
  output: kinds.moultSeries,
  run({ inputs: { listed = [], counted = [] }, settings, originOf, warn }) {
    const value = mergeSeries({ listed, counted }, settings, warn);
    const { seasons, colony } = value;
    const originOfRow = ({ source }: MoultSeason): Origin => originOf(source === "table" ? "listed" : "counted");
    const series = toCsv(seasons, {
      colony: () => colony,
      season: (row) => seasonLabel(row.season),
      year: (row) => row.season,
      n_counts: (row) => row.counts,
      adults: (row) => row.adults,
      adults_cv: (row) => row.adultsCv,
      juveniles: (row) => row.juveniles,
      juvenile_proportion: (row) => row.juvenileProportion,
      source: (row) => row.source,
      warning: (row) => row.doubts.join("; "),
      origin: originOfRow,
    });
    const fromCounts = seasons.filter(({ source }) => source === "counts").length;
    return {
      value,
      files: { "series.csv": series },
      origin: combineOrigins(seasons.map(originOfRow)),
      summary: `${seasons.length} seasons, ${fromCounts} from counts`,
    };
  },
});
