import { z } from "zod";
import { attempt, diagnosis } from "../../../src/ecology/population/diagnostics/refit.ts";
import {
  recoveredFrom,
  simulateData,
  summariseRecovery,
} from "../../../src/ecology/population/diagnostics/self-test.ts";
import { fitPopulation, settingsOf } from "../../../src/ecology/population/fit.ts";
import { defineBranchingStage } from "../../../src/engine/stage.ts";
import { randomStream } from "../../../src/numerics/random.ts";
import { range } from "../../../src/numerics/summaries.ts";
import { toCsv } from "../../../src/tables/write-csv.ts";
import * as kinds from "../../kinds.ts";
import { labelsFor } from "./labels.ts";

/** Each replicate is a branch: data simulated from the fit, and a refit from the ordinary starting values. */
export const selfTest = defineBranchingStage({
  name: "self-test",
  about: "Refits data simulated from the fit, to see whether the estimates and their intervals recover the truth.",
  inputs: { mode: kinds.populationFit },
  settings: z.strictObject({ replicates: z.int().min(2).default(100).describe("The number of simulated data sets.") }),
  output: kinds.selfTest,
  split: ({ inputs: { mode }, settings }) => ({
    shared: { mode, settings: settingsOf(mode) },
    items: range(1, settings.replicates).map((replicate) => ({ key: String(replicate), item: null })),
  }),
  branch({ shared: { mode, settings }, seed }) {
    const { fit, fault } = attempt(() => fitPopulation(simulateData(mode, randomStream(seed)), settings));
    return { fault, recovered: fit ? recoveredFrom(fit) : [] };
  },
  gather({ inputs: { mode }, branches, warn }) {
    const failed = branches.filter(({ value }) => value.fault);
    if (failed[0]) {
      warn(
        `${failed.length} of ${branches.length} replicates are left out. In replicate ${failed[0].key}, ${failed[0].value.fault}.`,
      );
    }
    const usable = branches.filter(({ value }) => !value.fault).map(({ value }) => value.recovered);
    const value = summariseRecovery(recoveredFrom(mode), usable);
    const labels = labelsFor(mode, "simulated", warn);
    const estimates = branches.flatMap(({ key, value: { fault, recovered } }) =>
      recovered.map((it) => ({ key, fault, ...it })),
    );
    const files = {
      "summary.csv": toCsv(value, {
        quantity: (row) => row.quantity,
        truth: (row) => row.truth,
        replicates: (row) => row.replicates,
        bias: (row) => row.bias,
        bias_mcse: (row) => row.biasMcse,
        rmse: (row) => row.rmse,
        intervals: (row) => row.intervals,
        coverage: (row) => row.coverage,
        coverage_mcse: (row) => row.coverageMcse,
        ...labels,
      }),
      "replicates.csv": toCsv(estimates, {
        replicate: (row) => row.key,
        quantity: (row) => row.quantity,
        estimate: (row) => row.estimate,
        se: (row) => row.se,
        converged: (row) => row.fault === "",
        ...labels,
      }),
    };
    return {
      value: diagnosis(mode, value),
      files,
      origin: "simulated",
      summary: `${usable.length} of ${branches.length} replicates converged`,
    };
  },
});
