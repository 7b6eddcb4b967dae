import type { z } from "zod";
import type { Origin } from "./origin.ts";

declare const carries: unique symbol;

/** An input of a stage: `Value` is what the stage receives, and `Wire` is what a config connects to it. */
export interface Slot<Value = unknown, Wire = unknown> {
  readonly kind: string;
  readonly optional?: true;
  readonly keyed?: true;
  readonly listed?: true;
  readonly supplier?: string;
  readonly [carries]?: { value: Value; wire: Wire };
}

/** A type of result. Its name lets bad wiring be refused on loading, too: a config runs without a type check. */
export type Kind<T> = Slot<T, Step<T>>;

export function kind<T>(name: string): Kind<T> {
  return { kind: name };
}

/** An input that a config may leave out or, for a raw file, that may be absent. */
export function optional<V, W>(slot: Slot<V, W>): Slot<V | undefined, W | undefined> {
  return { ...slot, optional: true };
}

/** Any number of inputs of one kind, each under a name that the config chooses. They arrive in order of name. */
export function keyed<T>(slot: Kind<T>): Slot<Record<string, T>, Record<string, Step<T>>> {
  return { kind: slot.kind, keyed: true };
}

/**
 * Any number of inputs of one kind, which arrive in the config's order. The key of each is its place, from "0". In a
 * `list(optional(…))` of a stage that runs `despiteFailures`, the entry of a failed stage is undefined.
 */
export function list<V, W>(slot: Slot<V, W>): Slot<V[], readonly W[] | (undefined extends W ? undefined : never)> {
  return { kind: slot.kind, optional: slot.optional, listed: true };
}

/** An input that no config connects: the command supplies it, or null if it has no supplier of this name. */
export function supplied<T>(supplier: string): Slot<T | null, undefined> {
  return { kind: "supplied", supplier };
}

/** What the supplier "outline" gives: a stage and all before it, each after those that it depends on. */
export type Outline = {
  name: string;
  /** `from` is a stage's name or, if `file` is set, a raw file's path. */
  inputs: { slot: string; key?: string; from: string; file?: true; absent?: true }[];
}[];

/** An optional input that is left out, because `stage` failed or was skipped for the failures in `blockedBy`. */
export interface MissingInput {
  slot: string;
  key?: string;
  stage: string;
  /** The stage itself, if it failed. */
  blockedBy: string[];
}

export interface RawFile {
  /** From the study's folder, with forward slashes: `raw-data/catches.csv`, or `artifacts/glms/fits.csv`. */
  path: string;
  bytes: Uint8Array;
  /** datapackage.json describes a simulated stand-in under this name, which the user may since have replaced. */
  standIn: boolean;
}

/** One of the files that a stage writes. */
export interface ResultFile {
  readonly from: Step;
  readonly resultFile: string;
}

/** A file. A config connects one in `raw-data/` by its name, and one that a stage writes by `stage.file(name)`. */
export const rawFile: Slot<RawFile, string | ResultFile> = { kind: "raw file" };

export type Slots = Record<string, Slot>;
type ValueOf<S extends Slot> = NonNullable<S[typeof carries]>["value"];
type WireOf<S extends Slot> = NonNullable<S[typeof carries]>["wire"];
type Wiring<I extends Slots> = { [K in keyof I as undefined extends WireOf<I[K]> ? never : K]: WireOf<I[K]> } & {
  [K in keyof I]?: WireOf<I[K]>;
};

interface Context {
  /** Names this stage's or this branch's random stream: pass it to `randomStream`. */
  seed: string;
  /** Warnings are stored with the result and shown on every run. */
  warn(message: string): void;
}

export interface StageContext<I extends Slots, S> extends Context {
  inputs: { [K in keyof I]: ValueOf<I[K]> };
  settings: S;
  /** Set only if the stage runs `despiteFailures`, and there were some. */
  missing?: MissingInput[];
  /** What the inputs rest on, taken together. */
  origin: Origin;
  originOf(input: keyof I & string, key?: string): Origin;
}

export interface BranchContext<Shared, Item> extends Context {
  key: string;
  shared: Shared;
  item: Item;
}

export interface StageResult<T> {
  /** What later stages receive. They rerun only if it changes. */
  value: T;
  /** Copied to `artifacts/<stage>/`. */
  files?: Record<string, string | Uint8Array>;
  /** One line for the terminal. */
  summary?: string;
  /** Replaces the inherited origin: for a simulator, or a stage that knows which of its inputs it used. */
  origin?: Origin;
}

