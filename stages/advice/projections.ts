import { z } from "zod";
import { westernPaths } from "../../src/ecology/projection/futures.ts";
import { projectPenguins, startFrom } from "../../src/ecology/projection/penguins.ts";
import {
  comparatorOf,
  monteCarloError,
  type Projection,
  pairedRatio,
  summariseProjection,
} from "../../src/ecology/projection/statistics.ts";
import { combineOrigins } from "../../src/engine/origin.ts";
import { defineBranchingStage, keyed } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { projectionTables } from "./projection-tables.ts";

/** One branch for each fit, σ̃ and sardine scenario. All use the stage's seed, so they can be compared in pairs. */
export const projections = defineBranchingStage({
  name: "projections",
  inputs: { fits: keyed(kinds.populationFit), futures: kinds.sardineFutures },
  settings: z.strictObject({
    horizon: z.int().min(1).max(199).default(10),
    /** Tried besides each fit's own. */
    sigmaTildes: z.array(z.number().min(0)).default([]),
  }),
  output: kinds.projections,
  split({ inputs: { fits, futures }, settings: { horizon, sigmaTildes }, seed }) {
    const items = Object.entries(fits).flatMap(([fit, fitted]) => {
      const start = startFrom(fitted, futures.series);
      const own = start.parameters.sigma_tilde!;
      return [...new Set([own, ...sigmaTildes])]
        .sort((a, b) => a - b)
        .flatMap((sigmaTilde) =>
          futures.scenarios.map(({ distribution, rule, ...draws }) => ({
            key: `${fit} ${sigmaTilde} ${distribution} ${rule}`,
            item: {
              scenario: { fit, sigmaTilde, ownSigma: sigmaTilde === own, distribution, rule },
              start: { ...start, parameters: { ...start.parameters, sigma_tilde: sigmaTilde } },
              paths: westernPaths(futures, draws, start.year, start.year + horizon),
            },
          })),
        );
    });
    return { shared: seed, items };
  },
  branch: ({ shared: seed, item: { scenario, start, paths } }) => ({
    ...scenario,
    ...summariseProjection(projectPenguins(start, paths, seed), start.year),
  }),
  gather({ inputs: { fits, futures }, settings: { horizon }, branches, originOf, warn }) {
    for (const [fit, { verdict }] of Object.entries(fits)) {
      if (!verdict.converged) warn(`The projections from "${fit}" rest on a fit that did not converge.`);
    }
    const summaries = branches.map((branch) => branch.value);
    const value = summaries.map((summary): Projection => {
      const { sectionRatios: _, ...kept } = summary;
      const { fit } = summary;
      return {
        ...kept,
        variant: "base",
        horizon,
        mcse: monteCarloError(summary),
        toNoFishing: pairedRatio(summary, comparatorOf(summary, summaries)),
        draws: futures.draws,
        sardineSource: futures.source,
        converged: fits[fit]!.verdict.converged,
        origin: combineOrigins([originOf("fits", fit), originOf("futures")]),
      };
    });
    return { value, files: projectionTables(value), summary: `${value.length} scenarios of ${horizon} years` };
  },
});
