// The Robben Island assessment: field data, regressions, the fit, projections and the report. Each stage is called with
// its inputs and then its settings. An annual update needs no edit here. Each paper's own settings are in papers/.
import {
  adviceBrief,
  adviceSection,
  biomassIndices,
  catchSection,
  closureEffects,
  closurePower,
  closureSection,
  defineStudy,
  fitPopulation,
  glms,
  harvestRuleSection,
  moultSection,
  moultSeries,
  moultTotals,
  populationAdvice,
  populationCalibration,
  populationData,
  populationForecast,
  populationProjections,
  populationRefits,
  populationSection,
  readCatches,
  readClosureResponses,
  readForaging,
  readMoultCountsIfAny,
  readMoultTotals,
  readNestCounts,
  readOilSpills,
  readPublishedSurvival,
  readResponse,
  readSardineTrajectories,
  readSurveyStrata,
  readTagRecordsIfAny,
  realMoultCounts,
  realTagHistories,
  report,
  sardineFutures,
  surveySection,
  tagHistories,
  tagSection,
  tagSurvival,
  westernThreshold,
} from "demersus";
import { papersBeside } from "./papers/index.ts";
import { easterly, omp13, sardine, stock, structure, westerly } from "./papers/robinson2013.config.ts";
import { regressionPlan } from "./papers/robinson2013-regressions.config.ts";
import { appendicesOf } from "./papers/sections.ts";
import { named, type Settings } from "./papers/shorthand.ts";

const colony = "Robben";

// ---- Field data ----

// The shipped moult counts and tag records are simulated stand-ins. Only your own rows of them enter the assessment.

// Two normal curves are fitted to each season's counts. A bird is seen shedding for 12.7 days, and a season whose
// counts stop before 1 March is still in progress.
const counts = readMoultCountsIfAny({ file: "moult-counts.csv" });
const moultRules = { sheddingDays: 12.7, finishedBy: "03-01" };
const counted = moultTotals({ counts: realMoultCounts({ counts }) }, moultRules, named("real-moult-totals"));

// A season comes from the table of totals where it is listed there, and otherwise from its counts.
const listed = readMoultTotals({ file: "moult-totals.csv" });
const seasonRules = { colony, prefer: "table" } as const;
const moult = moultSeries({ listed, counted }, seasonRules, named("real-moult-series"));

const pairs = readNestCounts({ file: "nest-counts.csv" });
const survival = readPublishedSurvival({ file: "tag-survival.csv" });

// Birds banded as adults, with at most half their records elsewhere, seen alive from April to September.
const records = readTagRecordsIfAny({ file: "tag-records.csv" });
const tagRules = {
  colony,
  bandedAs: ["adult"],
  dropRecoveries: true,
  mostAway: 0.5,
  months: [4, 5, 6, 7, 8, 9],
  firstYear: 1989,
} satisfies Settings<typeof tagHistories>;
const band = realTagHistories({ records }, tagRules);

// Strata A to C lie west of Cape Agulhas.
const strata = readSurveyStrata({ file: "survey-strata.csv" });
const regions = [
  { survey: "november", region: "west", strata: ["A-C"] },
  { survey: "november", region: "east", strata: ["D-E"] },
  { survey: "november", region: "total", strata: ["A-E"] },
  { survey: "may", region: "west-of-infanta", strata: ["west-of-infanta"] },
];
const indices = biomassIndices({ strata }, { regions });

const spills = readOilSpills({ file: "oil-spills.csv" });

// The same analyses of every row, stand-ins included, for the report and for the thesis's own model.
const totals = moultTotals({ counts }, moultRules);
const series = moultSeries({ listed, counted: totals }, seasonRules);
const histories = tagHistories({ records }, tagRules);

// ---- Regressions on local catches ----

const catches = readCatches({ file: "catches.csv" });

