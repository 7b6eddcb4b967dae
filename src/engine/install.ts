import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { BuiltIns } from "./code/record.ts";

/** Written by scripts/build.ts. Every built file sits in `dist/` itself, so these paths hold wherever this is bundled. */
const built = <T>(name: string): T => JSON.parse(readFileSync(new URL(name, import.meta.url), "utf8"));

export const manifest: { version: string; builtInCode: string } = built("manifest.json");
export const builtInCode = (): BuiltIns["builtInCode"] => built(manifest.builtInCode);
export const packageRoot: string = fileURLToPath(new URL("..", import.meta.url));
export const workerFile: string = new URL("worker.js", import.meta.url).href;
export const jobFile: string = fileURLToPath(new URL("job.js", import.meta.url));
