import type { Json } from "../encoding.ts";

/** A script as its stage receives it: whole, so that it runs on another machine, or years later in a bridge. */
export interface Script {
  language: "R" | "Python";
  /** A command on the PATH, or a full path. It is no part of the fingerprint: its version is. */
  interpreter: string;
  /** The file to run, from the study's folder. */
  main: string;
  /** That file and those that it sources, in base64. */
  files: Record<string, string>;
  /** Code of ours that is loaded before it. */
  prelude: string;
  /** Of the interpreter and of each named package, as the fingerprint has them. */
  versions: Versions;
}

export interface Versions {
  interpreter: string;
  packages: Record<string, string>;
}

export const NOT_INSTALLED = "not installed";

export interface Invocation {
  script: Script;
  settings: Record<string, Json>;
  seed: number;
  /** The driver adds a line to this file for each warning, and for the error that stops the script. */
  notes: string;
}

/** What differs between R and Python. */
export interface Language {
  defaultInterpreter: string;
  /** Arguments that print `version` and the interpreter's version, then a line for each package, blank if absent. */
  askVersions(packages: readonly string[]): string[];
  /** The text of a program that seeds the script, gives it its settings and runs it. */
  driver(invocation: Invocation): string;
  runDriver(path: string): string[];
  howToInstall: string;
  howToInstallPackages(names: readonly string[]): string;
}
