import { existsSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { packageRoot } from "../engine/install.ts";

/** A tsconfig.json for editors. It points at this install's types, unless a node_modules above the study has them. */
export function editorSettings(study: string): string {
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
