import { rmSync } from "node:fs";
import { relative } from "node:path";
import { isBadInput, messageOf } from "./errors.ts";
import { Computation } from "./execute/compute.ts";
import type { Executor, TaskEvent } from "./execute/task.ts";
import { reasonsToRun, Workspace } from "./lookup.ts";
import { pause } from "./pause.ts";
import { Receipt, type Standing } from "./receipt.ts";
import type { MissingInput } from "./stage.ts";
import type { BranchCount, StageReport } from "./stage-report.ts";
import { outdatedOnRequest } from "./status.ts";
import { copiesOf } from "./store/artifacts.ts";
import { updateClaim } from "./store/claims.ts";
import { ignoreInGit } from "./store/files.ts";
import { withLock } from "./store/lock.ts";
import { clashWarnings } from "./store/names.ts";
import { withStore } from "./store/sharing.ts";
import { contentOf, type ResultRecord } from "./store/store.ts";
import type { Study } from "./study/load.ts";
import type { PlannedStage } from "./study/planned.ts";
import { DATA_PACKAGE } from "./study/raw-data.ts";

export type RunEvent =
  | { type: "waiting"; what: string }
  | ({ name: string } & (TaskEvent | { type: "branch"; count: BranchCount }))
  | { type: "finished"; report: StageReport }
  | { type: "notice"; message: string };

export interface RunOptions {
  /** In the study's order, with all that they depend on. */
  stages: readonly PlannedStage[];
  forced: ReadonlySet<PlannedStage>;
  executor: Executor;
  /** Stops the run. The stages that it cuts short are reported as skipped. */
  signal: AbortSignal;
  onEvent(event: RunEvent): void;
}

const cutShort = ({ name }: PlannedStage): StageReport => ({
  name,
  outcome: "skipped",
  blockedBy: [],
  interrupted: true,
});

/**
 * Brings stages up to date. Each starts as soon as its inputs are ready, and one that fails stops only its dependants.
 * Threads go first to the stages that come first in the study, which are those that its first target needs.
 */
export async function runStages(study: Study, options: RunOptions): Promise<StageReport[]> {
  const { folder } = study;
  const { signal, onEvent } = options;
  const run = new Run(study, options);
  const waiting = (what: string): void => onEvent({ type: "waiting", what });
  const access = { alone: false, shared: folder.sharesStore, signal, onWait: () => waiting("gc") };
  const inStore = (): Promise<StageReport[]> => withStore(run.workspace.store, access, () => run.all());
  try {
    return await (folder.copies
      ? withLock(folder.lock, { signal, onWait: (holder) => waiting(`the run of ${holder}`) }, inStore)
      : inStore());
  } catch (error) {
    if (signal.aborted) return options.stages.map(cutShort);
    throw error;
  }
}

class Run {
  readonly workspace: Workspace;
  readonly #results = new Map<PlannedStage, ResultRecord>();
  readonly #standing = new Map<PlannedStage, Standing>();
  readonly #reports = new Map<PlannedStage, Promise<StageReport>>();
  readonly #notify = (message: string): void => this.options.onEvent({ type: "notice", message });

  constructor(
    readonly study: Study,
    readonly options: RunOptions,
  ) {
    this.workspace = new Workspace(study);
  }

  /** Call this while holding the locks. */
  async all(): Promise<StageReport[]> {
    const { folder, code, stages } = this.study;
    const { store, artifacts } = this.workspace;
    store.prepareForWriting();
    if (folder.copies) {
      rmSync(folder.scratch, { recursive: true, force: true });
      if (code.cacheWasDamaged) store.damaged.add(folder.bundleCache);
      code.save();
      ignoreInGit(folder.state);
      artifacts.keepOnly(
        stages.map(({ name }) => name),
        this.#notify,
      );
    }
    this.#claim();
    const { signal, forced, onEvent } = this.options;
    const receipt = folder.copies ? new Receipt(this.study, this.workspace, this.options.stages) : undefined;
    const unchanged = forced.size === 0 ? await receipt?.confirm(signal) : undefined;
    for (const report of unchanged?.reports ?? []) onEvent({ type: "finished", report });
    const reports = unchanged?.reports ?? (await this.#settleAll());
    if (!unchanged) {
      this.#claim();
      receipt?.write(this.#standing);
    }
    if (folder.copies && !signal.aborted) this.#tellOfOutdated(unchanged?.results ?? this.#results);

    const [first, ...more] = store.damaged;
    if (first !== undefined) {
      const named = folder.sharesStore ? first : relative(folder.root, first);
      const files = more.length > 0 ? `${named} and ${more.length} more of its files were` : `${named} was`;
      this.#notify(`The store had damage: ${files} lost or altered. Nothing damaged was used.`);
    }
    return reports;
  }

  #settleAll(): Promise<StageReport[]> {
    for (const stage of this.options.stages) {
      const announced = this.#settle(stage).then((report) => {
        this.options.onEvent({ type: "finished", report });
        return report;
      });
      this.#reports.set(stage, announced);
    }
    return Promise.all(this.#reports.values());
  }

