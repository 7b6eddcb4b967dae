import { cpSync, existsSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { prepareForGit } from "../../engine/fetch/git-files.ts";
import { packageRoot } from "../../engine/install.ts";
import { exists } from "../../engine/store/files.ts";
import { RAW_DATA } from "../../engine/study/folder.ts";
import { RawData } from "../../engine/study/raw-data.ts";
import type { CommonOptions } from "../open-study.ts";
import { templates } from "../templates.ts";
import { printJson, printResult, wrapped } from "../terminal.ts";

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
  if (options.json) printJson({ folder: target, template, copied });
  else printResult(wrapped(message(folder)).join("\n"));
}
