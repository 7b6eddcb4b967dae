// The printed numbers of Robinson (2013), computed again on the thesis's own years.
import {
  type biomassIndices,
  fitLaplace,
  fitMode,
  fitPosterior,
  modelCells,
  modelData,
  moultCells,
  projectionCells,
  projections,
  readLinearTotals,
  type readMoultCurves,
  regressionCells,
  responsesUpTo,
  sardineFutures,
  sensitivities,
  sensitivityFits,
  survivalGlms,
  tagHistories,
  tagRecordsUpTo,
  workedCells,
} from "demersus";
import { cases, easterly, omp13, sardine, stock, structure, type Thesis, westerly } from "./robinson2013.config.ts";
import { regressionPlan, survivalPlan } from "./robinson2013-regressions.config.ts";
import { named, type Result, years } from "./shorthand.ts";

type Indices = Result<typeof biomassIndices>;
type Curves = Result<typeof readMoultCurves>;

export function chapter2({ publishedSeries: series, moultRules: { sheddingDays } }: Thesis, curves: Curves) {
  const linear = readLinearTotals({ file: "moult-linear.csv" });
  // Equations 2.9 to 2.11.
  const values = {
    chick_proportion_killed_1994: (1680 + 705) / 2 / (2155 * 1.92),
    adults_killed_2000: ((1659 * 14_825) / 19_000 + (241 * 7161) / 19_506 + 90) * (18_000 / 26_500),
    chick_proportion_killed_2000: (3000 + (367 * 2643) / 3350) / 6000,
  };
  return {
    "robinson2013/moult": moultCells(
      { curves, linear, series },
      { sheddingDays, growthSeasons: years(2003, 2006), otherPulse: { season: 2006, plumage: "juvenile", n1: 16336 } },
    ),
    "robinson2013/oiling": workedCells({}, { values }, named("oiling-cells")),
  };
}

export function chapter3(thesis: Thesis, indices: Indices) {
  const { catches, published } = thesis;
  // The last year that the thesis prints for each. It also used nest ratios for 2012, which it does not print.
  const upTo = (table: keyof Thesis["tables"], lastYear: number) =>
    responsesUpTo({ responses: thesis.tables[table] }, { lastYear }, named(`thesis-${table}`));
  const tables = {
    fledging: upTo("fledging", 2011),
    breeders: upTo("breeders", 2007),
    nests: upTo("nests", 2011),
    survival: upTo("survival", 2007),
    foraging: upTo("foraging", 2012),
  };
  const modelled = survivalGlms(
    { fit: published, observed: tables.survival, catches, indices },
    survivalPlan,
    named("thesis-survival-glms"),
  );
  // The slips behind errata E1 and E3.
  const shiftedCatch = {
    year: 2008,
    colony: "Robben",
    radiusNmi: 20,
    species: ["sardine", "anchovy"],
    responses: ["path_length", "trip_duration"],
  };
  const borrowedSurvival = { colony: "Robben", from: "Dassen" };
  return {
    "robinson2013/regressions": regressionCells(
      { tables, catches, indices, modelled },
      { plan: regressionPlan, shiftedCatch, borrowedSurvival },
    ),
  };
}

const fishery = { ...stock, rules: [omp13], lastTac: 90 };

export function chapter5(thesis: Thesis, indices: Indices) {
  const { published } = thesis;
  const futures = sardineFutures(
    { indices },
    { ...fishery, distributions: [westerly, easterly], years: 20, singlePrecision: true },
    named("thesis-futures"),
  );
  const projected = projections(
    { fits: { published }, futures },
    { horizon: 10, sigmaTildes: [0.063, 0.114] },
    named("thesis-projections"),
  );
  return {
    "robinson2013/published": modelCells({ fits: { published } }, {}, named("published-cells")),
    "robinson2013/projections": projectionCells(
      { indices, futures, projections: projected },
      {
        wholeRegion: stock.wholeRegion,
        westernSpans: [westerly, years(1999, 2007), years(2008, 2012)],
        shortage: { threshold: 0.25, years: 10 },
        capacity: stock.model.capacity,
        referenceYear: 2011,
      },
    ),
  };
}

// Tables 4.2 to 4.4 and 5.2 use the simulated tag records. They are shown and watched for drift, and never count.
export function tagFits(thesis: Thesis, indices: Indices) {
  const { publishedSeries: series, spills } = thesis;
  const records = tagRecordsUpTo({ records: thesis.records }, { lastYear: 2010 }, named("thesis-tag-records"));
  const histories = tagHistories({ records }, thesis.tagRules, named("thesis-tag-histories"));
  const data = modelData(
    { series, indices, spills, histories },
    { sardine, firstYear: 1988, lastYear: 2011 },
    named("thesis-data"),
  );
  const mode = fitMode({ data }, { structure, sigmaTilde: 0.088 }, named("thesis-mode"));
  const laplace = fitLaplace({ mode }, {}, named("thesis-laplace"));
  const posterior = fitPosterior({ mode }, { sigmaTilde: 0.088, thin: 2 }, named("thesis-posterior"));
  const refits = sensitivityFits({ mode }, { cases }, named("thesis-sensitivity-fits"));
  const futures = sardineFutures(
    { indices },
    { ...fishery, distributions: [westerly], years: 10, draws: 5000 },
    named("thesis-sensitivity-futures"),
  );
  const varied = sensitivities({ fits: refits, futures }, { horizon: 10 }, named("thesis-sensitivities"));
  const inputs = { fits: { mode, laplace }, posteriors: { posterior }, refits, sensitivities: varied };
  return { "robinson2013/tag-fits": modelCells(inputs) };
}
