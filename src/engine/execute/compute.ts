import { locate } from "../code/bundle.ts";
import type { CodeLocation } from "../code/record.ts";
import type { Digest } from "../digest.ts";
import { InputError } from "../errors.ts";
import { branchFingerprint, type Fingerprint, keyOf } from "../fingerprint.ts";
import type { Lookup } from "../lookup.ts";
import { pause } from "../pause.ts";
import type { BranchCount } from "../stage-report.ts";
import { objectsOfValue, type Product, type ResultRecord, type Store } from "../store/store.ts";
import type { PlannedStage } from "../study/planned.ts";
import { wireName } from "../study/wiring.ts";
import type { Executor, Failure, Split, StageArguments, Task, TaskEvent, TaskGroup, TaskResult, Work } from "./task.ts";

export interface ComputeOptions {
  version: string;
  store: Store;
  executor: Executor;
  /** Stored branches are computed again too. */
  force: boolean;
  rank: number;
  signal: AbortSignal;
  onEvent(event: TaskEvent | { type: "branch"; count: BranchCount }): void;
}

const MOST_FAILURES_SHOWN = 5;

/** Computes a stage whose inputs are all in the store, and records the result. */
export class Computation {
  /** Set once the stage has split. */
  branches: BranchCount | undefined;
  readonly fingerprint: Fingerprint;
  readonly #code: Record<string, CodeLocation> = {};
  readonly #arguments: StageArguments;
  readonly #uses: Digest[];

  constructor(
    readonly stage: PlannedStage,
    { fingerprint, supplied }: Lookup,
    readonly options: ComputeOptions,
  ) {
    const settings = options.store.putValue(stage.settings);
    this.fingerprint = fingerprint;
    this.#uses = [settings, ...supplied.map((value) => options.store.putValue(value))].flatMap(objectsOfValue);
    for (const { id, source } of [stage.code, ...Object.values(stage.settingsCode)]) {
      const location = "builtIn" in source ? source : { bundle: options.store.put(source.text) };
      if ("bundle" in location) this.#uses.push(location.bundle);
      this.#code[id] = location;
    }
    const wires: { slot: string; key?: string }[] = [
      ...stage.inputs,
      ...Object.keys(stage.supplied).map((slot) => ({ slot })),
    ];
    const inputs = wires.flatMap(({ slot, key }) => {
      const input = fingerprint.inputs[wireName({ slot, key })];
      return input ? [{ slot, key, ...input }] : [];
    });
    this.#arguments = { settings: settings.digest, inputs, missing: fingerprint.missing };
  }

  async result(): Promise<ResultRecord> {
    const { fingerprint } = this;
    const key = keyOf(fingerprint);
    if (!this.stage.branching) {
      const recordAs = { key, fingerprint, uses: this.#uses };
      const { product } = await this.#perform<{ product: Product }>({ phase: "run", ...this.#arguments }, recordAs);
      return { ...recordAs, ...product };
    }

    const { split } = await this.#perform<{ split: Split }>({ phase: "split", ...this.#arguments });
    const parts = await this.#branchResults(split);
    const branches = parts.map((part, i) => ({ key: split.items[i]!.key, value: part.value.digest }));
    const { product } = await this.#perform<{ product: Product }>({ phase: "gather", branches, ...this.#arguments });
    const result: ResultRecord = {
      key,
      fingerprint,
      ...product,
      warnings: [...split.warnings, ...parts.flatMap((part) => part.warnings), ...product.warnings],
      branches: parts.map((part) => part.key),
      uses: [...new Set([...this.#uses, ...split.objects])],
    };
    this.options.store.record(result);
    return result;
  }

  /** Every branch is let finish, so that after a failure only the failed ones are left to do. */
  async #branchResults({ shared, items }: Split): Promise<(Product & Pick<ResultRecord, "key">)[]> {
    const { store, force, signal, onEvent } = this.options;
    const count: BranchCount = { total: items.length, ran: 0, cached: 0 };
    this.branches = count;
    const results: (Product & Pick<ResultRecord, "key">)[] = [];
    const missing: { place: number; task: Task }[] = [];
    for (const [place, { key, item }] of items.entries()) {
      await pause(signal);
      const fingerprint = branchFingerprint(this.fingerprint, key, { shared, item });
      const recordAs = { key: keyOf(fingerprint), fingerprint };
      const stored = force ? "absent" : store.find(recordAs.key);
      if (typeof stored === "object") results[place] = stored;
      else missing.push({ place, task: this.#task({ phase: "branch", key, shared, item }, recordAs) });
    }
    count.cached = items.length - missing.length;
    onEvent({ type: "branch", count });

    const failures: { place: number; failure: Failure }[] = [];
    const tasks = missing.map(({ task }) => task);
    await this.#execute(tasks, (index, result) => {
      const { place, task } = missing[index]!;
      if ("failure" in result) failures.push({ place, failure: result.failure });
      if (!("product" in result)) return;
      results[place] = { key: task.recordAs!.key, ...result.product };
      count.ran++;
      onEvent({ type: "branch", count });
    });
    if (failures.length === 0) return results;

    const distinct = new Map<string, { failure: Failure; keys: string[] }>();
    for (const { place, failure } of failures.sort((a, b) => a.place - b.place)) {
      if (!distinct.has(failure.message)) distinct.set(failure.message, { failure, keys: [] });
      distinct.get(failure.message)!.keys.push(items[place]!.key);
    }
    const lines = [...distinct.values()].slice(0, MOST_FAILURES_SHOWN).map(({ failure, keys }) => {
      const more = keys.length > 1 ? ` and ${keys.length - 1} more` : "";
      return this.#describe(failure, `Branch ${keys[0]}${more}: `);
    });
    if (failures.length > 1) lines.push(`${failures.length} of ${count.total} branches failed.`);
    throw new (failures[0]!.failure.badInput ? InputError : Error)(lines.join("\n"));
  }

  async #perform<T extends TaskResult>(work: Work, recordAs?: Task["recordAs"]): Promise<T> {
    const results: TaskResult[] = [];
    await this.#execute([this.#task(work, recordAs)], (_, result) => results.push(result));
    const result = results[0]!;
    if ("failure" in result) throw new (result.failure.badInput ? InputError : Error)(this.#describe(result.failure));
    return result as T;
  }

  async #execute(tasks: Task[], onResult: TaskGroup["onResult"]): Promise<void> {
    const { executor, force, rank, signal, onEvent } = this.options;
    const { name, resources } = this.stage;
    if (tasks.length > 0)
      await executor.execute({ stage: name, tasks, resources, force, rank, signal, onEvent, onResult });
  }

  #task(work: Work, recordAs: Task["recordAs"]): Task {
    const { version, store } = this.options;
    const { seed } = recordAs?.fingerprint ?? this.fingerprint;
    return { version, store: store.root, stage: this.stage.code.id, code: this.#code, seed, work, recordAs };
  }

  #describe({ message, badInput, stack }: Failure, prefix = ""): string {
    const sources = [this.stage.code, ...Object.values(this.stage.settingsCode)].map(({ source }) => source);
    const place = badInput
      ? undefined
      : locate(
          stack,
          sources.filter((source) => "text" in source),
        );
    return `${place ? `${place}: ` : ""}${prefix}${message}`;
  }
}
