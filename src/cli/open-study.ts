import { since } from "../audit/since.ts";
import type { Install } from "../engine/code/record.ts";
import { builtInCode, manifest } from "../engine/install.ts";
import { findStudy, type Placement, type StudyFolder } from "../engine/study/folder.ts";
import { loadStudy, type Study } from "../engine/study/load.ts";
import type { Suppliers } from "../engine/study/suppliers.ts";
import { once } from "../numerics/once.ts";
import { divertConsole } from "./divert-console.ts";

const install: Install = {
  version: manifest.version,
  library: () => import("../index.ts"),
  builtInCode: once(builtInCode),
};

export interface CommonOptions {
  /** The folder given with -C. */
  study?: string;
  json?: boolean;
}

/** The folder of the study that the command line means. Its store is the one that DEMERSUS_STORE names, or its own. */
export function studyFolder({ study }: CommonOptions, placement: Placement = {}): StudyFolder {
  return findStudy(study, process.cwd(), {
    ...placement,
    store: placement.store ?? (process.env.DEMERSUS_STORE || undefined),
  });
}

export function openStudy(
  options: CommonOptions,
  { suppliers, ...placement }: Placement & { suppliers?: Suppliers } = {},
): Promise<Study> {
  divertConsole();
  return loadStudy(studyFolder(options, placement), install, { since, ...suppliers });
}
