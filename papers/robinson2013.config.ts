// The penguin-sardine model of Robinson (2013), as the thesis describes it. Tables and equations are that thesis's.
import {
  advice,
  fitLaplace,
  fitMode,
  fitPosterior,
  fitPublished,
  interimOmp13,
  jitter,
  modelData,
  moultSeries,
  profiles,
  projections,
  residuals,
  retrospective,
  sardineCalibration,
  selfTest,
  sensitivities,
  sensitivityFits,
  survivalGlms,
  tagFit,
} from "demersus";
import type { Assessment } from "./assessment.ts";
import { survivalPlan } from "./robinson2013-regressions.config.ts";
import { years } from "./shorthand.ts";

// Adult mortality depends on the sardine west of Cape Agulhas in the same year's November survey.
export const sardine = { survey: "november", region: "west", species: "sardine" };

// Table 4.1.
export const structure = {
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

// Table 4.2.
const estimates = {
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
};

export const [westerly, easterly] = [years(1984, 1998), years(1999, 2012)];
export const omp13 = { name: "omp-13", tac: interimOmp13, options: { secondHalfShare: 1 } };

// A simple model of the sardine stands in for the fishery's own. Biomass and TACs are in thousands of tonnes.
export const stock = {
  western: sardine,
  wholeRegion: "total",
  model: { survival: 0.6, capacity: 1856, recruitmentSd: 0.66, catchMultiplier: 1.16, surveyCv: 0.3 },
};

// Tables 5.2 and 4.4, then the other forms of the model.
export const cases = [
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

/** The thesis's model on the assessment's data, with its diagnostics, projections and sensitivities. */
export function thesisModel({
  colony,
  listed,
  series,
  histories,
  indices,
  catches,
  tables,
  spills,
  futures,
  horizon,
}: Assessment) {
  // Fitted up to the last year that has both a finished season and a survey.
  const mode = fitMode(
    { data: modelData({ series, indices, spills, histories }, { sardine }) },
    { structure: { ...structure, mortalityCurve: "logistic", mortalitySpread: "printed" }, sigmaTilde: 0.088 },
  );

  // The thesis had to hold σ̃ fixed. Integrating out the annual effects frees it, approximately and then by sampling.
  const laplace = fitLaplace({ mode });
  // The curve's parameters mix slowly, and long trajectories cross their range in fewer steps than short ones.
  const posterior = fitPosterior({ mode }, { minTreeDepth: 6, thin: 2 });
  const fixedSigma = fitPosterior(
    { mode },
    { sigmaTilde: 0.088, minTreeDepth: 6, thin: 1 },
    { name: "fit-posterior-fixed-sigma" },
  );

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
  const published = fitPublished({ data: publishedData }, { structure, estimates });

  // The sardine model's capacity, recruitmentSd and catchMultiplier were calibrated to Table 5.3. This repeats that, and feeds nothing.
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

  // Table 5.1 also tries σ̃ two standard errors to each side of its estimate. The variants are those of Robinson's note.
  const fits = { published, mode };
  const projectedFrom = { fits, posteriors: { posterior }, futures };
  const projected = projections(projectedFrom, {
    horizon,
    otherHorizons: [20],
    sigmaTildes: [0.063, 0.088, 0.114],
    variants: ["ar1", "immigration"],
  });

  // This model's own headline numbers are for comparison. Only the published estimates, which use no stand-in, are
  // shown beside the assessment's. They are projected apart, so that it need not wait for the other fits.
  const comparison = advice(
    { projections: projected, ...projectedFrom },
    { own: ["posterior", "mode"], beside: ["published"], leads: false },
    { name: "thesis-advice" },
  );
  const beside = projections({ fits: { published }, futures }, { horizon }, { name: "published-projections" });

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

  const results = {
    fits: { ...fits, laplace },
    posteriors: { posterior, "posterior, σ̃ fixed": fixedSigma },
    ...diagnostics,
    survivalGlms: survivalRegressions,
    projections: projected,
    sensitivities: sensitivities({ fits: refits, futures }, { horizon }),
  };
  const recovery = selfTest({ mode }, { replicates: 100 });
  return { results, advice: comparison, beside, published, publishedSeries, calibration, selfTest: recovery };
}

export type Thesis = Assessment & ReturnType<typeof thesisModel>;
