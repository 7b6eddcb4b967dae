// The Robben Island assessment of Robinson (2013). Tables and equations are those of that thesis.
// Each stage is called with its inputs and then its settings. An annual update needs no edit here.
import {
  advice,
  biomassIndices,
  closureEffects,
  closurePower,
  defineStudy,
  fitLaplace,
  fitMode,
  fitPosterior,
  fitPublished,
  glms,
  interimOmp13,
  jitter,
  modelData,
  moultSeries,
  moultTotals,
  profiles,
  projections,
  readCatches,
  readClosureResponses,
  readForaging,
  readMoultCounts,
  readMoultCurves,
  readMoultTotals,
  readOilSpills,
  readResponse,
  readSardineTrajectories,
  readSurveyStrata,
  readTagRecords,
  report,
  residuals,
  retrospective,
  sardineCalibration,
  sardineFutures,
  selfTest,
  sensitivities,
  sensitivityFits,
  simulateMoultCounts,
  simulateTagRecords,
  survivalGlms,
  tagFit,
  tagHistories,
  tagSurvival,
  westernThreshold,
} from "demersus";
import { paperResults } from "./papers.config.ts";
import { reproductionOf } from "./reproduction.config.ts";

type Settings<Stage extends (...call: never[]) => unknown> = NonNullable<Parameters<Stage>[1]>;

const colony = "Robben";
const years = (from: number, to: number = from) => ({ from, to });

// ---- Field data (chapter 2) ----

// Two normal curves are fitted to each season's counts. A bird is seen shedding for 12.7 days, and a season whose
// counts stop before 1 March is still in progress.
const moultRules = { sheddingDays: 12.7, finishedBy: "03-01" };
const totals = moultTotals({ counts: readMoultCounts({ file: "moult-counts.csv" }) }, moultRules);

// A season comes from the table of totals where it is listed there, and otherwise from its counts.
const listed = readMoultTotals({ file: "moult-totals.csv" });
const series = moultSeries({ listed, counted: totals }, { colony, prefer: "table" });

// Birds banded as adults, with at most half their records elsewhere, seen alive from April to September.
const tagMonths = [4, 5, 6, 7, 8, 9];
const records = readTagRecords({ file: "tag-records.csv" });
const tagRules: Settings<typeof tagHistories> = {
  colony,
  bandedAs: ["adult"],
  dropRecoveries: true,
  mostAway: 0.5,
  months: tagMonths,
  firstYear: 1989,
};
const histories = tagHistories({ records }, tagRules);

// Strata A to C lie west of Cape Agulhas.
const strata = readSurveyStrata({ file: "survey-strata.csv" });
const regions = [
  { survey: "november", region: "west", strata: ["A-C"] },
  { survey: "november", region: "east", strata: ["D-E"] },
  { survey: "november", region: "total", strata: ["A-E"] },
  { survey: "may", region: "west-of-infanta", strata: ["west-of-infanta"] },
];
const indices = biomassIndices({ strata }, { regions });

// ---- Regressions on local catches (chapter 3) ----

const [west, east] = ["Western Cape", "Eastern Cape"];
const mayRecruits = { survey: "may", region: "west-of-infanta", lag: 0 };
const reproduction = ["fledging_success", "breeders_per_moulter", "active_nest_ratio"];
const foraging = ["path_length", "trip_duration"];

const westernCape = {
  colonies: ["Dassen", "Robben"],
  species: ["sardine", "anchovy"],
  surveys: [{ survey: "november", region: "west", lag: 1 }, mayRecruits],
};
const catches = readCatches({ file: "catches.csv" });

const tables = {
  fledging: readResponse({ file: "fledging-success.csv" }),
  breeders: readResponse({ file: "breeders-per-moulter.csv" }),
  nests: readResponse({ file: "active-nest-ratio.csv" }, { values: "proportion" }),
  survival: readResponse({ file: "tag-survival.csv" }, { values: "proportion" }),
  foraging: readForaging({ file: "foraging.csv" }),
};