  #tellOfOutdated(results: ReadonlyMap<PlannedStage, ResultRecord>): void {
    const outdated = outdatedOnRequest(this.study, this.workspace, results).filter(
      (it) => !this.options.stages.some(({ name }) => name === it.name),
    );
    if (outdated.length === 0) return;
    // One new row can outdate a whole chain of them, and a warning for each would bury the others.
    const { name, reasons } = outdated.at(-1)!;
    const rest = outdated.slice(0, -1).map((it) => it.name);
    this.#notify(
      `artifacts/${name}/ is outdated (${reasons[0]}). That stage runs only on request: type "demersus run ${name}".` +
        (rest.length > 0 ? ` These run only on request too, and are also outdated: ${rest.join(", ")}.` : ""),
    );
  }

  #claim(): void {
    const { copies, sharesStore } = this.study.folder;
    try {
      if (copies && sharesStore) updateClaim(this.workspace.artifacts);
    } catch (error) {
      this.#notify(`${messageOf(error)} Until then, another study's gc may remove this one's results.`);
    }
  }

  async #settle(stage: PlannedStage): Promise<StageReport> {
    const { name } = stage;
    const { signal } = this.options;
    const missing: MissingInput[] = [];
    for (const input of stage.inputs) {
      const report = "from" in input ? await this.#reports.get(input.from)! : undefined;
      if (report === undefined || "key" in report) continue;
      const blockedBy = report.outcome === "failed" ? [report.name] : report.blockedBy;
      missing.push({ slot: input.slot, key: input.key, stage: report.name, blockedBy });
    }
    const blockedBy = missing.flatMap((input) => (stage.dispensable.includes(input.slot) ? [] : input.blockedBy));
    if (blockedBy.length > 0) return { name, outcome: "skipped", blockedBy: [...new Set(blockedBy)] };
    try {
      await pause(signal);
      return await this.#update(stage, missing);
    } catch (error) {
      if (signal.aborted) return cutShort(stage);
      return { name, outcome: "failed", error: messageOf(error), badInput: isBadInput(error) };
    }
  }

  async #update(stage: PlannedStage, missing: MissingInput[]): Promise<StageReport> {
    const { name } = stage;
    const { store, artifacts } = this.workspace;
    const { forced, executor, signal, onEvent } = this.options;
    const { folder, code } = this.study;
    const lookup = this.workspace.lookUp(stage, this.#results, missing);
    const { stored, fingerprint, changes, rawFiles } = lookup;
    for (const { bytes, digest } of rawFiles) store.putRaw(bytes, digest);

    const force = forced.has(stage);
    const cached = typeof stored === "object" && !force;
    const computation = cached
      ? undefined
      : new Computation(stage, lookup, {
          version: code.version,
          store,
          executor,
          force,
          rank: this.study.stages.indexOf(stage),
          signal,
          onEvent: (event) => onEvent({ ...event, name }),
        });
    const result = cached ? stored : await computation!.result();

    const notices: string[] = [];
    if (folder.copies) artifacts.show(result, fingerprint, (notice) => notices.push(notice));
    if (typeof stored === "object" && contentOf(stored) !== contentOf(result)) {
      notices.push(
        "The same inputs gave another result. Is the stage using a clock, Math.random or a file of its own?",
      );
    }
    const warnings = [
      ...result.warnings,
      ...(stage.warnings ?? []),
      ...clashWarnings(Object.keys(result.files)),
      ...rawFiles.flatMap(({ doubts = [] }) => doubts),
      ...rawFiles.flatMap(({ path, described }) =>
        described ? [] : `${path} has no origin in ${DATA_PACKAGE}. Describe it there: its source, credit and origin.`,
      ),
    ];
    this.#results.set(stage, result);
    this.#standing.set(stage, { result, fingerprint, warnings });
    return {
      name,
      outcome: cached ? "cached" : "ran",
      key: result.key,
      reasons: cached ? changes : force ? [...changes, "it is forced"] : reasonsToRun(lookup),
      origin: result.origin,
      warnings: [...warnings, ...notices],
      summary: result.summary,
      branches: computation?.branches,
      files: folder.copies ? copiesOf(result) : [],
    };
  }
}
