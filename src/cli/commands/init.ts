import { cpSync, existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { CONFIG_NAME, RAW_DATA } from "../../engine/study/folder.ts";
import { packageRoot } from "../install.ts";
import type { CommonOptions } from "../open-study.ts";
import { BASELINE_NAME } from "../reproduction/names.ts";
import { printJson, printResult } from "../terminal.ts";

export function init(folder: string, options: CommonOptions): void {
  const target = resolve(options.study ?? ".", folder);
  if (existsSync(target) && !statSync(target).isDirectory()) {
    throw new InputError(`${folder} is a file. Name a folder for the study.`);
  }
  const copied = [RAW_DATA, CONFIG_NAME, "papers.config.ts", "reproduction.config.ts", BASELINE_NAME];
  const taken = copied.filter((name) => existsSync(join(target, name)));
  if (taken.length > 0) {
    throw new InputError(`${folder} already has ${taken.join(", ")}. Nothing was changed: name another folder.`);
  }
  for (const name of copied) cpSync(join(packageRoot, name), join(target, name), { recursive: true });
  if (options.json) printJson({ folder: target, copied });
  else printResult(`Copied the Robben Island study to ${folder}. In that folder, type "demersus run".`);
}
