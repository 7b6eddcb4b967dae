// The change in a colony's growth rate if fishing stops (Robinson 2013, section 3.2.3), from η⁴ = η³S + HS³, where η is
// the growth rate, S adult survival and H reproductive success.
import { mean } from "../../numerics/summaries.ts";
import { sameName } from "../colony.ts";
import { DataError, type Warn } from "../data-error.ts";
import { spanLabel, within, type YearSpan } from "../years.ts";
import { fishingTerm } from "./design.ts";
import type { Observation, Response } from "./observations.ts";
import type { CatchRegression, FitName } from "./regressions.ts";

export interface GrowthSettings {
  analysis: string;
  reproductionResponses: string[];
  survivalResponse: string;
  colonies: { colony: string; growthRate: number; survivalYears: YearSpan }[];
}

export interface Demography {
  colony: string;
  growthRate: number;
  survival: number;
  reproduction: number;
}

/** In percent a year, with 95% limits. */
export interface GrowthChange extends FitName {
  colony: string;
  estimate: number;
  lower: number;
  upper: number;
  /** The thesis uses a relative change in H as an absolute one. This is the estimate with that put right. */
  estimateScaledByH: number;
}

/** Equation 3.11 takes each effect to be on the scale that the thesis used for its response. */
export function doubtTransforms(responses: Record<string, Response>, settings: GrowthSettings, warn: Warn): void {
  for (const name of new Set([...settings.reproductionResponses, settings.survivalResponse])) {
    const [needed, given] = [name === settings.survivalResponse ? "logit" : "log", responses[name]!.transform];
    if (given === needed) continue;
    warn(
      `The growth-rate changes from ${name} are wrong: their formula needs the transform "${needed}", and it has ` +
        `"${given}". Change its transform, or the setting growth.`,
    );
  }
}

export function demographies(survivals: readonly Observation[], { colonies }: GrowthSettings): Demography[] {
  return colonies.map(({ colony, growthRate, survivalYears }) => {
    const values = survivals
      .filter((row) => sameName(row.colony, colony) && within(row.year, survivalYears))
      .flatMap((row) => row.value ?? []);
    if (values.length !== survivalYears.to - survivalYears.from + 1) {
      throw new DataError(
        `The growth-rate changes need the survival at ${colony} in each year of ${spanLabel(survivalYears)}. ` +
          "Add the missing rows, or change the setting survivalYears.",
      );
    }
    const survival = mean(values);
    return { colony, growthRate, survival, reproduction: (growthRate ** 3 * (growthRate - survival)) / survival ** 3 };
  });
}

export function growthChanges(
  fits: readonly CatchRegression[],
  colonies: readonly Demography[],
  settings: GrowthSettings,
): GrowthChange[] {
  return fits.flatMap((fit) => {
    const { analysis, response, region, model, species, radiusNmi } = fit;
    const bySurvival = response === settings.survivalResponse;
    const wanted = analysis === settings.analysis && (bySurvival || settings.reproductionResponses.includes(response));
    if (!wanted || !fit.estimable || fit.withheld) return [];
    return colonies.flatMap(({ colony, growthRate: eta, survival: s, reproduction: h }) => {
      const lambda = fit.coefficients.find(({ term }) => term === fishingTerm(colony));
      if (!lambda) return [];
      // Equation 3.11. Survival was regressed on the logit scale, hence S(1 − S).
      const k =
        (100 * (bySurvival ? s * (1 - s) * (eta ** 3 + 3 * s ** 2 * h) : s ** 3)) / (4 * eta ** 3 - 3 * eta ** 2 * s);
      const estimate = k * Math.expm1(-lambda.estimate);
      // The thesis gives no formula for its limits. This one returns those of Table 3.3.
      const halfWidth = -1.96 * k * Math.expm1(-lambda.se);
      const limits = { lower: estimate - halfWidth, upper: estimate + halfWidth };
      const estimateScaledByH = bySurvival ? estimate : estimate * h;
      return [
        { analysis, response, region, model, species, radiusNmi, colony, estimate, ...limits, estimateScaledByH },
      ];
    });
  });
}
