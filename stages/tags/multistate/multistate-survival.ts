import { z } from "zod";
import { checkFittable } from "../../../src/ecology/tags/multistate/fittable.ts";
import { mArrayOf } from "../../../src/ecology/tags/multistate/m-array.ts";
import { drawsByRate, poolRates, sampleRates } from "../../../src/ecology/tags/multistate/posterior.ts";
import { defineBranchingStage } from "../../../src/engine/stage.ts";
import { randomStream } from "../../../src/numerics/random.ts";
import { range, total } from "../../../src/numerics/summaries.ts";
import { chainOf, samplerSettings } from "../../models/sampler-settings.ts";
import * as kinds from "./kinds.ts";
import { drawsTable, survivalTables } from "./survival-tables.ts";

const off = z.boolean().default(false);

const settings = samplerSettings({ warmup: 300, thin: 1, targetAcceptance: 0.8 }).extend({
  draws: z
    .int()
    .min(20)
    .max(100_000)
    .optional()
    .describe("The draws that each chain keeps: by default 1,000, or 2,000 with trap-dependence or transience."),
  trapDependence: off.describe("Whether detection differs for adults that are new, or that were missed last year."),
  transience: off.describe("Whether some birds that are marked as adults are only passing through."),
  handRearing: off.describe("Whether hand-reared birds differ in survival from wild ones."),
  keepDraws: off.describe("Whether to write draws.csv, which has every draw of every rate."),
});

type Settings = z.output<typeof settings>;

const extensionsOf = ({ trapDependence, transience, handRearing }: Settings) => ({
  trapDependence,
  transience,
  handRearing,
});

/** Each chain is a branch. It sees only the m-array, so records that leave that unchanged cost no sampling. */
export const multistateSurvival = defineBranchingStage({
  name: "multistate-survival",
  about: "Estimates survival, detection and movement by age, colony and year from the histories of marked birds.",
  inputs: { histories: kinds.multistateHistories },
  settings,
  output: kinds.multistateSurvival,
  split({ inputs: { histories }, settings, warn }) {
    const { trapDependence, transience } = settings;
    // These two add rates that trade off against survival, so the chains mix more slowly.
    const draws = settings.draws ?? (trapDependence || transience ? 2000 : 1000);
    checkFittable(histories, settings, warn);
    return {
      shared: {
        mArray: mArrayOf(histories, extensionsOf(settings)),
        chain: chainOf({ ...settings, draws }),
      },
      items: range(1, settings.chains).map((chain) => ({ key: `chain ${chain}`, item: null })),
    };
  },
  branch: ({ shared: { mArray, chain }, seed }) => sampleRates(mArray, chain, randomStream(seed)),
  gather({ inputs: { histories }, settings, branches, origin, warn }) {
    const mArray = mArrayOf(histories, extensionsOf(settings));
    const chains = branches.map((branch) => branch.value);
    const birds = total(histories.histories.map(({ count }) => count));
    const value = poolRates(mArray, chains, { birds, limits: settings.limits });
    if (!value.converged) {
      warn(
        `The posterior did not converge: ${value.faults.join("; ")}. Do not rely on it. ` +
          "Raise draws (--draws) for more effective draws, or targetAcceptance (--target-acceptance) against divergences.",
      );
    }
    const files = {
      ...survivalTables(value, mArray, origin),
      ...(settings.keepDraws && { "draws.csv": drawsTable(drawsByRate(mArray, chains), value, origin) }),
    };
    const ess = Math.min(...value.rates.map(({ essBulk }) => essBulk)).toFixed(0);
    const verdict = value.converged ? "converged" : "DID NOT CONVERGE";
    return { value, files, summary: `${value.rates.length} rates, least ESS ${ess}, ${verdict}` };
  },
});
