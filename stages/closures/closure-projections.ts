import { z } from "zod";
import {
  AUTOREGRESSION,
  type ClosureProjections,
  closureFactors,
  finalRows,
  POOLED,
  projectClosure,
} from "../../src/ecology/closures/projections.ts";
import { DataError } from "../../src/ecology/data-error.ts";
import { lastYearOf, NOT_CONVERGED } from "../../src/ecology/population/lead/fit.ts";
import type { Origin } from "../../src/engine/origin.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { trajectories } from "../projections/colony-settings.ts";
import { distinctList, name, year } from "../settings.ts";

const MOST_YEARS = 50;

const preyScenario = z
  .strictObject({
    name: name
      .refine((it) => it !== AUTOREGRESSION, "this name is taken by the fitted prey process")
      .describe("What the results call the scenario."),
    from: year.describe("The first year whose survey may be drawn."),
    to: year.describe("The last year whose survey may be drawn."),
  })
  .refine(({ from, to }) => from <= to, "from must not be after to");

/** The leading scenario in the last year. */
function headlines(closure: ClosureProjections, origin: Origin): string {
  const final = finalRows(closure);
  const lead = final[0]!;
  const rows = [
    ...final
      .filter(({ prey, gain }) => prey === lead.prey && gain === lead.gain)
      .map(({ effect, ratio }) => ({
        quantity: `closure_ratio_${effect}`,
        words: `Pairs closed over open, ${effect === POOLED ? "pooled effect" : `${closure.colony}'s own effect`}`,
        ...ratio,
      })),
    { quantity: "pairs_open", words: `Pairs at ${closure.colony} if left open`, ...lead.open },
  ];
  return toCsv(rows, {
    quantity: (row) => row.quantity,
    estimate: (row) => row.median,
    lower: (row) => row.lower,
    upper: (row) => row.upper,
    mcse: (row) => row.mcse,
    interval: () => "80% of trajectories",
    label: (row) => row.words,
    words: (row) => row.words,
    lead: (row) => row === rows[0],
    first_year: () => closure.firstYear,
    last_year: () => lead.year,
    converged: () => closure.converged,
    origin: () => origin,
  });
}

export const closureProjections = defineStage({
  name: "closure-projections",
  about:
    "Projects a colony's pairs with its waters open and closed, from the measured effect of closure on its chicks.",
  inputs: { fit: kinds.populationPosterior, effects: kinds.closureEffects },
  settings: z.strictObject({
    response: name.describe("The response whose closed value over its open one multiplies the number of young."),
    years: distinctList(year, String).min(1).describe("The calendar years for which the ratios are reported."),
    preyYears: distinctList(preyScenario, (it) => it.name)
      .default([])
      .describe(
        "Scenarios whose prey are drawn from past surveys. The first leads, and the fitted process comes last.",
      ),
    trajectories,
  }),
  output: kinds.closureProjections,
  run({ inputs: { fit, effects }, settings: { response, years, preyYears, trajectories }, seed, origin, warn }) {
    const [{ colony }, last] = [fit.data, lastYearOf(fit)];
    const stray = years.find((it) => it <= last || it > last + MOST_YEARS);
    if (stray !== undefined) {
      throw new DataError(
        `The fit ends in ${last}, so ${stray} cannot be projected. Set years from ${last + 1} to ${last + MOST_YEARS}.`,
      );
    }
    const factors = closureFactors(effects, { response, colony }, warn);
    const rows = projectClosure(fit, factors, preyYears, { years: Math.max(...years) - last, trajectories, seed });
    const converged = fit.faults.length === 0 && factors.every((factor) => factor.converged);
    if (!converged) warn(NOT_CONVERGED);
    const reportedYears = years.toSorted((a, b) => a - b);
    const value: ClosureProjections = {
      colony,
      response,
      firstYear: last + 1,
      reportedYears,
      preyYears,
      factors,
      rows,
      converged,
    };
    const standing = { converged: () => converged, origin: () => origin };
    const table = (chosen: typeof rows): string =>
      toCsv(chosen, {
        prey: (row) => row.prey,
        gain: (row) => row.gain,
        effect: (row) => row.effect,
        year: (row) => row.year,
        pairs_open: (row) => row.open.median,
        ratio: (row) => row.ratio.median,
        lower: (row) => row.ratio.lower,
        upper: (row) => row.ratio.upper,
        ratio_mcse: (row) => row.ratio.mcse,
        pairs_open_lower: (row) => row.open.lower,
        pairs_open_upper: (row) => row.open.upper,
        pairs_open_mcse: (row) => row.open.mcse,
        pairs_closed: (row) => row.closed.median,
        pairs_closed_mcse: (row) => row.closed.mcse,
        ...standing,
      });
    const files = {
      "ratios.csv": table(rows.filter((row) => years.includes(row.year))),
      "headlines.csv": headlines(value, origin),
      "annual.csv": table(rows),
      "factors.csv": toCsv(factors, {
        effect: (row) => row.effect,
        factor: (row) => row.mean,
        sd: (row) => row.sd,
        ...standing,
      }),
    };
    const scenarios = rows.length / (reportedYears.at(-1)! - last);
    return { value, files, summary: `${scenarios} scenarios to ${reportedYears.at(-1)}` };
  },
});
