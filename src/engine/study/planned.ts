// A study's stages as plain data, once its config has been run and checked.
import type { Bundle } from "../code/bundle.ts";
import type { CodeRecord } from "../code/record.ts";
import type { Digest } from "../digest.ts";
import type { Encoded } from "../encoding.ts";
import type { Resources } from "../stage.ts";

export interface TrackedCode {
  id: Digest;
  record: CodeRecord;
  source: { builtIn: string } | Bundle;
}

export type PlannedInput = { slot: string; key?: string } & (
  | {
      from: PlannedStage;
      /** Takes this file of the stage's, and not its value. */
      resultFile?: string;
    }
  | { file: string; optional: boolean }
);

/** A stage of a study, checked and ready to fingerprint. */
export interface PlannedStage {
  name: string;
  seed: string;
  branching: boolean;
  inputs: PlannedInput[];
  /** By slot, the name of the supplier. */
  supplied: Record<string, string>;
  /** The slots that it can do without, should their stages fail. */
  dispensable: string[];
  settings: Encoded;
  code: TrackedCode;
  /** Functions and scripts among the settings, by the path of the setting. */
  settingsCode: Record<string, TrackedCode>;
  resources?: Resources;
  /** About its config. They are shown on every run. */
  warnings?: string[];
}

export interface Plan {
  /** Each stage comes after those that it depends on. */
  stages: PlannedStage[];
  defaultTargets: PlannedStage[];
}

/** These stages and all that they depend on, each once, and after those that it depends on. */
export function withAncestors(stages: readonly PlannedStage[]): PlannedStage[] {
  const found = new Set<PlannedStage>();
  const visit = (stage: PlannedStage): void => {
    if (found.has(stage)) return;
    for (const input of stage.inputs) if ("from" in input) visit(input.from);
    found.add(stage);
  };
  for (const stage of stages) visit(stage);
  return [...found];
}
