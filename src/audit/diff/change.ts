import type { RowChanges } from "../../tables/row-changes.ts";
import type { SettingChange } from "../setting-changes.ts";

/** One part of a stage that both studies have. */
export type Part = { stage: string } & (
  | { part: "code" | "wiring" | "seed" }
  | { part: "setting"; change: SettingChange }
  /** `file` is the later study's path, if it has one. Without `bytes`, the earlier study's file is used. */
  | { part: "file" | "description"; file: string; bytes?: Uint8Array }
);

/** In the order in which they are listed. */
export const changeKinds = [
  "new years",
  "revisions",
  "file",
  "origin",
  "resaved",
  "setting",
  "seed",
  "code",
  "package",
  "stages",
] as const;

/** One difference between two studies. */
export interface Change {
  kind: (typeof changeKinds)[number];
  /** Its file, setting or package. */
  name: string;
  detail: string;
  /** What undoes it. A package has none, since only the version that is installed can be run. */
  parts: Part[];
  /** The stages that it acts on directly. */
  stages: string[];
  /** The raw file that changed. */
  file?: string;
  rows?: RowChanges;
  /** For the new years and the revisions of one file: what undoes this, if the other stays. */
  aloneParts?: Part[];
}
