// The Robben Island assessment of Robinson (2013). Tables and equations are those of that thesis.
// Each stage is called with its inputs and then its settings. An annual update needs no edit here.
import {
  advice,
  biomassIndices,
  closureEffects,
  closurePower,
  defineStudy,
  glms,
  moultSeries,
  moultTotals,
  readCatches,
  readClosureResponses,
  readForaging,
  readMoultCounts,
  readMoultTotals,
  readOilSpills,
  readResponse,
  readSardineTrajectories,
  readSurveyStrata,
  readTagRecords,
  report,
  sardineFutures,
  tagHistories,
  tagSurvival,
  westernThreshold,
} from "demersus";
import { papersBeside } from "./papers/index.ts";
import { easterly, omp13, stock, westerly } from "./papers/robinson2013.config.ts";
import { regressionPlan } from "./papers/robinson2013-regressions.config.ts";
import type { Settings } from "./papers/shorthand.ts";

const colony = "Robben";

// ---- Field data (chapter 2) ----

// Two normal curves are fitted to each season's counts. A bird is seen shedding for 12.7 days, and a season whose
// counts stop before 1 March is still in progress.
const moultRules = { sheddingDays: 12.7, finishedBy: "03-01" };
const totals = moultTotals({ counts: readMoultCounts({ file: "moult-counts.csv" }) }, moultRules);

// A season comes from the table of totals where it is listed there, and otherwise from its counts.
const listed = readMoultTotals({ file: "moult-totals.csv" });
const series = moultSeries({ listed, counted: totals }, { colony, prefer: "table" });

// Birds banded as adults, with at most half their records elsewhere, seen alive from April to September.
const records = readTagRecords({ file: "tag-records.csv" });
const tagRules = {
  colony,
  bandedAs: ["adult"],
  dropRecoveries: true,
  mostAway: 0.5,
  months: [4, 5, 6, 7, 8, 9],
  firstYear: 1989,
} satisfies Settings<typeof tagHistories>;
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

const spills = readOilSpills({ file: "oil-spills.csv" });

// ---- Regressions on local catches (chapter 3) ----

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

// ---- Projections (chapter 5) ----

const horizon = 10;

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

// ---- The thesis's own model, and the earlier papers ----

const papers = papersBeside({
  ...{ colony, listed, moultRules, series, records, tagRules, histories },
  ...{ strata, regions, indices, catches, tables, spills, futures, horizon },
});

// The headline numbers rest on the study's own fit. The published one stands beside it, since it uses no stand-in.
const headlines = advice(
  { projections: papers.results.projections, ...papers.thesis.projectedFrom },
  { own: ["posterior", "mode"], beside: ["published"] },
);

// ---- The report ----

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
        power,
        closures,
        futures,
        advice: headlines,
        ...papers.results,
      },
      { title: "African penguins at Robben Island and the sardine fishery" },
    ),
    papers.thesis.calibration,
  ],
  onRequest: papers.onRequest,
});
