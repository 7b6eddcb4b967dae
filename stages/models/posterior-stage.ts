import type { z } from "zod";
import { defineBranchingStage, kind, type Slots, type Stage, type StageContext } from "../../src/engine/stage.ts";
import { ignoredInParameters, type ModelDefinition } from "../../src/numerics/model/definition.ts";
import { randomStream } from "../../src/numerics/random.ts";
import type { ModelPosterior } from "../../src/numerics/sample/own-model.ts";
import { range } from "../../src/numerics/summaries.ts";
import { posteriorResult } from "./model-result.ts";
import { chainOf, samplerSettings } from "./sampler-settings.ts";

// Loaded by the tasks, so that a run with nothing to do does not wait for the matrix library.
const sampler = (): Promise<typeof import("../../src/numerics/sample/own-model.ts")> =>
  import("../../src/numerics/sample/own-model.ts");

type Sampling = ReturnType<typeof samplerSettings>;

/** zod types an object with no keys as one that forbids every key, which would forbid the sampler's too. */
type OwnSettings<S extends z.ZodObject> = keyof S["shape"] extends never
  ? unknown
  : Omit<z.input<S>, keyof Sampling["shape"]>;

interface PosteriorDefinition<I extends Slots, S extends z.ZodObject, Data> {
  name: string;
  about?: string;
  inputs: I;
  /** The model's own settings. Those of the sampler are added to them. */
  settings?: S;
  /** Plain data, which every chain receives. Chains are reused for as long as it stays the same. */
  data(context: StageContext<I, z.output<S>>): Data | Promise<Data>;
  model(data: Data): ModelDefinition;
}

/** A stage that samples a model, with each chain as a cached branch. Export it from a module of its own. */
export function definePosteriorStage<I extends Slots, Data, S extends z.ZodObject = z.ZodObject<Record<never, never>>>(
  definition: PosteriorDefinition<I, S, Data>,
): Stage<I, z.input<Sampling> & OwnSettings<S>, ModelPosterior> {
  const { name, about, inputs, settings: own } = definition;
  const usual = samplerSettings({ warmup: 1000, thin: 1, targetAcceptance: 0.9 });
  return defineBranchingStage({
    name,
    about,
    inputs,
    settings: (own?.strict().safeExtend({ ...usual.shape, ...own.shape }) ?? usual) as unknown as Sampling,
    output: kind<ModelPosterior>("model posterior"),
    async split(context) {
      const { chains } = context.settings;
      const data = await definition.data(context as StageContext<I, never>);
      const { compileForSampling, dispersedStarts } = await sampler();
      const model = definition.model(data);
      const starts = dispersedStarts(compileForSampling(model), randomStream(context.seed, "starts"));
      for (const warning of ignoredInParameters(model)) context.warn(warning);
      return {
        shared: { data, starts, chain: chainOf(context.settings) },
        items: range(1, chains).map((chain) => ({ key: `chain ${chain}`, item: (chain - 1) % starts.length })),
      };
    },
    async branch({ shared: { data, starts, chain }, item, seed }) {
      const { compileForSampling, sampleChain } = await sampler();
      const compiled = compileForSampling(definition.model(data));
      return { modes: starts.length, ...sampleChain(compiled, starts[item]!, chain, randomStream(seed)) };
    },
    async gather(context) {
      const chains = context.branches.map(({ value }) => value);
      const options = { limits: context.settings.limits, modes: chains[0]!.modes };
      return posteriorResult((await sampler()).poolModelChains(chains, options), context);
    },
  }) as never;
}