type Eventually<T> = T | Promise<T>;

interface Declaration<I extends Slots, S extends z.ZodType, T> {
  /** The default name. A stage that reads one raw file may omit it, and is then `read-<file>`. */
  name?: string;
  /** What the stage does, in one sentence. `demersus describe` prints it. */
  about?: string;
  inputs: I;
  settings?: S;
  output: Kind<T>;
  /** It runs even if the stages of its optional inputs fail, without those inputs. */
  despiteFailures?: boolean;
  /** Its setting `script` names a script, which is tracked as code and gives the stage its default name. */
  runsScript?: true;
}

export interface PlainDefinition<I extends Slots, S extends z.ZodType, T> extends Declaration<I, S, T> {
  run(context: StageContext<I, z.output<S>>): Eventually<StageResult<NoInfer<T>>>;
}

/** A branch sees only `shared` and its own item, so it is reused for as long as those two stay the same. */
export interface BranchingDefinition<I extends Slots, S extends z.ZodType, T, Shared, Item, Part>
  extends Declaration<I, S, T> {
  split(context: StageContext<I, z.output<S>>): Eventually<{ shared?: Shared; items: { key: string; item: Item }[] }>;
  branch(context: BranchContext<Shared, Item>): Eventually<Part>;
  gather(
    context: StageContext<I, z.output<S>> & { branches: { key: string; value: Part }[] },
  ): Eventually<StageResult<NoInfer<T>>>;
}

export type Definition =
  | PlainDefinition<Slots, z.ZodType, unknown>
  | BranchingDefinition<Slots, z.ZodType, unknown, unknown, unknown, unknown>;

/** What each of a stage's jobs asks of a cluster. None of it can affect a result. */
export interface Resources {
  cpus?: number;
  memoryMb?: number;
  /** The time limit of one job, with all the branches in it. */
  minutes?: number;
  partition?: string;
  account?: string;
  qos?: string;
  /** How many branches one job computes, one after another. By default, this follows from how long they take. */
  branchesPerJob?: number;
}

export interface StepOptions {
  name?: string;
  resources?: Resources;
}

/** A stage as one study uses it: named, wired and given its settings. */
export class Step<T = unknown> {
  declare readonly [carries]: T;
  /** Locates the call in the config, for error messages. */
  readonly site: Error = new Error();

  constructor(
    readonly stage: { definition: Definition },
    readonly wiring: Readonly<Record<string, unknown>>,
    readonly settings: unknown,
    readonly options: StepOptions,
  ) {}

  /** One of this stage's result files, for any input that takes a file. */
  file(name: string): ResultFile {
    return { from: this, resultFile: name };
  }
}

type SettingsAndName<S> =
  Record<never, never> extends S ? [settings?: S, options?: StepOptions] : [settings: S, options?: StepOptions];

/** A config calls a stage with its inputs, its settings and, to use it twice, another name. */
export interface Stage<I extends Slots, S, T> {
  (inputs: Wiring<I>, ...rest: SettingsAndName<S>): Step<T>;
  readonly definition: Definition;
}

type NoSettings = z.ZodType<Record<string, never>, Record<string, never>>;

function callable<I extends Slots, S, T>(definition: Definition): Stage<I, S, T> {
  const stage = (inputs: Wiring<I>, ...[settings, options]: SettingsAndName<S>): Step<T> =>
    new Step(stage, inputs ?? {}, settings ?? {}, options ?? {});
  stage.definition = definition;
  return stage;
}

/** A pure function of its inputs, its settings and its seed. Export it from a module of its own. */
export function defineStage<I extends Slots, T, S extends z.ZodType = NoSettings>(
  definition: PlainDefinition<I, S, T>,
): Stage<I, z.input<S>, T> {
  return callable(definition as Definition);
}

/** A stage that fans out over a keyed list. Each branch is cached, and seeded, by its key. */
export function defineBranchingStage<I extends Slots, T, Item, Part, Shared = null, S extends z.ZodType = NoSettings>(
  definition: BranchingDefinition<I, S, T, Shared, Item, Part>,
): Stage<I, z.input<S>, T> {
  return callable(definition as Definition);
}