const regressionPlan: Settings<typeof glms> = {
  responses: {
    fledging_success: { table: "fledging", transform: "log" },
    breeders_per_moulter: { table: "breeders", transform: "log" },
    active_nest_ratio: { table: "nests", transform: "logit" },
    adult_survival: { table: "survival", transform: "logit" },
    path_length: { table: "foraging", measure: "path_length_km", transform: "minus-log" },
    trip_duration: { table: "foraging", measure: "trip_duration_h", transform: "minus-log" },
  },
  // Model A gives each year its own effect. Models B use last November's biomass, or this May's.
  regions: {
    [west]: westernCape,
    [east]: {
      colonies: ["St Croix", "Bird"],
      species: ["sardine"],
      surveys: [{ survey: "november", region: "east", lag: 1 }, mayRecruits],
    },
  },
  analyses: [
    {
      name: "2010",
      radiiNmi: [15],
      cases: [
        { response: "fledging_success", region: west, lastYear: 2009, without: [{ colony: "Dassen", year: 2008 }] },
        { response: "breeders_per_moulter", region: west },
        { response: "active_nest_ratio", region: west, lastYear: 2009 },
        // The two islands' survivals differ by a constant on the logit scale, so model A fits only rounding noise.
        { response: "adult_survival", region: west, withholdModelA: true },
      ],
    },
    {
      name: "2013",
      radiiNmi: [20, 30],
      cases: [
        { response: "fledging_success", region: west },
        { response: "active_nest_ratio", region: west },
        ...[west, east].flatMap((region) => foraging.map((response) => ({ response, region }))),
      ],
    },
  ],
  // Table 3.3, from each island's rate of decline and its mean survival over those years.
  growth: {
    analysis: "2010",
    reproductionResponses: ["fledging_success", "breeders_per_moulter"],
    survivalResponse: "adult_survival",
    colonies: [
      { colony: "Dassen", growthRate: 0.76, survivalYears: years(2003, 2006) },
      { colony: "Robben", growthRate: 0.712, survivalYears: years(2004, 2006) },
    ],
  },
  // Tables 3.2 and 3.10.
  tallies: [
    { analysis: "2010", name: "reproduction", region: west, responses: reproduction },
    { analysis: "2010", name: "adult_survival", region: west, responses: ["adult_survival"] },
    { analysis: "2010", name: "all", region: west, responses: [...reproduction, "adult_survival"] },
    { analysis: "2013", name: "fledging_success", region: west, responses: ["fledging_success"] },
    { analysis: "2013", name: "active_nest_ratio", region: west, responses: ["active_nest_ratio"] },
    { analysis: "2013", name: "foraging", region: west, responses: foraging },
    { analysis: "2013", name: "foraging", region: east, responses: foraging },
    {
      analysis: "2013",
      name: "all",
      region: west,
      responses: ["fledging_success", "active_nest_ratio", ...foraging],
    },
  ],
};
const regressions = glms({ tables, catches, indices }, regressionPlan);

// ---- The island-closure experiment ----

// The years of alternating three-year closures that would detect a change of about 10% or 20% in each response.
const power = closurePower({ glms: regressions }, { effects: [0.1, 0.2], closureYears: 3, power: 0.8, alpha: 0.05 });

// Closed minus open, if the optional file is there. The factor for chick condition is that of Sydeman et al. (2021).
const closures = closureEffects(
  { responses: readClosureResponses({ file: "closure-responses.csv" }) },
  { withinYear: "colony", growthFactors: { chick_condition: 0.108 } },
);

// ---- The penguin-sardine model (chapter 4) ----

// Adult mortality depends on the sardine west of Cape Agulhas in the same year's November survey.
const sardine = { survey: "november", region: "west", species: "sardine" };
const spills = readOilSpills({ file: "oil-spills.csv" });

// Table 4.1.
const structure = {
  plusGroup: 5,
  firstBreedingAge: 4,
  leastMortality: 0.04,
  mostReproduction: 1.8,
  reproductionSd: 0.1,
  moultersSeen: 0.9,
  juvenilesSeen: 1,
  juvenileSd: 0.1,
  tagOverdispersion: 5.57,
  immigrationYears: [years(1989, 1990), years(1991, 1993), years(1994, 1996), years(1997, 1999)],
  transienceYears: [years(1990), years(1991), years(1992), years(1994), years(2000), years(2001, 2003)],
};

