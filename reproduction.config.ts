// The closed model of 2010, and all that `demersus reproduce` compares with the papers. See docs/reproduction.md.
import {
  biomassIndices,
  closedCells,
  closedMode,
  closedPosterior,
  fitLaplace,
  fitMode,
  fitPosterior,
  modelCells,
  modelData,
  moultCells,
  projectionCells,
  projections,
  readLinearTotals,
  readPrinted,
  regressionCells,
  reproduction,
  responsesUpTo,
  sardineFutures,
  sensitivities,
  sensitivityFits,
  strataUpTo,
  survivalGlms,
  tagHistories,
  tagRecordsUpTo,
  workedCells,
} from "demersus";
import { cells1999, cells2007 } from "./papers.config.ts";
import type { thesis } from "./pipeline.config.ts";

/** The inputs and settings that the study shares with the thesis. */
type Thesis = typeof thesis;
type Indices = ReturnType<typeof biomassIndices>;

const years = (from: number, to: number = from) => ({ from, to });
const named = (name: string) => ({ name });

// ---- The closed model: Robinson and Butterworth (2010) ----

// Its Tables 1 and 2.
const closed = {
  plusGroup: 5,
  firstBreedingAge: 4,
  layingMonth: 4,
  moultMonth: 11,
  moultersSeen: 0.9,
  juvenilesSeen: 1,
  moultSd: 0.2,
  juvenileSd: 0.1,
  survival: { least: 0.1, most: 0.96, sd: 0.1 },
  reproduction: { least: 0.1, most: 1.8, sd: 0.15 },
  lnN0: [1, 10] as [number, number],
  lambda: [0, 3] as [number, number],
};

function closedModelsOf({ series, spills, sardine }: Thesis, indices: Indices) {
  const anchovy = { survey: "may", region: "west-of-infanta", species: "anchovy" };
  const data = modelData(
    { series, indices, spills },
    { sardine, anchovy, firstYear: 1988, lastYear: 2009 },
    named("closed-data"),
  );
  const logistic = closedMode(
    { data },
    { ...closed, method: { name: "logistic", capShares: [0.94, 0.95], curveBounds: [-10, 10] } },
    named("closed-logistic-mode"),
  );
  const beta = closedMode({ data }, { ...closed, method: { name: "beta" } }, named("closed-beta-mode"));
  const closedModels = {
    // The logistic curve's two parameters mix slowly.
    logistic: closedPosterior({ mode: logistic }, { thin: 6 }, named("closed-logistic-posterior")),
    beta: closedPosterior({ mode: beta }, { warmup: 250, draws: 750 }, named("closed-beta-posterior")),
  };
  return { closedModels, findings: closedCells({ mode: logistic }) };
}

// ---- The thesis, Robinson (2013), on its own years ----

function chapter2({ curves, series, moultRules: { sheddingDays } }: Thesis) {
  const linear = readLinearTotals({ file: "moult-linear.csv" });
  // Equations 2.9 to 2.11.
  const values = {
    chick_proportion_killed_1994: (1680 + 705) / 2 / (2155 * 1.92),
    adults_killed_2000: ((1659 * 14_825) / 19_000 + (241 * 7161) / 19_506 + 90) * (18_000 / 26_500),
    chick_proportion_killed_2000: (3000 + (367 * 2643) / 3350) / 6000,
  };
  return {
    "robinson2013/moult": moultCells({ curves, linear, series }, { sheddingDays, growthSeasons: years(2003, 2006) }),
    "robinson2013/oiling": workedCells({}, { values }, named("oiling-cells")),
  };
}

function chapter3(thesis: Thesis, indices: Indices) {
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
    thesis.survivalPlan,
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
      { plan: thesis.regressionPlan, shiftedCatch, borrowedSurvival },
    ),
  };
}

const [westerly, easterly] = [years(1984, 1998), years(1999, 2012)];
const fishery = ({ stock, rule }: Thesis) => ({ ...stock, rules: [rule], lastTac: 90 });

function chapter5(thesis: Thesis, indices: Indices) {
  const { published, stock } = thesis;
  const futures = sardineFutures(
    { indices },
    { ...fishery(thesis), distributions: [westerly, easterly], years: 20 },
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
function tagFits(thesis: Thesis, indices: Indices) {
  const { series, spills, sardine } = thesis;
  const records = tagRecordsUpTo({ records: thesis.records }, { lastYear: 2010 }, named("thesis-tag-records"));
  const histories = tagHistories({ records }, thesis.tagRules, named("thesis-tag-histories"));
  const data = modelData(
    { series, indices, spills, histories },
    { sardine, firstYear: 1988, lastYear: 2011 },
    named("thesis-data"),
  );
  const mode = fitMode({ data }, { structure: thesis.structure, sigmaTilde: 0.088 }, named("thesis-mode"));
  const laplace = fitLaplace({ mode }, {}, named("thesis-laplace"));
  const posterior = fitPosterior({ mode }, { sigmaTilde: 0.088, thin: 2 }, named("thesis-posterior"));
  const refits = sensitivityFits({ mode }, { cases: thesis.cases }, named("thesis-sensitivity-fits"));
  const futures = sardineFutures(
    { indices },
    { ...fishery(thesis), distributions: [westerly], years: 10, draws: 5000 },
    named("thesis-sensitivity-futures"),
  );
  const varied = sensitivities({ fits: refits, futures }, { horizon: 10 }, named("thesis-sensitivities"));
  const inputs = { fits: { mode, laplace }, posteriors: { posterior }, refits, sensitivities: varied };
  return { "robinson2013/tag-fits": modelCells(inputs) };
}

// ---- The comparison ----

const papers = [
  { paper: "robinson2013", title: "Robinson (2013)" },
  { paper: "robinson2010", title: "Robinson and Butterworth (2010)" },
  { paper: "plaganyi2007", title: "Plagányi and Butterworth (2007)" },
  { paper: "shannon1999", title: "Shannon and Crawford (1999)" },
];

const read = (file: string, settings = {}) => readPrinted({ file: `published/${file}.csv` }, settings);
const printed = {
  // Its regressions were run on more digits than it prints, so their last digit may differ by one.
  "robinson2013/chapter-3": read("robinson2013-chapter-3", { lastDigitSlack: 1 }),
  "robinson2013/other-chapters": read("robinson2013-other-chapters"),
  robinson2010: read("robinson2010"),
  plaganyi2007: read("plaganyi2007"),
  shannon1999: read("shannon1999"),
};

export function reproductionOf(thesis: Thesis) {
  const strata = strataUpTo({ strata: thesis.strata }, { lastYear: 2012 }, named("thesis-strata"));
  const indices = biomassIndices({ strata }, { regions: thesis.regions }, named("thesis-indices"));
  const { closedModels, findings } = closedModelsOf(thesis, indices);
  const computed = {
    ...chapter2(thesis),
    ...chapter3(thesis, indices),
    ...chapter5(thesis, indices),
    robinson2010: findings,
    plaganyi2007: cells2007,
    shannon1999: cells1999,
  };
  return {
    closedModels,
    comparison: reproduction({ printed, computed: { ...computed, ...tagFits(thesis, indices) } }, { papers }),
    // The same statuses for the report, without waiting for fits that cannot earn one.
    scorecard: reproduction({ printed, computed }, { papers, writeFiles: false }, named("scorecard")),
  };
}
