import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { type PopulationFit, withSigmaTilde } from "../src/ecology/population/fit.ts";
import { compilePopulation } from "../src/ecology/population/mode.ts";
import { decode } from "../src/engine/encoding.ts";
import { keyOf } from "../src/engine/fingerprint.ts";
import { Artifacts } from "../src/engine/store/artifacts.ts";
import { type ResultRecord, Store } from "../src/engine/store/store.ts";
import { StudyFolder } from "../src/engine/study/folder.ts";

const CLI = "dist/cli.js";
const REPORT_USAGE =
  'data:text/javascript,import{isMainThread as m}from"node:worker_threads";m&&process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

export interface Usage {
  cpuSeconds: number;
  peakMegabytes: number;
}

/** The shipped study with the tag records of the tests' reference case, and with its inputs already read. */
export function prepareStudy(root: string): void {
  execFileSync(process.execPath, [CLI, "init", root]);
  writeFileSync(
    join(root, "raw-data/tag-records.csv"),
    gunzipSync(readFileSync("test/fixtures/robben-simulated/tag-records.csv.gz")),
  );
  timeRun(root, "model-data");
}

/** The whole command: starting Node, checking the store, compiling the model and writing the results. */
export function timeRun(root: string, ...args: string[]): Usage {
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_USAGE, CLI, "-C", root, "run", ...args], {
    encoding: "utf8",
  });
  if (status !== 0 || stderr.includes("did not converge")) throw new Error(stderr);
  const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trim().split("\n").at(-1)!);
  return { cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, peakMegabytes: usage.maxRSS / 1024 };
}

/** Over every quantity in the summary, which includes all of those that Stan's figure covers. */
export function leastEss(root: string): number {
  const rows: { ess_bulk: string }[] = parse(readFileSync(join(root, "artifacts/fit-posterior/summary.csv")), {
    columns: true,
  });
  return Math.min(...rows.map((row) => Number(row.ess_bulk)));
}

/** The transitions after warm-up for each thousand draws of a chain. */
export function thinning(root: string): number {
  const chains: { transitions: string }[] = parse(readFileSync(join(root, "artifacts/fit-posterior/chains.csv")), {
    columns: true,
  });
  return Math.round(Number(chains[0]!.transitions) / 1000);
}

/** In all 89 parameters and as many times as TMB. Neither side counts its compiling, which V8 finishes in the background. */
export function gradientMicroseconds(root: string): number {
  const folder = new StudyFolder(root);
  const store = new Store(folder.store);
  const { value } = store.find(keyOf(new Artifacts(folder, store).shown("fit-mode")!.fingerprint)) as ResultRecord;
  const mode = decode(store.get(value.digest).toString(), {
    blob: (digest) => store.get(digest),
    code: () => null,
  }) as PopulationFit;
  const compiled = compilePopulation(mode.data, withSigmaTilde(mode, undefined));
  const gradient = new Float64Array(compiled.start.length);
  for (const until = performance.now() + 1000; performance.now() < until; ) compiled.gradient(compiled.start, gradient);

  const repeats = 20_000;
  const before = process.cpuUsage();
  for (let i = 0; i < repeats; i++) compiled.gradient(compiled.start, gradient);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / repeats;
}