// The study's own fit, up to the last year that has both a finished season and a survey.
const mode = fitMode(
  { data: modelData({ series, indices, spills, histories }, { sardine }) },
  { structure: { ...structure, mortalityCurve: "logistic", mortalitySpread: "printed" }, sigmaTilde: 0.088 },
);

// The thesis had to hold σ̃ fixed. Integrating out the annual effects frees it, approximately and then by sampling.
const laplace = fitLaplace({ mode });
const posterior = fitPosterior({ mode });
const fixedSigma = fitPosterior({ mode }, { sigmaTilde: 0.088, thin: 4 }, { name: "fit-posterior-fixed-sigma" });

// Table 3.9: the regressions of chapter 3 on the fitted survival at Robben and the tag estimates at Dassen.
const survivalPlan = { analysis: "2013", region: { name: west, ...westernCape }, radiiNmi: [20, 30] };
const survivalRegressions = survivalGlms({ fit: mode, observed: tables.survival, catches, indices }, survivalPlan);

const diagnostics = {
  retrospective: retrospective({ mode }, { peels: 5 }),
  jitter: jitter({ mode }, { starts: 20 }),
  profiles: profiles({ mode }),
  residuals: residuals({ fit: mode }),
  tagFit: tagFit({ mode }),
};

// The estimates of Table 4.2, on the years and the index scale that they were made with. It uses no stand-in.
const publishedSeries = moultSeries({ listed }, { colony }, { name: "published-series" });
const publishedData = modelData(
  { series: publishedSeries, indices, spills },
  { sardine, firstYear: 1988, lastYear: 2011, indexScale: 1_343_118 },
  { name: "published-data" },
);
const published = fitPublished(
  { data: publishedData },
  {
    structure,
    estimates: {
      ln_n0: 6.794,
      lambda: 0.205,
      sigma_add: 0,
      sigma_tilde: 0.088,
      eta: 0.512,
      alpha: 0.087,
      beta: 0.589,
      gamma: 0.173,
      delta: 0.041,
      ln_immigration_1: 6.691,
      ln_immigration_2: 6.034,
      ln_immigration_3: -3.999,
      ln_immigration_4: 5.67,
      transience_1: 0.109,
      transience_2: 1.259,
      transience_3: 0.633,
      transience_4: 1.956,
      transience_5: 0,
      transience_6: 0,
      transience_7: 0.684,
    },
  },
);

// ---- Projections (chapter 5) ----

const horizon = 10;
const [westerly, easterly] = [years(1984, 1998), years(1999, 2012)];
const omp13 = { name: "omp-13", tac: interimOmp13, options: { secondHalfShare: 1 } };

// A simple model of the sardine stands in for the fishery's own. Biomass and TACs are in thousands of tonnes.
const stock = {
  western: sardine,
  wholeRegion: "total",
  model: { survival: 0.6, capacity: 1856, recruitmentSd: 0.66, catchMultiplier: 1.16, surveyCv: 0.3 },
};

// Its capacity, recruitmentSd and catchMultiplier were calibrated to Table 5.3. This repeats that, and feeds nothing.
const calibration = sardineCalibration(
  { indices },
  {
    ...stock,
    rule: omp13,
    lastYear: 2012,
    targets: [
      { distribution: westerly, fished: 0.13, unfished: 0.06 },
      { distribution: easterly, fished: 0.52, unfished: 0.4 },
    ],
  },
);

// The optional file of trajectories takes the place of that model and of these rules. The first rule is advised on.
const futures = sardineFutures(
  { indices, trajectories: readSardineTrajectories({ file: "sardine-trajectories.csv" }) },
  {
    ...stock,
    distributions: [westerly, easterly],
    rules: [omp13, { name: "western-threshold", tac: westernThreshold, options: { threshold: 0.25, closeBelow: 0.1 } }],
    lastTac: 90,
    years: 21,
    draws: 20_000,
  },
);

