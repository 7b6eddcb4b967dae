import { z } from "zod";
import type { Pulse } from "../../src/ecology/moult/curve.ts";
import { dateInSeason, seasonLabel } from "../../src/ecology/moult/season.ts";
import { bySeason, fitCandidates, type MoultTotal, totalsFrom } from "../../src/ecology/moult/totals.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import { type CsvValue, toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { positive } from "../settings.ts";

const settings = z.strictObject({
  sheddingDays: positive.default(12.7).describe("The days for which a moulting bird is counted as moulting."),
  pulseSd: z
    .strictObject({ least: positive, most: positive })
    .refine(({ least, most }) => least < most, "least must be below most")
    .default({ least: 5, most: 120 })
    .describe("The least and the most that a normal curve's standard deviation may be, in days."),
  finishedBy: z
    .string()
    .refine((day) => z.iso.date().safeParse(`2001-${day}`).success, 'give a month and a day, as in "03-01"')
    .default("03-01")
    .describe("The month and day before which a season's counts must not stop, or it is taken as still in progress."),
  longGapDays: positive
    .default(35)
    .describe("The gap between counts, in days, beyond which a season may get a warning."),
  components: z
    .literal([1, 2, "qaic"])
    .default(2)
    .describe("How many normal curves make up a season: 1, 2, or qaic to choose by quasi-AIC."),
  priors: z
    .boolean()
    .default(false)
    .describe("Whether each season's peaks and widths get priors from the colony's other seasons."),
});

function pulseColumns(k: 0 | 1): Record<string, (row: MoultTotal) => CsvValue> {
  const pulse = ({ fit }: MoultTotal): Pulse | undefined => fit?.curve.slice(0, fit.components)[k];
  return {
    [`n${k + 1}`]: (row) => pulse(row)?.n,
    [`peak${k + 1}`]: (row) => pulse(row) && dateInSeason(row.season, pulse(row)!.peak),
    [`peak${k + 1}_day`]: (row) => pulse(row)?.peak,
    [`sd${k + 1}`]: (row) => pulse(row)?.sd,
  };
}

/** Each colony, season and plumage is a branch, so a new season leaves the earlier fits cached. */
export const moultTotals = defineBranchingStage({
  name: "moult-totals",
  about:
    "Fits a curve to each season's counts of moulting birds, and turns its area into the number of birds that moulted.",
  inputs: { counts: kinds.moultCounts },
  settings,
  output: kinds.moultTotals,
  split: ({ inputs, settings }) => ({
    shared: settings,
    items: bySeason(inputs.counts).map((item) => ({
      key: `${item.colony} ${seasonLabel(item.season)} ${item.plumage}`,
      item,
    })),
  }),
  branch: ({ item, shared }) => fitCandidates(item, shared),
  gather({ branches, settings, origin, warn }) {
    const value = totalsFrom(
      branches.map((branch) => branch.value),
      settings,
    );
    const warningsOf = ({ finished, doubts }: MoultTotal): string =>
      [...(finished ? [] : ["the season is still in progress, so any total is provisional"]), ...doubts].join("; ");
    for (const [i, total] of value.entries())
      if (warningsOf(total)) warn(`${branches[i]!.key}s: ${warningsOf(total)}.`);
    const totals = toCsv(value, {
      colony: (row) => row.colony,
      season: (row) => seasonLabel(row.season),
      plumage: (row) => row.plumage,
      n_counts: (row) => row.visits.length,
      total: (row) => row.total,
      cv: (row) => row.cv,
      nll: (row) => row.fit?.nll,
      linear_total: (row) => row.linearTotal,
      poisson_cv: (row) => row.fit?.poissonCv,
      dispersion: (row) => row.fit?.dispersion,
      ...pulseColumns(0),
      ...pulseColumns(1),
      at_bound: (row) => row.fit?.atBound,
      converged: (row) => row.fit?.verdict.converged,
      finished: (row) => row.finished,
      warning: warningsOf,
      origin: () => origin,
      components: (row) => row.fit?.components,
      priors: (row) => row.fit?.withPriors,
    });
    return { value, files: { "totals.csv": totals }, summary: `${value.length} totals` };
  },
});
