import { nameKey } from "../../../src/ecology/colony.ts";
import type { MArray } from "../../../src/ecology/tags/multistate/m-array.ts";
import type { Average, MultistateFit } from "../../../src/ecology/tags/multistate/posterior.ts";
import { type Rate, rateName } from "../../../src/ecology/tags/multistate/rates.ts";
import { listYears } from "../../../src/ecology/years.ts";
import type { Origin } from "../../../src/engine/origin.ts";
import type { DrawSummary } from "../../../src/numerics/sample/convergence.ts";
import { range } from "../../../src/numerics/summaries.ts";
import { type CsvValue, toCsv } from "../../../src/tables/write-csv.ts";

type Columns<Row> = Record<string, (row: Row) => CsvValue>;

const summaryColumns: Columns<DrawSummary> = {
  mean: (row) => row.mean,
  sd: (row) => row.sd,
  q5: (row) => row.q5,
  q95: (row) => row.q95,
  rhat: (row) => row.rhat,
  ess_bulk: (row) => row.essBulk,
  ess_tail: (row) => row.essTail,
  mcse: (row) => row.mcseMean,
};

export const ageWords = { phi_ad: "adult", phi_jv: "first-year" } as const;

type Headline = DrawSummary & { quantity: string; words: string; lead: boolean; years: number[] };

/** An extended model stands beside the base model, so it repeats only the figures for all colonies. */
function headlines({ averages, rates, extensions }: MultistateFit): Headline[] {
  const isBase = !Object.values(extensions).some(Boolean);
  const ofAverage = ({ parameter, colony, ...summary }: Average): Headline => ({
    ...summary,
    quantity: `mean_${parameter}${colony === null ? "" : `_at_${nameKey(colony)}`}`,
    words: `Mean ${ageWords[parameter]} survival${colony === null ? "" : ` at ${colony}`}${isBase ? "" : ", extended model"}`,
    lead: isBase && colony === null && parameter === "phi_ad",
  });
  const effects = rates.flatMap(({ parameter, ...summary }) => {
    if (!parameter.startsWith("hand_reared")) return [];
    const age = ageWords[parameter === "hand_reared_ad" ? "phi_ad" : "phi_jv"];
    return [
      { ...summary, quantity: parameter, words: `Hand-rearing, log odds of ${age} survival`, lead: false, years: [] },
    ];
  });
  return [...averages.filter(({ colony }) => isBase || colony === null).map(ofAverage), ...effects];
}

export function survivalTables(fit: MultistateFit, { cells }: MArray, origin: Origin): Record<string, string> {
  const { colonies, years, extensions } = fit;
  const labels = { converged: () => fit.converged, origin: () => origin };
  return {
    "summary.csv": toCsv(fit.rates, {
      parameter: (row) => row.parameter,
      colony: (row) => row.colony,
      to: (row) => row.to,
      year: (row) => row.year,
      ...summaryColumns,
      flag: (row) => row.flag,
      ...labels,
    }),
    "averages.csv": toCsv(fit.averages, {
      parameter: (row) => row.parameter,
      colony: (row) => row.colony,
      years: (row) => listYears(row.years),
      ...summaryColumns,
      ...labels,
    }),
    "m-array.csv": toCsv(cells, {
      year: (cell) => years[cell.year],
      colony: (cell) => colonies[cell.colony],
      age: (cell) => cell.age,
      ...(extensions.handRearing && { hand_reared: (cell) => cell.handReared }),
      ...(extensions.transience && { newly_marked_adults: (cell) => cell.newcomers }),
      next_year: ({ next }) => next && years[next.year],
      next_colony: ({ next }) => next && colonies[next.colony],
      birds: (cell) => cell.count,
      origin: () => origin,
    }),
    "chains.csv": toCsv([...fit.chains.entries()], {
      chain: ([i]) => i + 1,
      step_size: ([, chain]) => chain.stepSize,
      transitions: ([, chain]) => chain.transitions,
      divergences: ([, chain]) => chain.divergences,
      tree_depth_hits: ([, chain]) => chain.treeDepthHits,
      leapfrogs: ([, chain]) => chain.leapfrogs,
      origin: () => origin,
    }),
    "headlines.csv": toCsv(headlines(fit), {
      quantity: (row) => row.quantity,
      estimate: (row) => row.mean,
      lower: (row) => row.q5,
      upper: (row) => row.q95,
      mcse: (row) => row.mcseMean,
      interval: () => "90%",
      label: (row) => row.words,
      words: (row) => row.words,
      lead: (row) => row.lead,
      first_year: (row) => row.years[0],
      last_year: (row) => row.years.at(-1),
      ...labels,
    }),
  };
}

/** With the names that R's package posterior reads. */
export function drawsTable(
  rates: readonly (Rate & { draws: Float64Array[] })[],
  { converged }: MultistateFit,
  origin: Origin,
): string {
  const rows = rates[0]!.draws.flatMap(({ length }, c) => range(0, length - 1).map((i) => [c, i] as const));
  return toCsv(rows, {
    ".chain": ([c]) => c + 1,
    ".iteration": ([, i]) => i + 1,
    ...Object.fromEntries(rates.map((rate) => [rateName(rate), ([c, i]: (typeof rows)[number]) => rate.draws[c]![i]])),
    converged: () => converged,
    origin: () => origin,
  });
}
