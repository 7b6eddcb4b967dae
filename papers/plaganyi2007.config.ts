// Linked colonies: Plagányi and Butterworth (2007). Tables, figures and equations are that paper's.
import { metapopulation, metapopulationCells, readSurvivalEstimates, readYearlySeries } from "demersus";
import { years } from "./shorthand.ts";

const counts = readYearlySeries(
  { file: "plaganyi2007/table1b_model_inputs.csv" },
  {
    series: {
      robben_dassen_female_moulters: "count",
      dyer_female_moulters: "count",
      robben_dassen_breeding_pairs: "count",
      dyer_breeding_pairs: "count",
      boulders_breeding_pairs: "count",
      algoa_bay_breeding_pairs: "count",
      robben_chicks_per_pair: "rate",
    },
  },
);
const ages = readYearlySeries(
  { file: "plaganyi2007/table2_moult_age_counts.csv" },
  {
    series: {
      robben_dassen_juvenile_proportion: "proportion",
      dyer_juvenile_proportion: "proportion",
      dyer_adults: "count",
      dyer_juveniles: "count",
    },
  },
);
// The paper does not say which series it used. We take anchovy in strata A to E for the west, and series I.
const prey = readYearlySeries(
  { file: "plaganyi2007/table4_pelagic_biomass.csv" },
  { series: { anchovy_a_e: "proportion", anchovy_i: "proportion" } },
);

// Fledging success was measured only at Robben Island, and serves for every area.
const west = { chicksPerPair: "robben_chicks_per_pair", prey: "anchovy_a_e" };

const areas = [
  {
    ...west,
    name: "robben_dassen",
    firstYear: 1987,
    moulters: "robben_dassen_female_moulters",
    breeders: "robben_dassen_breeding_pairs",
    juvenileShare: "robben_dassen_juvenile_proportion",
    survivalFallsIn: 2004,
    // The Apollo Sea and the Treasure.
    spills: [
      { year: 1994, femalesKilled: 2500, youngSurviving: 0.1 },
      { year: 2000, femalesKilled: 1000, youngSurviving: 0.1 },
    ],
  },
  {
    ...west,
    name: "dyer",
    firstYear: 1990,
    moulters: "dyer_female_moulters",
    breeders: "dyer_breeding_pairs",
    juvenileShare: "dyer_juvenile_proportion",
  },
  { ...west, name: "boulders", firstYear: 1987, founders: 7, breeders: "boulders_breeding_pairs" },
  { ...west, name: "algoa_bay", firstYear: 1987, breeders: "algoa_bay_breeding_pairs", prey: "anchovy_i" },
];

// First-time breeders leave. Each destination takes a share of them, and the last takes the rest.
const movements = [
  { name: "dyer", from: "dyer", to: ["boulders", "robben_dassen"] },
  { name: "algoa_bay", from: "algoa_bay", to: ["robben_dassen"], years: years(1993, 2006) },
];

// The paper's cases keep to its areas and years, so a new colony or a new year leaves them as they are.
const lastYear = 2007;
const alone = { lastYear, areas: ["robben_dassen"] };
const westOnly = { lastYear, areas: ["robben_dassen", "dyer", "boulders"] };
const full = { lastYear, areas: ["robben_dassen", "dyer", "boulders", "algoa_bay"] };

const table5 = {
  adult_survival: 0.91,
  juvenile_survival: 0.72,
  survival_multiplier: 0.66,
  emigration_dyer: 0.9,
  share_dyer_to_boulders: 0.15,
  emigration_algoa_bay: 0.59,
  initial_robben_dassen: 9242,
  initial_dyer: 9558,
  initial_algoa_bay: 20_249,
};
const table5Likelihood = {
  robben_dassen_moulters: -25.143,
  robben_dassen_breeders: -33.178,
  robben_dassen_juvenile_share: -36.35,
  dyer_moulters: -10.182,
  dyer_breeders: -15.615,
  dyer_juvenile_share: -13.577,
  boulders_breeders: 12.552,
  algoa_bay_breeders: -3.598,
};
// The highest rates that were measured in the field (Table 3).
const highest = { adult_survival: 0.91, juvenile_survival: 0.69 };
const fromDyer = { ...table5, ...highest, emigration_algoa_bay: 0 };
const closed = { ...fromDyer, emigration_dyer: 0 };

const [whole, noMovement, dyerOnly, options] = ["All areas", "No movement", "Movement from Dyer", "Prey options"];

