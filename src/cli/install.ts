import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Install } from "../engine/code/record.ts";

/** Written by scripts/build.ts. Every built file sits in `dist/` itself, so these paths hold wherever this is bundled. */
export const manifest: Omit<Install, "loadLibrary"> = JSON.parse(
  readFileSync(new URL("manifest.json", import.meta.url), "utf8"),
);
export const packageRoot: string = fileURLToPath(new URL("..", import.meta.url));
export const workerFile: string = new URL("worker.js", import.meta.url).href;
export const jobFile: string = fileURLToPath(new URL("job.js", import.meta.url));
