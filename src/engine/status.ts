import type { CacheKey } from "./digest.ts";
import { isBadInput, messageOf } from "./errors.ts";
import { reasonsToRun, Workspace } from "./lookup.ts";
import type { Origin } from "./origin.ts";
import type { ResultRecord } from "./store/store.ts";
import type { Study } from "./study/load.ts";
import type { PlannedStage } from "./study/planned.ts";

export interface StageStatus {
  name: string;
  /**
   * - `current`: the stored result stands, and `artifacts/` shows it.
   * - `restorable`: the stored result stands, and a run will copy it to `artifacts/`.
   * - `stale`: it will run.
   * - `waiting`: it will run only if a stage before it gives a new result.
   */
  state: "current" | "restorable" | "stale" | "waiting";
  /** For a waiting stage, the causes further up. */
  reasons: string[];
  waitsFor: string[];
  origin?: Origin;
  /** Of the stored result that stands. */
  key?: CacheKey;
}

/** What a run would do, and why. It computes nothing, takes no lock and writes nothing. */
export function statusOf(
  study: Study,
  stages: readonly PlannedStage[],
  forced: ReadonlySet<PlannedStage>,
): StageStatus[] {
  const workspace = new Workspace(study);
  const results = new Map<PlannedStage, ResultRecord>();
  const causes = new Map<PlannedStage, string[]>();

  const assess = (stage: PlannedStage): Omit<StageStatus, "name" | "waitsFor"> => {
    const lookup = workspace.lookUp(stage, results);
    const { stored, changes } = lookup;
    if (typeof stored === "object") results.set(stage, stored);
    if (forced.has(stage)) return { state: "stale", reasons: [...changes, "it is forced"] };
    if (typeof stored === "object") {
      const copies = workspace.artifacts.differences(stored).map((file) => `artifacts/${stage.name}/${file} differs`);
      const reasons = changes.length > 0 ? changes : copies;
      return { state: copies.length > 0 ? "restorable" : "current", reasons, origin: stored.origin, key: stored.key };
    }
    if (lookup.unknownInputs.length === 0 || changes.length > 0)
      return { state: "stale", reasons: reasonsToRun(lookup) };
    return { state: "waiting", reasons: [] };
  };

  return stages.map((stage): StageStatus => {
    const before = [...new Set(stage.inputs.flatMap((input) => ("from" in input ? [input.from] : [])))];
    const pending = before.filter((from) => !results.has(from));
    let status: ReturnType<typeof assess>;
    try {
      status = assess(stage);
    } catch (error) {
      if (!isBadInput(error)) throw error;
      status = { state: "stale", reasons: [messageOf(error)] };
    }
    const inherited = [...new Set(pending.flatMap((from) => causes.get(from)!))];
    causes.set(stage, [...status.reasons.map((reason) => `${stage.name}: ${reason}`), ...inherited]);
    const reasons = status.state === "waiting" ? inherited : status.state === "current" ? [] : status.reasons;
    return { name: stage.name, ...status, reasons, waitsFor: pending.map(({ name }) => name) };
  });
}
