import { z } from "zod";
import { DataError } from "../../../src/ecology/data-error.ts";
import type { ColonyData } from "../../../src/ecology/population/lead/data.ts";
import type { ColonyProblem } from "../../../src/ecology/population/lead/parameters.ts";
import { type PriorChanges, priorNames, priorsFor, usualPriors } from "../../../src/ecology/population/lead/priors.ts";
import { chainOf, samplerSettings } from "../../models/sampler-settings.ts";
import { positive } from "../../settings.ts";
import { structureFields } from "../settings.ts";

/** What the model shares with the thesis's, and its own curves. */
export const assumptionFields = structureFields
  .pick({
    plusGroup: true,
    firstBreedingAge: true,
    immigrationAge: true,
    layingMonth: true,
    moultMonth: true,
    moultersSeen: true,
    juvenilesSeen: true,
    leastMortality: true,
    mostReproduction: true,
    juvenileSd: true,
    extraMoultCv: true,
    immigrationYears: true,
  })
  .extend({
    mortalityCurve: z
      .enum(["logistic", "power"])
      .default("logistic")
      .describe("How mortality rises as prey fall: past a threshold (logistic) or smoothly (power)."),
  });

const priorFields = priorNames.map((name) => {
  const { scale, median, sd, meaning } = usualPriors[name];
  const usual = name === "n_start" || name === "immigration" ? `${median} times the first count` : +median.toFixed(2);
  const prior = z.strictObject({
    median: (scale === "ln" ? positive : positive.lt(1))
      .optional()
      .describe(`The prior's median; by default ${usual}.`),
    sd: positive.optional().describe(`The sd of its ${scale === "ln" ? "logarithm" : "logit"}; by default ${sd}.`),
  });
  return [name, prior.optional().describe(`The prior of the ${meaning}.`)];
});

export const priorChanges = z.strictObject(Object.fromEntries(priorFields)) as z.ZodType<PriorChanges, PriorChanges>;

export const modelFields = {
  structure: assumptionFields.prefault({}).describe("What the model assumes, such as the years of immigration."),
  priors: priorChanges.default({}).describe("The priors that differ from the usual ones, by parameter."),
  firstCount: positive
    .optional()
    .describe("The females that set the scale of two priors; by default, those of the first count."),
};

export const samplerFields = samplerSettings({ warmup: 500, thin: 1, targetAcceptance: 0.93 }).extend({
  thin: z
    .int()
    .min(1)
    .optional()
    .describe(
      "The transitions for each draw that is kept; by default 3, or 4 with few juvenile counts, halved for each minTreeDepth above 5, and three times that if the fit does not converge.",
    ),
  targetAcceptance: positive
    .lt(1)
    .optional()
    .describe(
      "The acceptance probability to tune for; by default 0.93, or 0.97 with few juvenile counts, and more if a chain diverges.",
    ),
});

/** Left alone, nearly every trajectory of this model doubles so many times. */
const USUAL_DEPTH = 5;

/** Without juveniles, the data hardly tell survival from breeding success, and the chains mix more slowly. */
export function chainSettings(settings: z.output<typeof samplerFields>, { years }: ColonyData) {
  const informed = years.filter((it) => it.juvenileProportion !== null).length >= years.length / 2;
  const steps = (informed ? 3 : 4) * 2 ** USUAL_DEPTH;
  const {
    thin = Math.max(1, Math.floor(steps / 2 ** Math.max(settings.minTreeDepth, USUAL_DEPTH))),
    targetAcceptance = informed ? 0.93 : 0.97,
  } = settings;
  const retryAbove = settings.targetAcceptance === undefined ? settings.limits.divergent : undefined;
  return { ...chainOf({ ...settings, thin, targetAcceptance }), retryAbove };
}

export function problemOf(data: ColonyData, settings: z.output<z.ZodObject<typeof modelFields>>): ColonyProblem {
  const { structure: assumptions, priors, firstCount } = settings;
  if (Math.max(assumptions.firstBreedingAge, assumptions.immigrationAge) > assumptions.plusGroup)
    throw new DataError("firstBreedingAge and immigrationAge cannot exceed plusGroup. Correct the setting structure.");
  const count =
    firstCount ?? data.years.find((it) => it.moult)?.moult?.females ?? data.years.find((it) => it.pairs)?.pairs;
  if (count) return { data, assumptions, priors: priorsFor(count, priors) };
  throw new DataError(
    "The fitted years have no count. Add one, or give the colony's rough size as the setting firstCount.",
  );
}
