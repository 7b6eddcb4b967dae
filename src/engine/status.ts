import type { CacheKey } from "./digest.ts";
import { isBadInput, messageOf } from "./errors.ts";
import { reasonsToRun, Workspace } from "./lookup.ts";
import type { Origin } from "./origin.ts";
import type { Artifacts } from "./store/artifacts.ts";
import type { ResultRecord } from "./store/store.ts";
import type { Study } from "./study/load.ts";
import { type PlannedStage, withAncestors } from "./study/planned.ts";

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
  /** A plain run leaves it out. */
  onRequest?: true;
}

/** What a run would do, and why. It computes nothing, takes no lock and writes nothing. */
export function statusOf(
  study: Study,
  stages: readonly PlannedStage[],
  forced: ReadonlySet<PlannedStage>,
): StageStatus[] {
  const plain = new Set(withAncestors(study.defaultTargets));
  return assessAll(new Workspace(study), stages, forced, new Map()).map((status, i) =>
    plain.has(stages[i]!) ? status : { ...status, onRequest: true },
  );
}

/** The stages that a plain run leaves out, but that have been run once and so have a folder under `artifacts/`. */
function shownOnRequest({ stages, defaultTargets }: Study, artifacts: Artifacts): PlannedStage[] {
  const plain = new Set(withAncestors(defaultTargets));
  return stages.filter((stage) => !plain.has(stage) && artifacts.shown(stage.name));
}

/** What `status` covers if no stage is named: all that `artifacts/` shows, and all that a plain run would add. */
export function stagesInView(study: Study): PlannedStage[] {
  const inView = new Set(
    withAncestors([...study.defaultTargets, ...shownOnRequest(study, new Workspace(study).artifacts)]),
  );
  return study.stages.filter((stage) => inView.has(stage));
}

/** Those of them whose folder no longer shows what the study would give. `known` are results that are sure to stand. */
export function outdatedOnRequest(
  study: Study,
  workspace: Workspace,
  known: ReadonlyMap<PlannedStage, ResultRecord>,
): StageStatus[] {
  const shown = shownOnRequest(study, workspace.artifacts);
  if (shown.length === 0) return [];
  const unsettled = withAncestors(shown).filter((stage) => !known.has(stage));
  return assessAll(workspace, unsettled, new Set(), new Map(known)).filter(
    ({ name, state }) => state !== "current" && shown.some((stage) => stage.name === name),
  );
}

function assessAll(
  workspace: Workspace,
  stages: readonly PlannedStage[],
  forced: ReadonlySet<PlannedStage>,
  results: Map<PlannedStage, ResultRecord>,
): StageStatus[] {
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
