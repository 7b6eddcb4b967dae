import { z } from "zod";
import { headlinesOf } from "../../src/ecology/advice/headlines.ts";
import { answerOf, dataInWords, type Lead, leadCaveats, limitsOf } from "../../src/ecology/advice/lead.ts";
import { FEWEST_DRAWS, priorShifts } from "../../src/ecology/advice/prior-shifts.ts";
import { DataError } from "../../src/ecology/data-error.ts";
import { projectFishing } from "../../src/ecology/projections/fishing.ts";
import { chosenRule } from "../../src/ecology/projections/futures.ts";
import { NO_FISHING } from "../../src/ecology/projections/harvest-rule.ts";
import { mainProjections } from "../../src/ecology/projections/projection.ts";
import { onlyRule } from "../../src/ecology/projections/scenario.ts";
import { listYears } from "../../src/ecology/years.ts";
import { combineOrigins, type Origin } from "../../src/engine/origin.ts";
import { defineStage, keyed, optional } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { name } from "../settings.ts";
import { headlineTable } from "./headline-table.ts";

export const populationAdvice = defineStage({
  name: "advice",
  about:
    "Gives the headline numbers of the population model, the answer in words, and how far they rest on each prior.",
  inputs: {
    fit: kinds.populationPosterior,
    futures: kinds.sardineFutures,
    projections: kinds.projections,
    beside: optional(keyed(kinds.projections)),
  },
  settings: z.strictObject({
    rule: name.optional().describe("The harvest rule to advise on; by default, the first."),
  }),
  output: kinds.advice,
  // A fit that only stands beside the lead must never block it.
  despiteFailures: true,
  run({ inputs: { fit, futures, projections, beside = {} }, settings, missing = [], warn }) {
    const main = mainProjections(projections);
    if (main[0]!.model !== "population")
      throw new DataError("The input projections must come from populationProjections. Put any others under beside.");
    const rule = chosenRule(futures, settings.rule);
    const fished = main.filter((it) => it.rule === rule);
    const { fit: own, origin, converged } = fished[0]!;

    const runs = projectFishing(fit, onlyRule(futures, rule), fished[0]!);
    const paths = (distribution: string, under: string) =>
      runs.find(({ scenario }) => scenario.distribution === distribution && scenario.rule === under)!.moulters;
    const scenarios = fished.map(({ distribution }) => ({
      distribution,
      fished: paths(distribution, rule),
      unfished: paths(distribution, NO_FISHING),
    }));
    const shifts = futures.doubt ? [] : priorShifts(fit, scenarios);
    const caveats = leadCaveats(fit, shifts, futures.surveys.at(-1)!.year);
    const headlines = fished.flatMap((it) => headlinesOf(it, main, { prefix: "", caveats }));
    const meaningless = headlines.find((it) => it.meaningless)?.meaningless;
    if (meaningless) warn(meaningless);
    if (!converged) warn("The fit did not converge, so there is no advice. Its numbers are kept only to find out why.");

    for (const [key, projected] of Object.entries(beside)) {
      const others = mainProjections(projected);
      if (!others.some((other) => other.rule === rule))
        warn(`"${key}" was not projected under the rule ${rule}, so it does not stand beside the advice.`);
      for (const it of others.filter((other) => other.rule === rule)) {
        const [theirs, ours] = [it, fished[0]!].map(({ envelopes }) => listYears(envelopes.map(({ year }) => year)));
        const caveats = theirs === ours ? [] : [`It is projected over ${theirs}, and the advice over ${ours}.`];
        headlines.push(...headlinesOf(it, others, { prefix: `${it.fit}_`, caveats }));
      }
    }
    for (const { stage } of missing) warn(`${stage} has no result, so it does not stand beside the advice.`);

    const lead: Lead = {
      colony: fit.data.colony,
      counts: fit.data.years.flatMap(({ year, moult }) => (moult ? [{ year, females: moult.females }] : [])),
      fitted: fit.moulters,
      data: dataInWords(fit),
      answer: answerOf(fit, fished, meaningless),
      limits: limitsOf(fit, shifts),
      priors: shifts,
    };
    const labels = { converged: () => converged, origin: () => origin };
    const files = {
      "headlines.csv": headlineTable(headlines, own),
      "priors.csv": toCsv(shifts, {
        prior: (row) => row.prior,
        moved: (row) => row.direction,
        median: (row) => row.median,
        distribution: (row) => row.distribution,
        fishing_ratio: (row) => row.fishingRatio,
        change_fished: (row) => row.changeFished,
        effective_draws: (row) => row.effectiveDraws,
        reliable: (row) => row.effectiveDraws >= FEWEST_DRAWS,
        ...labels,
      }),
      "limits.csv": toCsv(lead.limits, { question: (row) => row.title, finding: (row) => row.text, ...labels }),
      ...(lead.answer ? { "answer.txt": `${lead.answer}\n` } : {}),
    };
    return {
      value: { own, headlines, lead },
      files,
      summary: `from the population model, under ${rule}`,
      origin: combineOrigins(headlines.map(({ basis }) => basis.origin as Origin)),
    };
  },
});
