import { z } from "zod";
import { nameKey } from "../../src/ecology/colony.ts";
import { censusesOf, censusTitle, listNames } from "../../src/ecology/trends/census.ts";
import { fitTrend } from "../../src/ecology/trends/fit-trend.ts";
import { categoryNames, generationsOf } from "../../src/ecology/trends/red-list.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import { nestCounts } from "../population/kinds.ts";
import { distinctList, name, positive } from "../settings.ts";
import * as kinds from "./kinds.ts";
import { trendTables } from "./trend-tables.ts";

const colonyList = distinctList(name, nameKey).min(1);

/** The total of some colonies must not pass for that of them all. */
const nameOfTotal = (given: { name?: string; colonies?: string[] }): string =>
  given.name ?? (given.colonies ? listNames(given.colonies) : "All colonies");

const settings = z
  .strictObject({
    generation: z.number().min(1).max(100).describe("The length of one generation, in years."),
    name: name
      .optional()
      .describe("What the results call the total: by default All colonies, or the ones that were chosen."),
    unit: name.default("breeding pairs").describe("What was counted, in the plural, for labels."),
    colonies: colonyList.optional().describe("The colonies to use; without it, all that have counts."),
    regions: distinctList(
      z.strictObject({
        name: name.describe("The region's name."),
        colonies: colonyList.describe("The colonies in the region."),
      }),
      (region) => nameKey(region.name),
    )
      .default([])
      .describe("Groups of colonies, each of which gets a fit of its own."),
    ahead: distinctList(z.int().min(1), String)
      .default([])
      .describe("Further windows for all the colonies, each ending this many years after the last count."),
    countSd: z
      .number()
      .min(0)
      .max(2)
      .default(0.15)
      .describe("The least error of a count, as a standard deviation of its logarithm; the rest is estimated."),
    zero: positive.default(0.1).describe("What a count of 0 is read as, in the unit of the counts."),
    draws: z.int().min(200).max(100_000).default(10_000).describe("How many independent draws each fit makes."),
  })
  .refine((it) => it.regions.every((region) => nameKey(region.name) !== nameKey(nameOfTotal(it))), {
    path: ["regions"],
    error: "a region must not have the name of all the colonies together",
  })
  .refine((it) => it.ahead.every((years) => years <= generationsOf(it.generation).three - 2), {
    path: ["ahead"],
    error: "a window must hold three years of counts, so it can end at most three generations less two years ahead",
  });

/** Each fit is a branch. */
export const trends = defineBranchingStage({
  name: "trends",
  about: "Estimates the trend of every colony's counts, and the change over three generations that the Red List uses.",
  inputs: { counts: nestCounts },
  settings,
  output: kinds.trends,
  split({ inputs, settings, warn }) {
    const { generation, countSd, draws } = settings;
    const counts = inputs.counts.flatMap(({ year, colony, pairs }) =>
      pairs === null ? [] : [{ year, colony, count: pairs }],
    );
    const items = censusesOf(counts, { ...settings, name: nameOfTotal(settings) }, warn).map((census, i) => ({
      key: censusTitle(census),
      item: { census, byColony: i === 0 },
    }));
    return { shared: { generation, countSd, draws }, items };
  },
  branch: ({ shared, item: { census, byColony }, seed, warn }) => fitTrend(census, { ...shared, seed, byColony }, warn),
  gather({ settings: { generation, unit }, branches, origin }) {
    const value = { generation, unit, fits: branches.map((branch) => branch.value) };
    const { change, from, to, category } = value.fits[0]!;
    const summary = `${change.estimate.toFixed(1)}% from ${from} to ${to}, ${categoryNames[category]}`;
    return { value, files: trendTables(value, origin), summary };
  },
});
