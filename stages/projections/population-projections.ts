import { z } from "zod";
import { lastYearOf, NOT_CONVERGED } from "../../src/ecology/population/lead/fit.ts";
import { catchStatistics } from "../../src/ecology/projections/catches.ts";
import { projectFishing } from "../../src/ecology/projections/fishing.ts";
import { horizonsWithin } from "../../src/ecology/projections/futures.ts";
import { comparatorOf, type Projection } from "../../src/ecology/projections/projection.ts";
import {
  monteCarloError,
  pairedInterval,
  pairedRatio,
  summariseProjection,
} from "../../src/ecology/projections/statistics.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { horizonFields } from "./colony-settings.ts";
import { projectionTables } from "./projection-tables.ts";

export const populationProjections = defineStage({
  name: "population-projections",
  about: "Projects the population model under each harvest rule and under no fishing, with the same random numbers.",
  inputs: { fit: kinds.populationPosterior, futures: kinds.sardineFutures },
  settings: z.strictObject(horizonFields),
  output: kinds.projections,
  run({ inputs: { fit, futures }, settings, seed, origin, warn }) {
    const first = lastYearOf(fit) + 1;
    const horizons = horizonsWithin(futures, settings, { first, subject: "The colony" }, warn);
    const converged = fit.faults.length === 0;
    if (!converged) warn(NOT_CONVERGED);
    const common = { fit: "population", variant: "base", sigmaTilde: Number.NaN, ownSigma: true } as const;
    const runs = projectFishing(fit, futures, { horizon: Math.max(...horizons), seed }).flatMap(
      ({ scenario, moulters }) =>
        summariseProjection(moulters, first, horizons).map((summary, i) => ({
          ...summary,
          ...common,
          distribution: scenario.distribution,
          rule: scenario.rule,
          horizon: horizons[i]!,
          catches: catchStatistics(scenario.catches, first + horizons[i]!),
          ends: moulters[horizons[i]!]!,
        })),
    );
    const value = runs.map((run): Projection => {
      const { sectionRatios: _, ends, ...kept } = run;
      const unfished = comparatorOf(run, runs);
      return {
        ...kept,
        model: "population",
        fromPosterior: true,
        mcse: monteCarloError(run),
        toNoFishing: { ...pairedRatio(run, unfished), ...pairedInterval(ends, unfished.ends) },
        draws: futures.draws,
        seed,
        sardineSource: futures.source,
        sardineDoubt: futures.doubt,
        converged,
        origin,
      };
    });
    return { value, files: projectionTables(value), summary: `${value.length} scenarios of ${futures.draws} draws` };
  },
});