export const linkedColonies = metapopulation(
  { tables: { counts, ages, prey } },
  {
    maturity: [0.1, 0.33, 0.8, 1],
    capacityFactor: 10,
    areas,
    movements,
    projectionYears: 5,
    trend: { area: "robben_dassen", ...years(1989, 2003), contrast: ["no movement", "Dyer movement"] },
    cases: [
      // Table 5 and figure 11. Its adult survival is the highest of Table 3, and may have been held.
      { ...full, name: "paper's Table 5", figure: whole, fixed: table5, printed: table5Likelihood },
      { ...full, name: "refit, S held", figure: whole, fixed: { adult_survival: highest.adult_survival } },
      { ...full, name: "refit", figure: whole },
      // Figures 9 and 10.
      { ...alone, name: "alone, survival held", figure: noMovement, fixed: highest },
      { ...alone, name: "alone", figure: noMovement },
      { ...westOnly, name: "west, survival held", figure: dyerOnly, fixed: highest },
      { ...westOnly, name: "west", figure: dyerOnly },
      // The main conclusion: at the highest measured survival, only immigration explains the rise at Robben and Dassen.
      { ...full, name: "no movement", fixed: closed },
      { ...full, name: "no movement, most chicks", fixed: closed, fledging: "maximum" },
      { ...full, name: "Dyer movement", fixed: fromDyer },
      // Figures 6 to 8, at the estimates of Table 5.
      {
        ...full,
        name: "chicks from prey",
        figure: options,
        fixed: { ...table5, fledging_alpha: 1.15 },
        fledging: "prey",
      },
      { ...full, name: "breeding from prey", figure: options, fixed: table5, breeding: "median" },
      {
        ...full,
        name: "maturity from prey",
        figure: options,
        fixed: table5,
        maturityFromPrey: { ages: [3, 4], most: 0.9 },
      },
    ],
  },
);

// Which of these results each printed number is.
export const cells2007 = metapopulationCells(
  {
    fits: linkedColonies,
    inputs: counts,
    ages,
    colonies: readYearlySeries(
      { file: "plaganyi2007/table1a_colony_counts.csv" },
      { series: { female_moulters: "count" }, byColony: true },
    ),
    survival: readSurvivalEstimates({ file: "plaganyi2007/table3_survival_estimates.csv" }),
  },
  {
    fitted: {
      refit: { adult_survival: "adult_survival" },
      "refit, S held": {
        survival_multiplier: "survival_multiplier",
        reduced_adult_survival: "reduced_adult_survival",
        juvenile_survival_maximum: "juvenile_survival",
        dyer_emigration: "emigration_dyer",
        share_to_boulders: "share_dyer_to_boulders",
        algoa_emigration: "emigration_algoa_bay",
        initial_robben_dassen: "initial_robben_dassen",
        initial_dyer: "initial_dyer",
        initial_algoa: "initial_algoa_bay",
      },
      "paper's Table 5": {
        nll_rd_moult: "robben_dassen_moulters",
        nll_rd_breed: "robben_dassen_breeders",
        nll_rd_prop: "robben_dassen_juvenile_share",
        nll_dyer_moult: "dyer_moulters",
        nll_dyer_breed: "dyer_breeders",
        nll_dyer_prop: "dyer_juvenile_share",
        nll_boulders_breed: "boulders_breeders",
        nll_algoa_breed: "algoa_bay_breeders",
        nll_total: "total",
        nll_total_from_printed_components: "printed_total",
        q_rd: "q_robben_dassen",
        q_dyer: "q_dyer",
      },
      alone: {
        no_movement_adult_survival: "adult_survival",
        no_movement_juvenile_survival: "juvenile_survival",
        no_movement_reduced_adult_survival: "reduced_adult_survival",
      },
      west: { dyer_movement_adult_survival: "adult_survival", dyer_movement_juvenile_survival: "juvenile_survival" },
      "chicks from prey": { steepness: "steepness" },
    },
    rises: { moulter_rise_without_movement: "no movement" },
    sharesOfRise: {
      share_of_rise_without_movement: "no movement",
      share_of_rise_with_dyer_movement: "Dyer movement",
      share_of_rise_at_maximum_fledging: "no movement, most chicks",
    },
    lastYear,
    // The value for 2000 was assumed, not observed.
    chicks: { series: "robben_chicks_per_pair", meanOver: years(1989, 2005), without: [2000] },
    filled: {
      total: "robben_dassen_female_moulters",
      counted: "robben_female_moulters",
      borrowed: "dassen_female_moulters",
      colony: "dassen",
      years: years(1989, 1994),
    },
    juvenileShare: { colony: "dyer", adults: "dyer_adults", juveniles: "dyer_juveniles", year: 2007 },
  },
);
