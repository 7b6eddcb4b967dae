import { z } from "zod";
import { compareOilings, type OilingYear } from "../../src/ecology/eggs/oiling.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import { randomStream } from "../../src/numerics/random.ts";
import * as kinds from "../kinds.ts";
import { distinctList, name, positive, share } from "../settings.ts";
import type { Row } from "../tidy.ts";
import { bySampler, samplerTable } from "./by-sampler.ts";

const NO_OIL = "no oil";

const event = z.strictObject({
  /** Counted from the start of the run, which is year 0. */
  years: z
    .strictObject({ from: z.int().min(0), to: z.int() })
    .refine(({ from, to }) => from <= to, "from must not be after to"),
  oiled: share,
  returned: share.default(0).describe("The share of oiled birds that come back."),
  clutchesLost: z.number().min(0).default(0).describe("The clutches lost for each oiled bird, its own included."),
  searchLoss: share.default(0).describe("The share of all clutches that searches destroy."),
});

const scenario = z.strictObject({
  name: name.refine((it) => it !== NO_OIL, "this is the name of the baseline. Choose another"),
  events: z
    .array(event)
    .min(1)
    .refine(
      (all) =>
        all.every((a, i) => all.slice(0, i).every((b) => a.years.to < b.years.from || b.years.to < a.years.from)),
      "two events share a year. State that year once, with their joint effect",
    ),
});

const settings = z
  .strictObject({
    initialBirds: positive.describe(
      "The birds aged one or more at the start. The results count those aged two or more.",
    ),
    years: z.int().min(1).max(500).describe("The years to project."),
    runs: z.int().min(1).max(1e5).describe("The number of simulated futures."),
    scenarios: distinctList(scenario, (it) => it.name)
      .min(1)
      .describe("Each scenario has a name and its spills. Their years count from 0."),
    comparedWith: name
      .optional()
      .describe("A scenario to compare the others with, to find the year in which their numbers cross."),
    draws: z
      .enum(["separate", "whole-sets"])
      .default("separate")
      .describe("Whether each year's parameters come from separate sets or from one whole set."),
    searchLossCuts: z
      .enum(["eggs", "fledglings", "harvest"])
      .default("eggs")
      .describe("What is reduced by the clutches that searches for oiled birds destroy."),
    returnedEscapeMortality: z
      .boolean()
      .default(false)
      .describe("Whether birds that return after cleaning escape that year's natural mortality."),
  })
  .superRefine(({ years, scenarios, comparedWith }, context) => {
    for (const [i, { events }] of scenarios.entries()) {
      if (events.every((it) => it.years.from < years)) continue;
      const message = `an event starts after the run's last step. Count its years from 0, up to ${years - 1}`;
      context.addIssue({ code: "custom", path: ["scenarios", i], message });
    }
    if (comparedWith === undefined || scenarios.some((it) => it.name === comparedWith)) return;
    context.addIssue({ code: "custom", path: ["comparedWith"], message: "name one of the scenarios" });
  });

function yearRow({ year, birds, birdsSd, ratio, ratioSd }: OilingYear): Row {
  return { year, birds, birds_sd: birdsSd, ratio: ratio.value, ratio_sd: ratioSd, mcse: ratio.mcse };
}

export const oiling = defineBranchingStage({
  name: "oiling",
  about: "Projects a colony under each scenario of oil spills, beside the same colony with no oil.",
  inputs: { sets: kinds.parameterSets },
  settings,
  output: kinds.oiling,
  split: ({ inputs: { sets }, settings }) => ({ shared: settings, items: bySampler(sets) }),
  branch: ({ item, shared, seed }) => compareOilings(item, shared, randomStream(seed)),
  gather({ settings: { scenarios: given, runs }, branches, origin }) {
    const value = branches.map((branch) => branch.value);
    const table = samplerTable(value, { origin });
    const files = {
      "scenarios.csv": table(({ scenarios, comparedWith }) =>
        scenarios.map(({ name, annual, crossing }) => ({
          scenario: name,
          ...yearRow(annual.at(-1)!),
          compared_with: comparedWith,
          crossing_year: crossing?.value,
        })),
      ),
      "annual.csv": table(({ unoiled, scenarios }) =>
        [{ name: NO_OIL, annual: unoiled }, ...scenarios].flatMap(({ name, annual }) =>
          annual.map((it) => ({ scenario: name, ...yearRow(it) })),
        ),
      ),
    };
    return { value, files, summary: `${given.length} scenarios, ${runs} runs` };
  },
});
