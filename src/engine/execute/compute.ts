import { locate } from "../code/evaluate.ts";
import type { CodeLocation } from "../code/record.ts";
import { InputError } from "../errors.ts";
import { branchFingerprint, type Fingerprint, keyOf } from "../fingerprint.ts";
import type { Lookup } from "../lookup.ts";
import type { Product, ResultRecord, Store } from "../store/store.ts";
import type { PlannedStage } from "../study/load.ts";
import { wireName } from "../study/wiring.ts";
import type { Split, StageArguments, Task, TaskResult, Work } from "./task.ts";

export interface BranchCount {
  total: number;
  ran: number;
  cached: number;
}

export interface ComputeOptions {
  store: Store;
  execute(task: Task): Promise<TaskResult>;
  /** Stored branches are computed again too. */
  force: boolean;
  onBranch(count: BranchCount): void;
}

/** Computes a stage whose inputs are all in the store, and records the result. */
export async function compute(stage: PlannedStage, lookup: Lookup, options: ComputeOptions): Promise<ResultRecord> {
  const { store } = options;
  const { fingerprint } = lookup;
  const sources = [stage.code, ...Object.values(stage.settingsCode)];
  const code: Record<string, CodeLocation> = {};
  for (const { id, source } of sources) code[id] = "builtIn" in source ? source : { bundle: store.put(source.text) };
  const stageArguments: StageArguments = {
    settings: store.putValue(stage.settings).digest,
    inputs: stage.inputs.flatMap(({ slot, key }) => {
      const input = fingerprint.inputs[wireName({ slot, key })];
      return input ? [{ slot, key, ...input }] : [];
    }),
  };

  const perform = async <T extends Exclude<TaskResult, { failure: unknown }>>(work: Work, seed: string): Promise<T> => {
    const result = await options.execute({ store: store.root, stage: stage.code.id, code, seed, work });
    if (!("failure" in result)) return result as T;
    const { message, badInput, stack } = result.failure;
    const text = work.phase === "branch" ? `Branch ${work.key}: ${message}` : message;
    if (badInput) throw new InputError(text);
    const bundles = sources.flatMap(({ source }) => ("text" in source ? [source] : []));
    const place = locate(stack, bundles);
    throw new Error(place ? `${place}: ${text}` : text);
  };
  const produce = async (work: Work, seed: string): Promise<Product> =>
    (await perform<{ product: Product }>(work, seed)).product;
  const record = (product: Product & Pick<ResultRecord, "branches">, of: Fingerprint): ResultRecord => {
    const result = { key: keyOf(of), ...product, fingerprint: of };
    store.record(result);
    return result;
  };

  if (!stage.branching) return record(await produce({ phase: "run", ...stageArguments }, stage.seed), fingerprint);

  const { split } = await perform<{ split: Split }>({ phase: "split", ...stageArguments }, stage.seed);
  const count: BranchCount = { total: split.items.length, ran: 0, cached: 0 };
  // Every branch is let finish, so that after a failure only the failed ones are left to do.
  const settled = await Promise.allSettled(
    split.items.map(async ({ key, item }) => {
      const given = { shared: split.shared, item };
      const own = branchFingerprint(fingerprint, key, given);
      const stored = options.force ? "absent" : store.find(keyOf(own));
      const cached = typeof stored === "object";
      const result = cached ? stored : record(await produce({ phase: "branch", key, ...given }, own.seed), own);
      count[cached ? "cached" : "ran"]++;
      options.onBranch({ ...count });
      return result;
    }),
  );
  const failures = settled.flatMap((branch) => (branch.status === "rejected" ? [branch.reason as Error] : []));
  if (failures[0]) {
    if (failures.length > 1) failures[0].message += ` (${failures.length} of ${count.total} branches failed.)`;
    throw failures[0];
  }

  const results = settled.flatMap((branch) => (branch.status === "fulfilled" ? [branch.value] : []));
  const branches = results.map((result) => ({ key: result.fingerprint.branch!, value: result.value.digest }));
  const gathered = await produce({ phase: "gather", branches, ...stageArguments }, stage.seed);
  const warnings = [...split.warnings, ...results.flatMap((result) => result.warnings), ...gathered.warnings];
  return record({ ...gathered, warnings, branches: results.map(({ key }) => key) }, fingerprint);
}
