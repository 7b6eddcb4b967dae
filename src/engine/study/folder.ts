import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../errors.ts";

export const CONFIG_NAME = "pipeline.config.ts";
export const RAW_DATA = "raw-data";

/** Where a study keeps each thing. */
export class StudyFolder {
  readonly configName = CONFIG_NAME;
  readonly artifacts: string;
  /** Objects and results by hash. It holds nothing that is particular to this study. */
  readonly store: string;
  /** The fingerprint of what each folder under `artifacts/` now shows. */
  readonly current: string;
  readonly bundleCache: string;
  readonly scratch: string;
  readonly lock: string;

  constructor(readonly root: string) {
    this.artifacts = join(root, "artifacts");
    this.store = join(this.artifacts, ".store");
    this.current = join(this.store, "current");
    this.bundleCache = join(this.store, "bundles.json");
    this.scratch = join(this.store, "scratch");
    this.lock = join(this.store, "lock");
  }
}

/** The study in `chosen` or, if none is chosen, the nearest one from `workingFolder` upward. */
export function findStudy(chosen: string | undefined, workingFolder: string): StudyFolder {
  const start = resolve(workingFolder, chosen ?? ".");
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, CONFIG_NAME))) return new StudyFolder(realpathSync(folder));
    if (chosen !== undefined || folder === dirname(folder)) break;
  }
  throw new InputError(
    `There is no ${CONFIG_NAME} in ${start}${chosen === undefined ? " or above it" : ""}. ` +
      'Name a study with -C DIR, or make one with "demersus init DIR".',
  );
}
