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

export const CLI = "dist/demersus.cjs";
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
  const { converged, stderr, ...usage } = timeAnyRun(root, args);
  if (!converged) throw new Error(stderr);
  return usage;
}

function timeAnyRun(root: string, args: string[]): Usage & { converged: boolean; stderr: string } {
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_USAGE, CLI, "-C", root, "run", ...args], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trim().split("\n").at(-1)!);
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { cpuSeconds, peakMegabytes: usage.maxRSS / 1024, converged: !stderr.includes("did not converge"), stderr };
}

/** Over every quantity in the summary, which includes all of those that Stan's figure covers. */
function leastEss(root: string): number {
  const rows: { ess_bulk: string }[] = parse(readFileSync(join(root, "artifacts/fit-posterior/summary.csv")), {
    columns: true,
  });
  return Math.min(...rows.map((row) => Number(row.ess_bulk)));
}

/**
 * Effective draws a CPU second under the study's seed and the next two, least first. One seed is not enough, because now
 * and then a chain sticks where the spread of mortality is small.
 */
export function essRates(root: string): { rate: number; converged: boolean }[] {
  const config = join(root, "pipeline.config.ts");
  const text = readFileSync(config, "utf8");
  const runs = [0, 1, 2].map((later) => {
    writeFileSync(
      config,
      text.replace(/seed: (\d+)/, (_, seed) => `seed: ${Number(seed) + later}`),
    );
    timeRun(root, "fit-mode");
    const { cpuSeconds, converged, stderr } = timeAnyRun(root, ["fit-posterior", "--jobs", "1"]);
    if (!/^ran +fit-posterior /m.test(stderr)) throw new Error(`The posterior was not sampled afresh:\n${stderr}`);
    return { rate: leastEss(root) / cpuSeconds, converged };
  });
  return runs.sort((a, b) => a.rate - b.rate);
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
