import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../errors.ts";

export const CONFIG_NAME = "pipeline.config.ts";
export const RAW_DATA = "raw-data";

export interface Placement {
  /** The folder of the store, which need not exist yet. By default it is the study's own, `artifacts/.store`. */
  store?: string;
  /** If false, a run writes to the store alone: no copies under `artifacts/`, and none of the study's state. */
  copies?: boolean;
}

/** Where a study keeps each thing. */
export class StudyFolder {
  readonly configName = CONFIG_NAME;
  readonly artifacts: string;
  /** What is particular to this study. Unless another store is given, the store shares this folder. */
  readonly state: string;
  /** Objects and results by hash. */
  readonly store: string;
  readonly sharesStore: boolean;
  readonly copies: boolean;
  /** The fingerprint of what each folder under `artifacts/` now shows. */
  readonly current: string;
  readonly bundleCache: string;
  readonly receipt: string;
  readonly scratch: string;
  readonly lock: string;

  constructor(
    readonly root: string,
    { store, copies = true }: Placement = {},
  ) {
    this.artifacts = join(root, "artifacts");
    this.state = join(this.artifacts, ".store");
    this.store = store === undefined ? this.state : resolve(store);
    this.sharesStore = this.store !== this.state;
    this.copies = copies;
    this.current = join(this.state, "current");
    this.bundleCache = join(this.state, "bundles.json");
    this.receipt = join(this.state, "receipt.json");
    this.scratch = join(this.state, "drafts");
    this.lock = join(this.state, "lock");
  }
}

/** The study in `chosen` or, if none is chosen, the nearest one from `workingFolder` upward. */
export function findStudy(chosen: string | undefined, workingFolder: string, placement?: Placement): StudyFolder {
  const start = resolve(workingFolder, chosen ?? ".");
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, CONFIG_NAME))) return new StudyFolder(realpathSync(folder), placement);
    if (chosen !== undefined || folder === dirname(folder)) break;
  }
  throw new InputError(
    `There is no ${CONFIG_NAME} in ${start}${chosen === undefined ? " or above it" : ""}. ` +
      'Name a study with -C DIR, or make one with "demersus init DIR".',
  );
}
