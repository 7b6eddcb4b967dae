import { z } from "zod";
import { familyOf, type ParameterChoices } from "../../src/ecology/population/parameters.ts";
import { positive, separateSpans, share } from "../settings.ts";

const month = z.number().min(0).max(12);

/** The defaults are those of Robinson (2013), Table 4.1. */
export const structureFields = z.strictObject({
  plusGroup: z.int().min(2).max(40).default(5).describe("The last age, which holds all older birds too."),
  firstBreedingAge: z.int().min(1).default(4).describe("The age at which birds first breed."),
  immigrationAge: z.int().min(1).default(3).describe("The age of immigrants."),
  layingMonth: month.default(4).describe("The months into the year at which eggs are laid."),
  moultMonth: month.default(11).describe("The months into the year at which adults moult."),
  moultersSeen: positive.max(1).default(0.9).describe("The share of adults that moult where they are counted."),
  juvenilesSeen: positive.default(1).describe("The share of juveniles that are counted, relative to that of adults."),
  leastMortality: z
    .number()
    .min(0)
    .default(0.04)
    .describe("The least yearly rate of adult mortality, to which the part that depends on prey is added."),
  mortalityCurve: z
    .enum(["logistic", "constant", "two-lines", "inverse-power"])
    .default("logistic")
    .describe("The shape of the curve by which mortality rises as sardine fall."),
  inversePower: z
    .strictObject({
      exponent: positive.default(4).describe("How steeply mortality rises as sardine fall."),
      floor: z.number().min(0).default(0.02).describe("The value that the curve tends to at a high biomass."),
    })
    .prefault({})
    .describe("The exponent and the floor of the inverse-power curve, which are not estimated."),
  mortalitySpread: z
    .enum(["printed", "constant"])
    .default("printed")
    .describe(
      "How mortality varies between years: as the thesis's equation 4.9 prints it, or equally at every biomass.",
    ),
  reproductionDriver: z
    .enum(["none", "anchovy"])
    .default("none")
    .describe("What moves mean reproductive success from year to year."),
  forcedTagFit: z
    .boolean()
    .default(false)
    .describe("Whether re-sighting is set to match each year's number of sightings, in place of being estimated."),
  mostReproduction: positive.default(1.8).describe("The upper limit of reproductive success."),
  reproductionSd: share
    .positive()
    .lt(0.5)
    .default(0.1)
    .describe("The standard deviation between years of reproductive success, as a share of its limit."),
  juvenileSd: positive
    .default(0.1)
    .describe("The standard deviation of the logarithm of the counted proportion of juveniles."),
  extraMoultCv: z
    .number()
    .min(0)
    .default(0.05)
    .describe("Added in quadrature to each moult total's coefficient of variation."),
  tagOverdispersion: positive.default(5.57).describe("The log-likelihood of the tag records is divided by this."),
  deltaFloor: z
    .strictObject({ at: z.number(), width: positive })
    .default({ at: 0.02, width: 0.005 })
    .describe("A soft floor under the logistic curve's width, which would otherwise shrink to a step."),
  centringWeight: z
    .number()
    .min(0)
    .default(1e5)
    .describe("The weight of the penalties that keep each set of yearly effects centred on zero."),
  immigrationYears: separateSpans
    .default([])
    .describe("Spans of years, each with its own level of immigration. Other years have none."),
  transienceYears: separateSpans
    .default([])
    .describe("Spans of years, each with its own rate at which newly banded birds leave for good."),
});

export const structure = structureFields
  .refine(
    ({ plusGroup, firstBreedingAge, immigrationAge }) => Math.max(firstBreedingAge, immigrationAge) <= plusGroup,
    "firstBreedingAge and immigrationAge cannot exceed plusGroup",
  )
  .prefault({});

const changeable = Object.entries(structureFields.shape).map(([field, schema]) => [
  field,
  schema.unwrap().optional().describe(schema.description!),
]);

/** Any of the fields, with no defaults, to lay over another structure. */
export const structureChanges = z.strictObject(Object.fromEntries(changeable)) as z.ZodType<
  Partial<z.output<typeof structureFields>>,
  z.input<typeof structureFields>
>;

export const values = z.record(z.string(), z.number());

export const bounds = z.record(
  z.string(),
  z
    .tuple([z.number(), z.number()])
    .refine(([lower, upper]) => lower < upper, "the lower bound must be below the upper"),
);

export const maxIterations = z.int().positive().default(500);

/** The thesis's uniform priors, drawn in from the edges at which the objective is not finite. */
export const defaultBounds: ParameterChoices["bounds"] = {
  ln_n0: [1, 10],
  lambda: [0.001, 3],
  sigma_add: [0, 1],
  sigma_tilde: [0.001, 0.5],
  eta: [0.12, 0.88],
  alpha: [0.01, 1],
  beta: [0.01, 1],
  gamma: [0, 1],
  delta: [0.002, 1],
  b_star: [0.02, 1],
  u: [0.021, 1],
  v: [0, 2],
  mu: [-1, 1],
  ln_immigration: [-4, 10],
  transience: [0, 5],
  resighting: [0.0001, 0.9999],
  x: [-4.5, 4.5],
  logit_h: [-6.9, 6.9],
};

/** Where the priors reach further than the optimiser may go. */
export const priorEdges: ParameterChoices["bounds"] = {
  lambda: [0, 3],
  alpha: [0, 1],
  beta: [0, 1],
  delta: [0, 1],
  resighting: [0, 1],
  logit_h: [-Math.log(999), Math.log(999)],
};

/** Round numbers that owe nothing to any fit. N0 is set from the first count. One that the user's bounds exclude moves to their middle. */
export function defaultStart(firstFemales: number, bounds: ParameterChoices["bounds"] = {}): ParameterChoices["start"] {
  const start: ParameterChoices["start"] = {
    ln_n0: Math.min(Math.max(Math.log(firstFemales / 2), 1), 10),
    lambda: 0.2,
    sigma_add: 0.05,
    sigma_tilde: 0.1,
    eta: 0.5,
    alpha: 0.1,
    beta: 0.5,
    gamma: 0.2,
    delta: 0.1,
    b_star: 0.3,
    u: 0.1,
    v: 0.4,
    mu: 0,
    ln_immigration: 5,
    transience: 0.5,
    resighting: 0.3,
    x: 0,
    logit_h: 0,
  };
  for (const [name, [lower, upper]] of Object.entries(bounds)) {
    const usual = start[name] ?? start[familyOf(name)]!;
    if (!(lower < usual && usual < upper)) start[name] = (lower + upper) / 2;
  }
  return start;
}
