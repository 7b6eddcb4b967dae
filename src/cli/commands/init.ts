import { cpSync, existsSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { prepareForGit } from "../../engine/fetch/git-files.ts";
import { packageRoot } from "../../engine/install.ts";
import { exists } from "../../engine/store/files.ts";
import { RAW_DATA } from "../../engine/study/folder.ts";
import { RawData } from "../../engine/study/raw-data.ts";
import { editorSettings } from "../editor-settings.ts";
import type { CommonOptions } from "../open-study.ts";
import { templates } from "../templates.ts";
import { print, wrapped } from "../terminal.ts";

/** For reading results in R. */
const R_HELPERS = "demersus.R";

export function init(folder: string, options: CommonOptions & { template: keyof typeof templates }): void {
  const { template } = options;
  const target = resolve(options.study ?? ".", folder);
  if (existsSync(target) && !statSync(target).isDirectory()) {
    throw new InputError(`${folder} is a file. Name a folder for the study.`);
  }
  const { folder: source, copied, borrowed = [], message } = templates[template];
  const taken = copied.filter((name) => exists(join(target, name)));
  if (taken.length > 0) {
    throw new InputError(`${folder} already has ${taken.join(", ")}. Nothing was changed: name another folder.`);
  }
  for (const name of copied) cpSync(join(packageRoot, source, name), join(target, name), { recursive: true });
  for (const name of borrowed) cpSync(join(packageRoot, RAW_DATA, name), join(target, RAW_DATA, name));
  prepareForGit(new RawData(target));
  if (!exists(join(target, R_HELPERS))) cpSync(join(packageRoot, "r", R_HELPERS), join(target, R_HELPERS));
  const editor = join(target, "tsconfig.json");
  if (!existsSync(editor)) writeFileSync(editor, editorSettings(target));
  print(options, { folder: target, template, copied }, () => wrapped(message(folder)));
}