// Table 5.1 also tries σ̃ two standard errors to each side of its estimate. The variants are those of Robinson's note.
const fits = { published, mode };
const projectedFrom = { fits, posteriors: { posterior }, futures };
const projected = projections(projectedFrom, {
  horizon,
  otherHorizons: [20],
  sigmaTildes: [0.063, 0.088, 0.114],
  variants: ["ar1", "immigration"],
});

// Tables 5.2 and 4.4, then the other forms of the model.
const cases = [
  { name: "pJ 0.8", structure: { juvenilesSeen: 0.8 } },
  ...[3, 5].map((age) => ({ name: `a* ${age}`, structure: { firstBreedingAge: age } })),
  { name: "σJ 0.2", structure: { juvenileSd: 0.2 } },
  { name: "Hmax 1.5", structure: { mostReproduction: 1.5 } },
  ...[0.8, 1].map((q) => ({ name: `q ${q}`, structure: { moultersSeen: q } })),
  ...[4, 7].map((c) => ({ name: `ĉ ${c}`, structure: { tagOverdispersion: c } })),
  { name: "oiling deaths up 50%", oiling: 1.5 },
  { name: "oiling deaths down 50%", oiling: 0.5 },
  ...[0.03, 0.05].map((m) => ({ name: `Mmin ${m}`, structure: { leastMortality: m } })),
  { name: "forced tag fit", structure: { forcedTagFit: true } },
];
const refits = sensitivityFits(
  { mode },
  {
    cases: [
      ...cases,
      { name: "constant curve", structure: { mortalityCurve: "constant" } },
      { name: "two-line curve", structure: { mortalityCurve: "two-lines" } },
      { name: "inverse-power curve", structure: { mortalityCurve: "inverse-power" } },
      { name: "constant spread", structure: { mortalitySpread: "constant" } },
    ],
  },
);

// The headline numbers rest on the study's own fit. The published one stands beside it, since it uses no stand-in.
const headlines = advice(
  { projections: projected, ...projectedFrom },
  { own: ["posterior", "mode"], beside: ["published"] },
);

// ---- The earlier models, and the comparison with all four papers ----

// The thesis is recomputed from these, cut off at its own years. If you change one, `demersus reproduce` says so.
const curves = readMoultCurves({ file: "moult-curves.csv" });
export const thesis = {
  ...{ curves, moultRules, series: publishedSeries, records, tagRules, strata, regions },
  ...{ tables, catches, regressionPlan, survivalPlan },
  ...{ sardine, spills, structure, published, stock, rule: omp13, cases },
};
const { closedModels, comparison, scorecard } = reproductionOf(thesis);

// ---- The two stand-in files ----

// The thesis prints neither its moult counts nor its tag records. These stages simulate the files that stand in.
const standIns = [
  simulateMoultCounts(
    { curves, series: publishedSeries },
    { leastVisits: 20, dispersion: { adult: 4, juvenile: 2.8 } },
  ),
  simulateTagRecords(
    { fit: published },
    {
      years: years(1989, 2010),
      months: tagMonths,
      banded: { 1994: 1350, 2000: 6600 },
      otherwiseBanded: [100, 420],
      totalBanded: 12_207,
      resighting: [0.1, 0.5],
      otherColonies: ["Boulders", "Dassen", "Dyer"],
      extraBirds: { chicks: 0.3, unknownAge: 0.08, visitors: 0.2 },
      recovery: 0.03,
      outOfSeason: 0.25,
    },
  ),
];

export default defineStudy({
  seed: 2013,
  stages: [
    report(
      {
        totals,
        series,
        histories,
        tagSurvival: tagSurvival({ histories }),
        indices,
        glms: regressions,
        fits: { ...fits, laplace },
        posteriors: { posterior, "posterior, σ̃ fixed": fixedSigma },
        ...diagnostics,
        survivalGlms: survivalRegressions,
        power,
        closures,
        futures,
        projections: projected,
        sensitivities: sensitivities({ fits: refits, futures }, { horizon }),
        advice: headlines,
        closedModels,
        ...paperResults,
        reproduction: scorecard,
      },
      { title: "African penguins at Robben Island and the sardine fishery" },
    ),
    calibration,
  ],
  onRequest: [comparison, selfTest({ mode }, { replicates: 100 }), ...standIns],
});
