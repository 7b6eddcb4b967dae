import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { CLI, timeRun } from "../ours.ts";

const MOST = { cpuSeconds: 60, peakMegabytes: 1024 };

/** The `today` template from an empty store. It downloads nothing, so it needs a copy of the authors' files. */
export default function today(scratch: string): string[] {
  const originals = join(process.env.DEMERSUS_EXTERNAL ?? "", "originals");
  if (!process.env.DEMERSUS_EXTERNAL || !existsSync(originals))
    return ["Not run: DEMERSUS_EXTERNAL does not hold the authors' files."];
  const study = join(scratch, "today");
  const demersus = (...args: string[]) => execFileSync(process.execPath, [CLI, ...args], { stdio: "pipe" });
  demersus("init", study, "--template", "today");
  demersus("-C", study, "fetch", "--from", originals);
  const used = timeRun(study);
  const row = (measure: string, field: keyof typeof MOST): string =>
    `| ${measure} | ${used[field].toFixed(0)} | under ${MOST[field]}, ${used[field] < MOST[field] ? "met" : "MISSED"} |`;
  return [
    "| today's assessment, from an empty store | demersus | target |",
    "|---|---|---|",
    row("CPU seconds", "cpuSeconds"),
    row("peak memory, MB", "peakMegabytes"),
  ];
}
