import { rmSync } from "node:fs";
import pLimit from "p-limit";
import type { CacheKey } from "./digest.ts";
import { isBadInput, messageOf } from "./errors.ts";
import { type BranchCount, compute } from "./execute/compute.ts";
import type { Executor } from "./execute/task.ts";
import { reasonsToRun, Workspace } from "./lookup.ts";
import type { Origin } from "./origin.ts";
import { withLock } from "./store/lock.ts";
import type { ResultRecord } from "./store/store.ts";
import type { PlannedStage, Study } from "./study/load.ts";
import { DATA_PACKAGE } from "./study/raw-data.ts";

export type StageReport = { name: string } & (
  | {
      outcome: "ran" | "cached";
      /** Under which the store holds its record. */
      key: CacheKey;
      /** Why it ran, or why an earlier result was restored. */
      reasons: string[];
      origin: Origin;
      warnings: string[];
      summary?: string;
      branches?: BranchCount;
      /** Its copies, from the study's folder. */
      files: string[];
    }
  | { outcome: "failed"; error: string; badInput: boolean }
  | { outcome: "skipped"; blockedBy: string[]; interrupted?: true }
);

export type RunEvent =
  | { type: "waiting"; holder: string }
  | { type: "started"; name: string }
  /** A task of the stage has ended, after this long on a worker. */
  | { type: "worked"; name: string; seconds: number }
  | { type: "branch"; name: string; count: BranchCount }
  | { type: "finished"; report: StageReport }
  | { type: "notice"; message: string };

export interface RunOptions {
  /** In the study's order, with all that they depend on. */
  stages: readonly PlannedStage[];
  forced: ReadonlySet<PlannedStage>;
  jobs: number;
  executor: Executor;
  onEvent(event: RunEvent): void;
}

/** Brings stages up to date. Each starts as soon as its inputs are ready; one that fails stops only its dependants. */
export function runStages(study: Study, options: RunOptions): Promise<StageReport[]> {
  const { stages, forced, executor, onEvent } = options;
  const workspace = new Workspace(study);
  const { store, artifacts } = workspace;
  const { copies } = study.folder;
  const limit = pLimit(options.jobs);
  const results = new Map<PlannedStage, ResultRecord>();
  const reports = new Map<PlannedStage, Promise<StageReport>>();

  const update = async (stage: PlannedStage): Promise<StageReport> => {
    const { name } = stage;
    const lookup = workspace.lookUp(stage, results);
    const { stored } = lookup;
    for (const { bytes } of lookup.rawFiles) store.put(bytes);
    const force = forced.has(stage);
    const cached = typeof stored === "object" && !force;
    let branches: BranchCount | undefined;
    let started = false;
    const result = cached
      ? stored
      : await compute(stage, lookup, {
          store,
          force,
          execute: (task) =>
            limit(async () => {
              if (!started) onEvent({ type: "started", name });
              started = true;
              const since = performance.now();
              const done = await executor.execute(task);
              onEvent({ type: "worked", name, seconds: (performance.now() - since) / 1000 });
              return done;
            }),
          onBranch: (count) => {
            branches = count;
            onEvent({ type: "branch", name, count });
          },
        });

    const notices = copies ? artifacts.show(result, lookup.fingerprint) : [];
    if (typeof stored === "object" && contentOf(stored) !== contentOf(result)) {
      notices.push(
        "The same inputs gave another result. Is the stage using a clock, Math.random or a file of its own?",
      );
    }
    for (const { path } of lookup.rawFiles.filter((file) => !file.described)) {
      notices.push(`${path} has no origin in ${DATA_PACKAGE}. Describe it there: its source, credit and origin.`);
    }
    results.set(stage, result);
    return {
      name,
      outcome: cached ? "cached" : "ran",
      key: result.key,
      reasons: cached ? lookup.changes : force ? [...lookup.changes, "it is forced"] : reasonsToRun(lookup),
      origin: result.origin,
      warnings: [...result.warnings, ...notices],
      summary: result.summary,
      branches,
      files: Object.keys(copies ? result.files : {}).map((file) => `artifacts/${name}/${file}`),
    };
  };

  const settle = async (stage: PlannedStage): Promise<StageReport> => {
    const { name } = stage;
    const before = await Promise.all(
      stage.inputs.flatMap((input) => ("from" in input ? reports.get(input.from)! : [])),
    );
    const blockedBy = before.flatMap((report) =>
      report.outcome === "failed" ? [report.name] : report.outcome === "skipped" ? report.blockedBy : [],
    );
    if (blockedBy.length > 0) return { name, outcome: "skipped", blockedBy: [...new Set(blockedBy)] };
    try {
      return await update(stage);
    } catch (error) {
      return { name, outcome: "failed", error: messageOf(error), badInput: isBadInput(error) };
    }
  };

  const onWait = (holder: string): void => onEvent({ type: "waiting", holder });
  const runAll = async (): Promise<StageReport[]> => {
    store.prepareForWriting();
    for (const stage of stages) {
      const announced = settle(stage).then((report) => {
        onEvent({ type: "finished", report });
        return report;
      });
      reports.set(stage, announced);
    }
    return await Promise.all(reports.values());
  };
  if (!copies) return runAll();
  return withLock(study.folder.lock, onWait, () => {
    rmSync(study.folder.scratch, { recursive: true, force: true });
    study.code.save();
    for (const message of artifacts.keepOnly(study.stages.map(({ name }) => name)))
      onEvent({ type: "notice", message });
    return runAll();
  });
}

function contentOf({ value, files }: ResultRecord): string {
  return JSON.stringify([value.digest, files]);
}
