import { evaluateBundle } from "../code/evaluate.ts";
import type { Library } from "../code/record.ts";
import type { Digest } from "../digest.ts";
import { decode, encode } from "../encoding.ts";
import { isBadInput, messageOf } from "../errors.ts";
import { type Origin, origins } from "../origin.ts";
import type { Definition, Slots, StageContext, StageResult } from "../stage.ts";
import { canNameResultFile } from "../store/names.ts";
import { objectsOfValue, type Product, Store, type StoredValue } from "../store/store.ts";
import { faultInKeys } from "./branch-keys.ts";
import { contextOf } from "./context.ts";
import type { StageArguments, Task, TaskResult } from "./task.ts";

/** Runs one task, wherever that is, and writes what it gives to the store. */
export async function performTask(
  task: Task,
  { library, version }: { library: Library; version: string },
): Promise<TaskResult> {
  try {
    if (task.version !== version) {
      throw new Error(`The run began with demersus ${task.version}, but this worker has ${version}. Start it again.`);
    }
    const result = await new Performance(task, library).result();
    if (task.recordAs && "product" in result) new Store(task.store).record({ ...task.recordAs, ...result.product });
    return result;
  } catch (error) {
    return { failure: { message: messageOf(error), badInput: isBadInput(error), stack: (error as Error)?.stack } };
  }
}

/** A stage runs without a type check, and the store counts a length in bytes. */
function contentOfFile(name: string, content: unknown): string | Uint8Array {
  if (typeof content === "string") return content;
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  throw new Error(`The result file "${name}" must be given as text or bytes. Turn it into text, as toCsv does rows.`);
}

class Performance {
  readonly #store: Store;
  readonly #loaded = new Map<unknown, string>();
  readonly #warnings: string[] = [];
  readonly #warn = (message: string): void => void this.#warnings.push(String(message));

  constructor(
    readonly task: Task,
    readonly library: Library,
  ) {
    this.#store = new Store(task.store);
  }

  async result(): Promise<TaskResult> {
    const { work, seed, stage } = this.task;
    const { definition } = this.#loadCode(stage) as { definition: Definition };
    if (work.phase === "branch") {
      const given = { key: work.key, shared: this.#read(work.shared), item: this.#read(work.item) };
      const value = "branch" in definition ? await definition.branch({ ...given, seed, warn: this.#warn }) : null;
      return { product: this.#product({ value }, "observed") };
    }
    const context = this.#context(work, definition.inputs);
    if ("run" in definition) return { product: this.#product(await definition.run(context), context.origin) };
    if (work.phase === "gather") {
      const branches = work.branches.map(({ key, value }) => ({ key, value: this.#read(value) }));
      return { product: this.#product(await definition.gather({ ...context, branches }), context.origin) };
    }
    const { shared, items } = await definition.split(context);
    const fault = faultInKeys(items);
    if (fault) throw new Error(fault);
    const objects = new Set<Digest>();
    const write = (value: unknown): Digest => {
      const written = this.#write(value);
      for (const digest of objectsOfValue(written)) objects.add(digest);
      return written.digest;
    };
    const stored = items.map(({ key, item }) => ({ key, item: write(item) }));
    return { split: { shared: write(shared), items: stored, objects: [...objects], warnings: this.#warnings } };
  }

  #context({ settings, inputs: wires, missing }: StageArguments, slots: Slots): StageContext<Slots, unknown> {
    const given = wires.map(({ slot, key, digest, origin, file, resultFile }) => {
      const named = file ?? (resultFile && { path: resultFile, standIn: false });
      return { slot, key, origin, value: named ? { ...named, bytes: this.#store.get(digest) } : this.#read(digest) };
    });
    return contextOf(slots, given, { settings: this.#read(settings), missing, seed: this.task.seed, warn: this.#warn });
  }

  #product(result: StageResult<unknown>, inherited: Origin): Product {
    if (typeof result !== "object" || result === null || !("value" in result)) {
      throw new Error("A stage must return { value }, with files, summary and origin if it has them.");
    }
    const { value, files = {}, summary, origin = inherited } = result;
    if (!origins.includes(origin)) throw new Error(`The origin "${origin}" is not one of ${origins.join(", ")}.`);
    const stored = Object.entries(files).map(([name, content]): [string, Digest] => {
      if (canNameResultFile(name)) return [name, this.#store.put(contentOfFile(name, content))];
      throw new Error(`"${name}" cannot name a result file. Use a plain name or a path below the stage's folder.`);
    });
    return { value: this.#write(value), files: Object.fromEntries(stored), origin, warnings: this.#warnings, summary };
  }

  /** A study's bundle is evaluated afresh for each task, so that state in a module cannot carry from one to the next. */
  #loadCode(id: string): unknown {
    const location = this.task.code[id];
    if (location === undefined) throw new Error("A result cannot carry a function from one stage to another.");
    const code =
      "builtIn" in location
        ? this.library[location.builtIn]
        : evaluateBundle(this.#store.get(location.bundle).toString(), this.library).default;
    this.#loaded.set(code, id);
    return code;
  }

  #read(digest: Digest): unknown {
    const resolver = { blob: (blob: Digest) => this.#store.get(blob), code: (id: string) => this.#loadCode(id) };
    return decode(this.#store.get(digest).toString(), resolver);
  }

  #write(value: unknown): StoredValue {
    return this.#store.putValue(encode(value ?? null, (code) => this.#loaded.get(code)));
  }
}
