import { z } from "zod";
import { colonyFromPriors } from "../../../src/ecology/population/lead/simulate.ts";
import { defineBranchingStage } from "../../../src/engine/stage.ts";
import { randomStream } from "../../../src/numerics/random.ts";
import { range } from "../../../src/numerics/summaries.ts";
import { toCsv } from "../../../src/tables/write-csv.ts";
import * as kinds from "../../kinds.ts";
import { filesOnly } from "../../report/kinds.ts";
import { sampler } from "./fit-population.ts";
import { chainSettings, samplerFields } from "./settings.ts";

/** Each colony is a branch. */
export const populationCalibration = defineBranchingStage({
  name: "population-calibration",
  about: "Fits simulated colonies that are drawn from a fit's priors, and counts the intervals that hold the truth.",
  inputs: { fit: kinds.populationPosterior },
  settings: samplerFields.extend({
    colonies: z.int().min(1).max(10_000).default(20).describe("The number of colonies to simulate and fit."),
  }),
  output: filesOnly,
  split({ inputs: { fit }, settings, warn }) {
    const { data, assumptions, priors } = fit;
    if (data.tags.length > 0) warn("The simulated colonies have no tags, so that part of the model is not checked.");
    const sampling = { ...chainSettings(settings, data), chains: settings.chains, limits: settings.limits };
    return {
      shared: { like: { data, assumptions, priors }, sampling },
      items: range(1, settings.colonies).map((colony) => ({ key: `colony ${colony}`, item: colony })),
    };
  },
  async branch({ shared: { like, sampling }, item: colony, seed }) {
    const { problem, truth } = colonyFromPriors(like, randomStream(seed, "truth"));
    const { summaries, draws, faults } = (await sampler()).fitColony(problem, sampling, (name) =>
      randomStream(seed, name),
    );
    return Object.entries(truth).map(([name, value]) => {
      const { median, q5, q95 } = summaries.find((it) => it.name === name)!;
      const below = draws[name]!.filter((it) => it < value).length / draws[name]!.length;
      return { colony, name, value, median, q5, q95, below, converged: faults.length === 0 };
    });
  },
  gather({ branches, warn }) {
    const rows = branches.flatMap(({ value }) => value);
    const failed = branches.filter(({ value }) => !value[0]!.converged).length;
    if (failed > 0)
      warn(`${failed} of the ${branches.length} fits did not converge, and are left out of the count. Raise thin.`);
    const usable = rows.filter(({ converged }) => converged);
    const held = usable.filter(({ value, q5, q95 }) => q5 <= value && value <= q95).length;
    const table = toCsv(rows, {
      colony: (row) => row.colony,
      parameter: (row) => row.name,
      truth: (row) => row.value,
      median: (row) => row.median,
      q5: (row) => row.q5,
      q95: (row) => row.q95,
      share_below_truth: (row) => row.below,
      converged: (row) => row.converged,
      origin: () => "simulated",
    });
    const summary = `${held} of ${usable.length} 90% intervals hold the truth`;
    return { value: null, files: { "recovery.csv": table }, summary, origin: "simulated" };
  },
});
