import { z } from "zod";
import { reconstruct, sizes } from "../../src/ecology/eggs/reconstruction.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { name, positive, year } from "../settings.ts";
import { bySampler, quarterShares, rateStep, samplerTable, summaryRows } from "./by-sampler.ts";

const harvests = z
  .strictObject({
    largestByDecade: z.array(z.number().min(0)).min(2).optional(),
    line: z.strictObject({ first: positive, fallPerDecade: positive }).optional(),
    standIn: z.strictObject({ firstPairs: positive, lastPairs: positive }).optional(),
  })
  .refine((it) => Object.values(it).filter(Boolean).length === 1, "give one of largestByDecade, line and standIn");

const decadesIn = ({ firstYear, lastYear }: { firstYear: number; lastYear: number }): number =>
  Math.floor((lastYear - firstYear) / 10) + 1;

const settings = z
  .strictObject({
    colony: name.describe("The colony's name, for tables and figures."),
    firstYear: year.describe("The first year of harvests."),
    lastYear: year.describe("The last year of harvests."),
    shares: quarterShares.describe("The share of the harvest that is taken in each quarter of the year."),
    step: rateStep.describe("The step by which the search raises the rate of harvest."),
    harvests: harvests.describe(
      "The eggs taken: the largest harvest of each decade, a falling line, or a stand-in worked from numbers of pairs.",
    ),
    censuses: z
      .array(z.strictObject({ year, birds: positive }))
      .default([])
      .describe("Counts of birds to show beside the reconstruction."),
  })
  .refine((it) => it.lastYear - it.firstYear >= 10, "lastYear must be at least ten years after firstYear")
  .refine(
    (it) => it.censuses.every((census) => it.firstYear <= census.year && census.year <= it.lastYear),
    "each census must be from firstYear to lastYear",
  )
  .refine(
    (it) => (it.harvests.largestByDecade?.length ?? decadesIn(it)) === decadesIn(it),
    "largestByDecade needs one value for each decade from firstYear to lastYear",
  );

export const reconstruction = defineBranchingStage({
  name: "reconstruction",
  about: "Reconstructs a colony's past size from the fall in its egg harvests.",
  inputs: { sets: kinds.parameterSets },
  settings,
  output: kinds.reconstruction,
  split: ({ inputs: { sets }, settings: { colony: _colony, censuses, ...choices } }) => ({
    shared: { ...choices, alsoYears: censuses.map((it) => it.year) },
    items: bySampler(sets),
  }),
  branch: ({ item, shared }) => reconstruct(item, shared),
  gather({ settings: { colony, firstYear, lastYear, harvests, censuses }, branches, origin }) {
    const results = branches.map((branch) => branch.value);
    const table = samplerTable(results, { stand_in: harvests.standIn !== undefined, origin });
    const files = {
      "harvests.csv": table(({ line, shortOfTarget }) => [
        { first_harvest: line.first, fall_per_decade: line.fallPerDecade, share_short_of_target: shortOfTarget.value },
      ]),
      "summary.csv": table(({ ofNaturalProduction, ofAllEggs, summaries }) =>
        [
          { quantity: "harvest_of_natural_production", year: null, summary: ofNaturalProduction },
          { quantity: "harvest_of_all_eggs", year: null, summary: ofAllEggs },
          ...summaries.flatMap((it) => sizes.map((quantity) => ({ quantity, year: it.year, summary: it[quantity] }))),
        ].flatMap(({ summary, ...labels }) => summaryRows(summary).map((row) => ({ ...labels, ...row }))),
      ),
      "annual.csv": table(({ annual }) =>
        annual.flatMap((it) => sizes.map((quantity) => ({ quantity, year: it.year, ...it[quantity] }))),
      ),
    };
    return {
      value: { colony, firstYear, lastYear, harvests, censuses, bySampler: results },
      files,
      summary: `${colony}, ${firstYear}-${lastYear}${harvests.standIn ? ", on a STAND-IN for the harvests" : ""}`,
    };
  },
});
