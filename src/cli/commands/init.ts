import { cpSync, existsSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { packageRoot } from "../../engine/install.ts";
import { CONFIG_NAME, RAW_DATA } from "../../engine/study/folder.ts";
import type { CommonOptions } from "../open-study.ts";
import { BASELINE_NAME } from "../reproduction/names.ts";
import { printJson, printResult } from "../terminal.ts";

/** For editors alone. It points at this install's types, unless the study can find them in a node_modules above it. */
function editorSettings(study: string): string {
  const isAbove = (folder: string): boolean =>
    existsSync(join(folder, "node_modules/demersus")) || (folder !== dirname(folder) && isAbove(dirname(folder)));
  const types = join(packageRoot, "dist/types/src/index.d.ts").replaceAll(sep, "/");
  const compilerOptions = {
    strict: true,
    target: "es2023",
    module: "preserve",
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    paths: isAbove(study) ? undefined : { demersus: [types] },
  };
  return `${JSON.stringify({ compilerOptions, exclude: ["artifacts", "releases", "node_modules"] }, null, 2)}\n`;
}

export function init(folder: string, options: CommonOptions): void {
  const target = resolve(options.study ?? ".", folder);
  if (existsSync(target) && !statSync(target).isDirectory()) {
    throw new InputError(`${folder} is a file. Name a folder for the study.`);
  }
  const copied = [RAW_DATA, CONFIG_NAME, "papers", BASELINE_NAME];
  const taken = copied.filter((name) => existsSync(join(target, name)));
  if (taken.length > 0) {
    throw new InputError(`${folder} already has ${taken.join(", ")}. Nothing was changed: name another folder.`);
  }
  for (const name of copied) cpSync(join(packageRoot, name), join(target, name), { recursive: true });
  const editor = join(target, "tsconfig.json");
  if (!existsSync(editor)) writeFileSync(editor, editorSettings(target));
  if (options.json) printJson({ folder: target, copied });
  else printResult(`Copied the Robben Island study to ${folder}. In that folder, type "demersus run".`);
}
