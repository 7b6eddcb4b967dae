// Egg harvests and oiling: Shannon and Crawford (1999). Tables and figures are that paper's.
import {
  eggHarvests,
  harvestAndOilingCells,
  oiling,
  parameterSets,
  readBreedingParameters,
  reconstruction,
} from "demersus";
import { years } from "./shorthand.ts";

// The paper describes draws with the standard deviations of its Table 1, but its results behave as if they were three
// times as wide. It kept 2,000 sets; ten times as many make our own Monte Carlo error small.
const truncation = 3;
const sets = parameterSets(
  { parameters: readBreedingParameters({ file: "shannon1999/parameters.csv" }) },
  {
    samplers: [
      { name: "reference", sdMultiplier: 3 },
      { name: "as-described", sdMultiplier: 1 },
    ],
    sets: 20_000,
    truncation,
    firstYearSurvival: [0.3, 0.7],
  },
);

// Shares of the harvest by quarter: as recorded at Dassen Island, and the paper's best.
const historic: [number, number, number, number] = [0.36, 0.62, 0.02, 0];
const printedBest: typeof historic = [0.04, 0.02, 0.93, 0.01];

const harvests = eggHarvests(
  { sets },
  {
    years: 57,
    rate: 0.1,
    seasons: [
      { name: "third quarter first", first: { quarter: 3, rest: 1 } },
      { name: "printed best", shares: printedBest },
      { name: "first quarter", shares: [1, 0, 0, 0] },
      { name: "historic", shares: historic },
      { name: "second quarter", shares: [0, 1, 0, 0] },
    ],
    sustainable: { shares: printedBest, step: 0.01 },
  },
);

// The harvests appear only in the paper's figure 1, so a line derived from its printed pairs stands in for them.
// If you have the records, write harvests: { largestByDecade: [six values, from the 1910s to the 1960s] }.
const firstPairs = 570_000;
const dassen = reconstruction(
  { sets },
  {
    colony: "Dassen Island",
    firstYear: 1910,
    lastYear: 1967,
    shares: historic,
    step: 0.01,
    harvests: { standIn: { firstPairs, lastPairs: 60_000 } },
    // Rand (1963), from aerial photographs.
    censuses: [{ year: 1956, birds: 145_000 }],
  },
);

// Years count from 0. An oiled bird loses its clutch, and its capture costs those of one to three neighbours.
const spill = { years: years(10), oiled: 1 / 3 };
const chronic = { years: years(10, 59), oiled: 0.0024 };
const searches = { daily: { returned: 0.8, searchLoss: 0.4 }, weekly: { returned: 0.7, searchLoss: 0.14 } };

const scenarios = [
  { name: "spill", events: [spill] },
  { name: "spill, rehabilitation", events: [{ ...spill, returned: 0.5 }] },
  { name: "chronic, no search", events: [{ ...chronic, clutchesLost: 1 }] },
  ...Object.entries(searches).flatMap(([often, search]) =>
    [1, 2, 3].map((neighbours) => ({
      name: `${often} search, ${neighbours} nearby`,
      events: [{ ...chronic, ...search, clutchesLost: 1 + neighbours }],
    })),
  ),
];

// The paper made 250 runs.
const oiled = oiling({ sets }, { initialBirds: 100_000, years: 60, runs: 2000, scenarios, comparedWith: "spill" });

export const cells1999 = harvestAndOilingCells(
  { sets, harvests, reconstruction: dassen, oiling: oiled },
  {
    sampler: "reference",
    // Not the printed best: the third quarter cannot always supply it, so it takes fewer eggs than the others.
    seasons: ["third quarter first", "first quarter", "historic", "second quarter"],
    oiling: {
      percentLeft: {
        catastrophic_percent: "spill",
        catastrophic_rehabilitated_percent: "spill, rehabilitation",
        chronic_no_search_percent: "chronic, no search",
        chronic_daily_1_clutches_percent: "daily search, 1 nearby",
        chronic_daily_2_clutches_percent: "daily search, 2 nearby",
        chronic_daily_3_clutches_percent: "daily search, 3 nearby",
        chronic_weekly_1_clutches_percent: "weekly search, 1 nearby",
        chronic_weekly_2_clutches_percent: "weekly search, 2 nearby",
        chronic_weekly_3_clutches_percent: "weekly search, 3 nearby",
      },
      gain: { rehabilitation_gain_percentage_points: ["spill, rehabilitation", "spill"] },
      crossingYear: { crossing_year_weekly: "weekly search, 1 nearby" },
      yearsToCrossing: { crossing_years_after_start_daily: "daily search, 1 nearby" },
      percentKilled: {
        daily_oil_deaths_percent: "daily search, 1 nearby",
        weekly_oil_deaths_percent: "weekly search, 1 nearby",
      },
    },
    // The nests are those of Hockey and Hallinan (1981) at Jutten Island.
    quoted: {
      firstPairs,
      firstBirds: 1_450_000,
      recent: { year: 1990, birds: 30_000 },
      nests: [37, 32, 22],
      truncation,
    },
  },
);

/** The report's inputs from this paper. */
export const eggResults = { parameterSets: sets, eggHarvests: harvests, reconstruction: dassen, oiling: oiled };
