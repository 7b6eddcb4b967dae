import { z } from "zod";
import { compareJitter, jitteredFit } from "../../../src/ecology/population/diagnostics/jitter.ts";
import { diagnosis } from "../../../src/ecology/population/diagnostics/refit.ts";
import { settingsOf } from "../../../src/ecology/population/fit.ts";
import { defineBranchingStage } from "../../../src/engine/stage.ts";
import { randomStream } from "../../../src/numerics/random.ts";
import { range } from "../../../src/numerics/summaries.ts";
import { toCsv } from "../../../src/tables/write-csv.ts";
import * as kinds from "../../kinds.ts";
import { positive } from "../../settings.ts";
import { labelsFor } from "./labels.ts";

export const jitter = defineBranchingStage({
  name: "jitter",
  about: "Refits from random starting points, to see whether the fit is the best optimum.",
  inputs: { mode: kinds.populationFit },
  settings: z.strictObject({
    starts: z.int().min(1).default(20).describe("The number of starting points."),
    sd: positive
      .default(0.5)
      .describe("The standard deviation of the noise on each parameter's start, on its unbounded scale."),
  }),
  output: kinds.jitter,
  split: ({ inputs: { mode }, settings: { starts, sd } }) => ({
    shared: { data: mode.data, settings: settingsOf(mode), sd },
    items: range(1, starts).map((start) => ({ key: `start ${start}`, item: null })),
  }),
  branch: ({ shared: { data, settings, sd }, seed }) => jitteredFit(data, settings, sd, randomStream(seed)),
  gather({ inputs: { mode }, branches, origin, warn }) {
    const value = compareJitter(
      mode.objective,
      branches.map((branch) => branch.value),
    );
    const runs = value.runs.map((run, i) => ({ ...run, start: i + 1 }));
    const lower = runs.filter(({ outcome }) => outcome === "lower").sort((a, b) => a.objective - b.objective)[0];
    if (lower) {
      warn(
        `Start ${lower.start} reached an objective ${(mode.objective - lower.objective).toFixed(2)} lower, so the fit is a ` +
          "local optimum. Give that run's estimates, in this stage's parameters.csv, as the fit's setting start.",
      );
    }
    const labels = labelsFor(mode, origin, warn);
    const parameters = runs.flatMap(({ start, verdict, parameters }) =>
      parameters.map((it) => ({ ...it, run: start, verdict })),
    );
    const files = {
      "runs.csv": toCsv(runs, {
        run: (row) => row.start,
        objective: (row) => row.objective,
        difference: (row) => row.objective - mode.objective,
        outcome: (row) => row.outcome,
        converged: (row) => row.verdict.converged,
        ...labels,
      }),
      "parameters.csv": toCsv(parameters, {
        run: (row) => row.run,
        parameter: (row) => row.name,
        start: (row) => row.start,
        estimate: (row) => row.estimate,
        converged: (row) => row.verdict.converged,
        ...labels,
      }),
    };
    return {
      value: diagnosis(mode, value),
      files,
      summary: `${runs.filter(({ outcome }) => outcome === "same").length} of ${runs.length} starts return to the fit`,
    };
  },
});
