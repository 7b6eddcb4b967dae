import { z } from "zod";
import { DataError } from "../../src/ecology/data-error.ts";
import { catchStatistics } from "../../src/ecology/projections/catches.ts";
import { horizonsWithin } from "../../src/ecology/projections/futures.ts";
import { comparatorOf, type Projection } from "../../src/ecology/projections/projection.ts";
import { projectScenario, type ScenarioPlan } from "../../src/ecology/projections/scenario.ts";
import { hasConverged, isPosterior, startFrom } from "../../src/ecology/projections/start.ts";
import { monteCarloError, pairedInterval, pairedRatio } from "../../src/ecology/projections/statistics.ts";
import { listYears } from "../../src/ecology/years.ts";
import { combineOrigins } from "../../src/engine/origin.ts";
import { defineBranchingStage, keyed, optional } from "../../src/engine/stage.ts";
import { inSinglePrecision } from "../../src/numerics/rounding.ts";
import { median, range } from "../../src/numerics/summaries.ts";
import * as kinds from "../kinds.ts";
import { distinctList } from "../settings.ts";
import { horizonFields } from "./colony-settings.ts";
import { projectionTables } from "./projection-tables.ts";

export const projectionInputs = {
  fits: keyed(kinds.populationFit),
  posteriors: optional(keyed(kinds.posterior)),
  futures: kinds.sardineFutures,
};

/** One branch for each fit and sardine scenario. All use the stage's seed, so they can be compared in pairs. */
export const projections = defineBranchingStage({
  name: "projections",
  about: "Projects fits of the thesis's model under each harvest rule and under no fishing.",
  inputs: projectionInputs,
  settings: z.strictObject({
    ...horizonFields,
    sigmaTildes: z
      .array(z.number().min(0))
      .default([])
      .describe("Spreads of mortality (σ̃) to try besides each fit's own."),
    variants: distinctList(z.enum(["ar1", "immigration"]), String)
      .default([])
      .describe("Also project with runs of good and bad years (ar1), or with the fitted immigration replayed."),
  }),
  output: kinds.projections,
  split({ inputs: { fits, posteriors = {}, futures }, settings, seed, warn }) {
    const twice = Object.keys(posteriors).find((name) => name in fits);
    if (twice) throw new DataError(`A fit and a posterior are both named "${twice}". Rename one.`);
    const items = Object.entries({ ...fits, ...posteriors }).flatMap(([fit, fitted]) => {
      const start = startFrom(fitted, futures.series);
      const gaps = range(start.year, futures.surveys.at(-1)!.year).filter(
        (year) => !futures.surveys.some((it) => it.year === year),
      );
      if (gaps.length > 0)
        warn(`There is no survey of ${listYears(gaps)}, so "${fit}" takes a value between its neighbours.`);
      const horizons = horizonsWithin(futures, settings, { first: start.year, subject: `"${fit}"` }, warn);
      const own = start.parameters.sigma_tilde!;
      const others = [...new Set(settings.sigmaTildes)].filter((value) => own.some((it) => it !== value));
      const cases: ScenarioPlan["cases"] = [undefined, ...others]
        .map((sigmaTilde) => ({ variant: "base" as const, sigmaTilde }))
        .sort((a, b) => (a.sigmaTilde ?? median(own)) - (b.sigmaTilde ?? median(own)));
      for (const variant of settings.variants) {
        if (variant !== "immigration" || start.immigrants.length > 0) cases.push({ variant });
        else warn(`"${fit}" has no immigration to replay, so it lacks that variant.`);
      }
      return futures.scenarios.map((scenario) => ({
        key: `${fit} ${scenario.distribution} ${scenario.rule}`,
        item: { fit, start, scenario, plan: { cases, horizons, seed } },
      }));
    });
    const { surveys, draws, series, singlePrecision } = futures;
    return { shared: { surveys, draws, series, singlePrecision }, items };
  },
  branch: ({ shared, item: { fit, start, scenario, plan } }) =>
    projectScenario(start, shared, scenario, plan).map(({ ends, ...run }) => ({
      ...run,
      fit,
      distribution: scenario.distribution,
      rule: scenario.rule,
      autocorrelation: run.variant === "ar1" ? median(start.autocorrelation) : undefined,
      catches: catchStatistics(scenario.catches, start.year + run.horizon),
      ends:
        run.variant === "base" && run.ownSigma ? (shared.singlePrecision ? inSinglePrecision(ends) : ends) : undefined,
    })),
  gather({ inputs: { fits, posteriors, futures }, branches, seed, originOf, warn }) {
    const all = { ...fits, ...posteriors };
    for (const [name, fit] of Object.entries(all)) {
      if (!hasConverged(fit)) warn(`The projections from "${name}" rest on a fit that did not converge.`);
    }
    const runs = branches.flatMap((branch) => branch.value);
    const value = runs.map((run): Projection => {
      const { sectionRatios: _, ends, ...kept } = run;
      const fromPosterior = isPosterior(all[run.fit]!);
      const unfished = comparatorOf(run, runs);
      return {
        ...kept,
        fromPosterior,
        mcse: monteCarloError(run),
        toNoFishing: { ...pairedRatio(run, unfished), ...(ends && pairedInterval(ends, unfished.ends!)) },
        draws: futures.draws,
        seed,
        sardineSource: futures.source,
        sardineDoubt: futures.doubt,
        converged: hasConverged(all[run.fit]!),
        origin: combineOrigins([originOf(fromPosterior ? "posteriors" : "fits", run.fit), originOf("futures")]),
      };
    });
    return { value, files: projectionTables(value), summary: `${value.length} scenarios of ${futures.draws} draws` };
  },
});
