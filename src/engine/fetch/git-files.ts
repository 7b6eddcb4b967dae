// The files that tell git how to treat a study. Lines are only ever added, so a user's own stay.
import { appendFileSync } from "node:fs";
import { join, posix } from "node:path";
import { writeFailure } from "../errors.ts";
import { readIfPresent } from "../store/files.ts";
import { staysInside } from "../study/data-package.ts";
import { RAW_DATA } from "../study/folder.ts";
import type { RawData } from "../study/raw-data.ts";

function addLines(path: string, why: string, lines: readonly string[]): void {
  const text = readIfPresent(path)?.toString() ?? "";
  const present = new Set(text.split(/\r?\n/));
  if (lines.every((line) => present.has(line))) return;
  const added = [`# ${why}`, ...lines].filter((line) => !present.has(line));
  try {
    appendFileSync(path, `${text === "" || text.endsWith("\n") ? "" : "\n"}${added.join("\n")}\n`);
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** Keeps the raw files that may not be redistributed out of git. */
export function ignoreWithheldFiles(rawData: RawData): void {
  const patterns = rawData
    .withheld()
    .map((path) => posix.relative(RAW_DATA, path))
    .filter(staysInside)
    .map((name) => `/${name.replace(/[*?[ ]/g, "\\$&")}`);
  addLines(join(rawData.root, RAW_DATA, ".gitignore"), "These files may not be redistributed.", patterns);
}

/** They are written here, and not copied with a template, because npm leaves any .gitignore out of a package. */
export function prepareForGit(rawData: RawData): void {
  const { root } = rawData;
  addLines(join(root, ".gitignore"), "The results, their store and installed packages can all be made again.", [
    "/artifacts/",
    "/node_modules/",
  ]);
  addLines(join(root, ".gitattributes"), "These files are known by their SHA-256, so their line ends must not vary.", [
    "*.R text eol=lf",
    "*.py text eol=lf",
    `/${RAW_DATA}/** -text`,
    "/releases/** -text",
  ]);
  ignoreWithheldFiles(rawData);
}