const tables = {
  fledging: readResponse({ file: "fledging-success.csv" }),
  breeders: readResponse({ file: "breeders-per-moulter.csv" }),
  nests: readResponse({ file: "active-nest-ratio.csv" }, { values: "proportion" }),
  survival: readResponse({ file: "tag-survival.csv" }, { values: "proportion" }),
  foraging: readForaging({ file: "foraging.csv" }),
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

// ---- The population model ----

// Adult mortality depends on the western sardine of the same year's November survey. Any series may have gaps. Real
// bands take the thesis's ĉ and its groups of release years, and replace the published survival of their years.
const observed = { series: moult, pairs, survival, indices, spills, tags: { band } };
const bandRules = { overdispersion: structure.tagOverdispersion, transienceYears: structure.transienceYears };
const dataRules = { colony, sardine, firstYear: 1988, tagSeries: { band: bandRules } };

// Birds immigrated in four periods from 1989 to 1999. To change a prior, add priors: { gamma: { median: 0.25 } }.
const model = { structure: { immigrationYears: structure.immigrationYears } };
const fit = fitPopulation({ data: populationData(observed, dataRules) }, model);

// A check: the last three years are held back from a second fit, which then forecasts them.
const holdBack = 3;
const earlier = populationData(observed, { ...dataRules, holdBack }, named("held-back-data"));
const heldBack = populationForecast(
  {
    fit: fitPopulation({ data: earlier }, { ...model, minTreeDepth: 6 }, named("held-back-fit")),
    indices,
    pairs,
    series: moult,
  },
  { years: holdBack },
  named("held-back-forecast"),
);

// ---- Projections and advice ----

const horizon = 10;

// A simple model of the sardine is fished under each rule, and the first rule is advised on. The optional file of
// trajectories takes the place of that model and of these rules.
const futures = sardineFutures(
  { indices, trajectories: readSardineTrajectories({ file: "sardine-trajectories.csv" }) },
  {
    ...stock,
    distributions: [westerly, easterly],
    rules: [omp13, { name: "western-threshold", tac: westernThreshold, options: { threshold: 0.25, closeBelow: 0.1 } }],
    lastTac: 90,
    years: 21,
    draws: 20_000,
    singlePrecision: true,
  },
);

const projected = populationProjections({ fit, futures }, { horizon, otherHorizons: [20] });

// The thesis's own model and the earlier papers. Of these, only the thesis's published estimates reach the advice.
const papers = papersBeside({
  ...{ colony, listed, moultRules, series, records, tagRules, histories },
  ...{ strata, regions, indices, catches, tables, spills, futures, horizon },
});

const advice = populationAdvice({ fit, futures, projections: projected, beside: { published: papers.thesis.beside } });

// Slower checks, which run only when they are named: the fit under other assumptions, and on simulated colonies.
const cases = [
  { name: "smooth curve", mortalityCurve: "power" },
  { name: "no pairs", without: ["pairs"] },
  { name: "no published survival", without: ["survival"] },
  { name: "published survival trusted", priors: { sigma_survival: { median: 0.15, sd: 0.05 } } },
  { name: "turn at twice the prey", priors: { gamma: { median: 2 / 3 }, delta: { median: 0.2 } } },
  { name: "turn at half the prey", priors: { gamma: { median: 1 / 6 }, delta: { median: 0.05 } } },
] satisfies Settings<typeof populationRefits>["cases"];
const checks = [populationRefits({ fit, futures }, { cases, horizon, thin: 6 }), populationCalibration({ fit })];

// ---- The report ----

const sections = [
  adviceSection({ advice, projections: projected }, { afterBrief: true }),
  populationSection({ fit, forecast: heldBack, advice, published: papers.thesis.published }),
  harvestRuleSection({ futures, projections: projected, advice }),
  moultSection({ totals, series }),
  tagSection({ histories, tagSurvival: tagSurvival({ histories }) }),
  surveySection({ indices, glms: regressions, futures }),
  catchSection({ glms: regressions, survivalGlms: papers.results.survivalGlms }),
  closureSection({ power, closures }),
];
const pages = { brief: adviceBrief({ advice, projections: projected }), sections, appendices: appendicesOf(papers) };

export default defineStudy({
  seed: 2013,
  stages: [
    advice,
    report(pages, { title: "African penguins at Robben Island and the sardine fishery" }),
    papers.thesis.calibration,
  ],
  onRequest: [...checks, ...papers.onRequest],
});
