import { z } from "zod";
import { compareHarvests, type HarvestOutcome } from "../../src/ecology/eggs/harvest.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { distinctList, name } from "../settings.ts";
import type { Row } from "../tidy.ts";
import { bySampler, quarterShares, rateStep, samplerTable } from "./by-sampler.ts";

const quarter = z.int().min(1).max(4);
const first = z
  .strictObject({ quarter, rest: quarter })
  .refine((it) => it.quarter !== it.rest, "name two different quarters");
const season = z
  .strictObject({ name, shares: quarterShares.optional(), first: first.optional() })
  .refine((it) => !it.shares !== !it.first, "give either shares or first");

function outcomeRow({ rate, taken, shares, birds, pairs }: HarvestOutcome, years: number): Row {
  return {
    rate,
    rate_taken: taken.value,
    ...Object.fromEntries(shares.map(({ value }, i) => [`share_q${i + 1}`, value])),
    years,
    birds_ratio: birds.value,
    birds_mcse: birds.mcse,
    pairs_ratio: pairs.value,
    pairs_mcse: pairs.mcse,
  };
}

export const eggHarvests = defineBranchingStage({
  name: "egg-harvests",
  about: "Compares seasons for one rate of egg harvest, and searches for a rate that leaves the colony no smaller.",
  inputs: { sets: kinds.parameterSets },
  settings: z.strictObject({
    years: z.int().min(2).max(500).describe("The years of harvesting."),
    rate: z.number().gt(0).max(1).describe("The share of eggs taken when seasons are compared."),
    seasons: distinctList(season, (it) => it.name)
      .min(1)
      .describe(
        "Each season gives the share taken in each quarter, or a first quarter and the one that supplies the rest.",
      ),
    sustainable: z
      .strictObject({ shares: quarterShares, step: rateStep })
      .describe("The quarterly shares of the search for a sustainable rate, and the step by which it raises the rate."),
  }),
  output: kinds.eggHarvests,
  split: ({ inputs: { sets }, settings }) => ({ shared: settings, items: bySampler(sets) }),
  branch: ({ item, shared }) => compareHarvests(item, shared),
  gather({ branches, origin }) {
    const value = branches.map((branch) => branch.value);
    const table = samplerTable(value, { origin });
    const files = {
      "seasons.csv": table(({ seasons, years }) =>
        seasons.map((it) => ({ season: it.season, ...outcomeRow(it, years) })),
      ),
      "sustainable.csv": table(({ search, sustainableRate, years }) =>
        search.map((it) => ({ ...outcomeRow(it, years), sustainable: it.rate <= sustainableRate })),
      ),
    };
    const rates = value.map((it) => `${it.sustainableRate} (${it.sampler})`);
    return { value, files, summary: `sustainable rate ${rates.join(", ")}` };
  },
});
