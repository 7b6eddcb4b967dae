import type { Centring } from "../../../src/ecology/population/lead/coordinates.ts";
import { parametersOf } from "../../../src/ecology/population/lead/parameters.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { defineBranchingStage } from "../../../src/engine/stage.ts";
import { randomStream } from "../../../src/numerics/random.ts";
import type { Chain } from "../../../src/numerics/sample/posterior.ts";
import { range } from "../../../src/numerics/summaries.ts";
import * as kinds from "../../kinds.ts";
import { samplingSummary } from "../../models/sampling-summary.ts";
import { predictiveTables, roundedTables } from "../posterior-tables.ts";
import { chainSettings, modelFields, problemOf, samplerFields } from "./settings.ts";

// Loaded by the tasks, so that a run with nothing to do does not wait for the matrix library.
export const sampler = (): Promise<typeof import("../../../src/ecology/population/lead/posterior.ts")> =>
  import("../../../src/ecology/population/lead/posterior.ts");

/** A new year's data can slow the chains, and an annual update must need no edit. So they get one longer try. */
const LONGER = 3;

/** Each chain is a branch. */
export const fitPopulation = defineBranchingStage({
  name: "fit-population",
  about: "Samples the posterior of the population model, and checks it against every series.",
  inputs: { data: kinds.populationData },
  settings: samplerFields.extend(modelFields),
  output: kinds.populationPosterior,
  async split({ inputs: { data }, settings }) {
    const plan = (await sampler()).planColony(problemOf(data, settings));
    return {
      shared: { plan, chain: chainSettings(settings, data) },
      items: range(1, settings.chains).map((chain) => ({ key: `chain ${chain}`, item: null })),
    };
  },
  async branch({ shared: { plan, chain }, seed }) {
    return { centring: plan.centring, ...(await sampler()).sampleColony(plan, chain, randomStream(seed)) };
  },
  async gather({ inputs: { data }, settings, branches, seed, origin, warn }) {
    const { planColony, poolColony, sampleColony } = await sampler();
    const problem = problemOf(data, settings);
    const pooled = (chains: Chain[], centring: Centring) => {
      const options = { limits: settings.limits, random: randomStream(seed, "replicates") };
      return { chains, ...poolColony({ problem, centring }, chains, options) };
    };
    const longer = (): ReturnType<typeof pooled> => {
      const [plan, usual] = [planColony(problem), chainSettings(settings, data)];
      const chain = { ...usual, thin: LONGER * usual.thin };
      const chains = branches.map(({ key }) => sampleColony(plan, chain, randomStream(seed, "longer", key)));
      return pooled(chains, plan.centring);
    };
    const first = pooled(
      branches.map((branch) => branch.value),
      branches[0]!.value.centring,
    );
    const { fit, columns, chains } = first.fit.faults.length > 0 && settings.thin === undefined ? longer() : first;
    const names = [...parametersOf(fit).map(({ name }) => name), ...data.years.map(({ year }) => `survival_${year}`)];
    const written = chains.map((chain, c) => {
      const { length } = chain.logDensity;
      const draws = Object.fromEntries(
        names.map((name) => [name, columns[name]!.subarray(c * length, (c + 1) * length)]),
      );
      return { ...chain, names, draws };
    });
    return {
      value: fit,
      files: { ...roundedTables(fit, written, origin), ...predictiveTables(fit, origin) },
      summary: `${listYears(data.years.map(({ year }) => year))}, ${samplingSummary(fit, warn)}`,
    };
  },
});
