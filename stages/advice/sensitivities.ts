import { z } from "zod";
import type { Sensitivity } from "../../src/ecology/advice/sensitivity.ts";
import { chosenRule, requireYear } from "../../src/ecology/projections/futures.ts";
import { onlyRule, type RuleOutcome, ruleOutcomes } from "../../src/ecology/projections/scenario.ts";
import { startFrom } from "../../src/ecology/projections/start.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { horizon, name } from "../settings.ts";

/** Projects each case as a branch. All use the stage's seed, so that cases differ only by their assumptions. */
export const sensitivities = defineBranchingStage({
  name: "sensitivities",
  about: "Projects each refit of the thesis's model, to show how far the advice depends on its assumptions.",
  inputs: { fits: kinds.sensitivityFits, futures: kinds.sardineFutures },
  settings: z.strictObject({
    horizon: horizon.default(10).describe("The years to project."),
    rule: name.optional().describe("The harvest rule to use; by default the first."),
  }),
  output: kinds.sensitivities,
  split({ inputs: { fits, futures }, settings: { horizon, rule }, seed }) {
    const items = fits.map(({ name, fit }) => ({ key: name, item: fit && startFrom(fit, futures.series) }));
    requireYear(futures, items[0]!.item!.year + horizon);
    return { shared: { futures: onlyRule(futures, chosenRule(futures, rule)), horizon, seed }, items };
  },
  branch: ({ shared, item: start }) => (start ? ruleOutcomes(start, shared.futures, shared) : []),
  gather({ inputs: { fits, futures }, settings: { horizon }, branches, origin, warn }) {
    const value = fits.map(({ fit: _, ...it }, i): Sensitivity => ({ ...it, horizon, outcomes: branches[i]!.value }));
    const faulty = value.filter(({ fault }) => fault).map(({ name }) => name);
    if (faulty.length > 0) warn(`These cases have no fit that converged: ${faulty.join(", ")}.`);
    const rows = value.flatMap((it): (Sensitivity & Partial<RuleOutcome>)[] =>
      it.outcomes.length > 0 ? it.outcomes.map((outcome) => ({ ...it, ...outcome })) : [it],
    );
    const table = toCsv(rows, {
      case: (row) => row.name,
      distribution: (row) => row.distribution,
      rule: (row) => row.rule,
      horizon: (row) => row.horizon,
      first_moulters: (row) => row.first,
      last_moulters: (row) => row.last,
      ratio: (row) => row.fished?.ratio,
      mcse: (row) => row.fished?.mcse,
      unfished_ratio: (row) => row.unfished?.ratio,
      ratio_to_no_fishing: (row) => row.toNoFishing?.ratio,
      ratio_to_no_fishing_mcse: (row) => row.toNoFishing?.mcse,
      improvement: (row) => row.improvement,
      comparable: (row) => row.comparable,
      sardine_source: () => futures.source,
      converged: (row) => !row.fault,
      fault: (row) => row.fault,
      origin: () => origin,
    });
    return { value, files: { "sensitivities.csv": table }, summary: `${value.length - 1} cases beside the base` };
  },
});
