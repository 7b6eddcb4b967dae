import { findStudy } from "../engine/study/folder.ts";
import { loadStudy, type Study } from "../engine/study/load.ts";
import * as library from "../index.ts";
import { divertConsole } from "./divert-console.ts";
import { manifest } from "./install.ts";

export interface CommonOptions {
  /** The folder given with -C. */
  study?: string;
  json?: boolean;
}

export function openStudy({ study }: CommonOptions): Promise<Study> {
  divertConsole();
  return loadStudy(findStudy(study, process.cwd()), { ...manifest, library });
}
