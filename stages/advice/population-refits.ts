import { z } from "zod";
import { DataError } from "../../src/ecology/data-error.ts";
import { lastYearOf } from "../../src/ecology/population/lead/fit.ts";
import type { ColonyProblem } from "../../src/ecology/population/lead/parameters.ts";
import { priorNames } from "../../src/ecology/population/lead/priors.ts";
import { projectFishing } from "../../src/ecology/projections/fishing.ts";
import { chosenRule, requireYear } from "../../src/ecology/projections/futures.ts";
import { NO_FISHING } from "../../src/ecology/projections/harvest-rule.ts";
import { onlyRule } from "../../src/ecology/projections/scenario.ts";
import { pairedRatio, summariseProjection } from "../../src/ecology/projections/statistics.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { sampler } from "../population/lead/fit-population.ts";
import { chainSettings, priorChanges, samplerFields } from "../population/lead/settings.ts";
import { filesOnly } from "../report/kinds.ts";
import { distinctList, horizon, name } from "../settings.ts";

const refitCase = z.strictObject({
  name: name.describe("The name of the case in the results."),
  priors: priorChanges.default({}).describe("The priors that differ from the fit's."),
  mortalityCurve: z.enum(["logistic", "power"]).optional().describe("Another curve of mortality against prey."),
  without: z
    .array(z.enum(["pairs", "survival"]))
    .default([])
    .describe("The series to leave out."),
});

function changed({ data, assumptions, priors }: ColonyProblem, change: z.output<typeof refitCase>): ColonyProblem {
  const blanks = Object.fromEntries(change.without.map((series) => [series, null]));
  const merged = priorNames.map((prior) => [prior, { ...priors[prior], ...change.priors[prior] }]);
  return {
    data: { ...data, years: data.years.map((year) => ({ ...year, ...blanks })) },
    assumptions: { ...assumptions, mortalityCurve: change.mortalityCurve ?? assumptions.mortalityCurve },
    priors: Object.fromEntries(merged),
  };
}

/** Each case is a branch. All are projected with the same random numbers. */
export const populationRefits = defineBranchingStage({
  name: "population-refits",
  about: "Samples the population model again under other assumptions, and gives the headline numbers of each.",
  inputs: { fit: kinds.populationPosterior, futures: kinds.sardineFutures },
  settings: samplerFields.extend({
    cases: distinctList(refitCase, (it) => it.name)
      .min(1)
      .describe("What to change, one case at a time."),
    horizon: horizon.default(10).describe("The years to project."),
    rule: name.optional().describe("The harvest rule to project; by default, the first."),
  }),
  output: filesOnly,
  split({ inputs: { fit, futures }, settings, seed }) {
    if (futures.doubt) throw new DataError(futures.doubt);
    const { horizon, chains, limits } = settings;
    requireYear(futures, lastYearOf(fit) + 1 + horizon);
    const sampling = { ...chainSettings(settings, fit.data), chains, limits };
    return {
      shared: { futures: onlyRule(futures, chosenRule(futures, settings.rule)), plan: { horizon, seed }, sampling },
      items: settings.cases.map((change) => ({ key: change.name, item: changed(fit, change) })),
    };
  },
  async branch({ shared: { futures, plan, sampling }, item, seed }) {
    const fit = (await sampler()).fitColony(item, sampling, (stream) => randomStream(seed, stream));
    const runs = projectFishing(fit, futures, plan).map(({ scenario: { rule, distribution }, moulters }) => ({
      rule,
      distribution,
      ...summariseProjection(moulters, lastYearOf(fit) + 1, [plan.horizon])[0]!,
    }));
    return runs
      .filter(({ rule }) => rule !== NO_FISHING)
      .map((fished) => {
        const { rule, distribution, ratio: change } = fished;
        const unfished = runs.find((it) => it.rule === NO_FISHING && it.distribution === distribution)!;
        return { rule, distribution, change, ...pairedRatio(fished, unfished), faults: fit.faults };
      });
  },
  gather({ branches, origin, warn }) {
    const failed = branches.filter(({ value }) => value[0]!.faults.length > 0);
    for (const { key, value } of failed)
      warn(`The case "${key}" did not converge: ${value[0]!.faults.join("; ")}. Raise thin.`);
    const rows = branches.flatMap(({ key, value }) => value.map((row) => ({ key, ...row })));
    const table = toCsv(rows, {
      case: (row) => row.key,
      distribution: (row) => row.distribution,
      rule: (row) => row.rule,
      fishing_ratio: (row) => row.ratio,
      mcse: (row) => row.mcse,
      change_fished: (row) => row.change,
      converged: (row) => row.faults.length === 0,
      origin: () => origin,
    });
    const summary = `${branches.length - failed.length} of ${branches.length} cases converged`;
    return { value: null, files: { "refits.csv": table }, summary };
  },
});
