import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, essRates, gradientMicroseconds, prepareStudy, thinning, timeRun } from "../ours.ts";
import { timePeers } from "../peers.ts";

function megabytesIn(folder: string): number {
  const entries = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) =>
    statSync(join(folder, name)),
  );
  return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0) / 1e6;
}

/** Beside TMB and Stan on one model and one set of data, one after the other. Times are CPU times. */
export default function model(scratch: string): string[] {
  const study = join(scratch, "study");
  console.error("Timing demersus…");
  prepareStudy(study);
  const [mode, laplace] = ["fit-mode", "fit-laplace"].map((stage) => timeRun(study, stage, "--jobs", "1"));
  const rates = essRates(study);
  const essRate = rates[1]!.rate;
  const gradient = gradientMicroseconds(study);

  const [shipped, advised] = ["shipped", "advised"].map((name) => {
    execFileSync(process.execPath, [CLI, "init", join(scratch, name)]);
    return join(scratch, name);
  }) as [string, string];
  const advice = timeRun(advised, "advice", "--jobs", "1");
  const whole = timeRun(shipped, "--jobs", "1");
  const store = megabytesIn(join(shipped, "artifacts/.store"));
  const catches = join(shipped, "raw-data/catches.csv");
  writeFileSync(catches, readFileSync(catches, "utf8").replace(/(1990,Robben,15,sardine,)\d+/, "$11234"));
  const oneCatch = timeRun(shipped, "--jobs", "1");

  execFileSync("bench/install-peers", { stdio: ["ignore", 2, 2] });
  console.error("Compiling and timing TMB and Stan, which takes some minutes…");
  const peers = timePeers(join(study, "raw-data"), join(scratch, "peers"), thinning(study));
  const stanRate = peers.leastEss / peers.samplingSeconds;
  const tmbMode = peers.compileSeconds + peers.modeSeconds;
  // The long run of the first row would flatter the whole study.
  const both = tmbMode + peers.laplaceSeconds + peers.stanCompileSeconds + peers.usualSamplingSeconds;

  const row = (work: string, peer: string, [theirs, ours]: number[], ratio: number, target: number): string =>
    `| ${work} | ${peer} ${theirs!.toFixed(1)} | ${ours!.toFixed(1)} | ${ratio.toFixed(1)} | ${target}, ${ratio >= target ? "met" : "MISSED"} |`;
  return [
    "| work | peer | demersus | times better | target |",
    "|---|---|---|---|---|",
    row(
      "least bulk ESS per second, warm-up included",
      `Stan (${peers.metric})`,
      [stanRate, essRate],
      essRate / stanRate,
      5,
    ),
    row("one gradient, µs", "TMB", [peers.gradientMicroseconds, gradient], peers.gradientMicroseconds / gradient, 4),
    row("from model source to the mode, s", "TMB", [tmbMode, mode!.cpuSeconds], tmbMode / mode!.cpuSeconds, 15),
    row(
      "Laplace fit, s",
      "TMB",
      [peers.laplaceSeconds, laplace!.cpuSeconds],
      peers.laplaceSeconds / laplace!.cpuSeconds,
      2,
    ),
    row(
      "from an empty store to the lead advice, s",
      "TMB and Stan",
      [both, advice.cpuSeconds],
      both / advice.cpuSeconds,
      10,
    ),
    row(
      "the whole cold study, beside one model, s",
      "TMB and Stan",
      [both, whole.cpuSeconds],
      both / whole.cpuSeconds,
      3,
    ),
    row(
      "after one changed catch, s",
      "cold",
      [whole.cpuSeconds, oneCatch.cpuSeconds],
      whole.cpuSeconds / oneCatch.cpuSeconds,
      10,
    ),
    "",
    `Our ESS per second is the median of three seeds: ${rates.map(({ rate, converged }) => rate.toFixed(1) + (converged ? "" : " (did not converge)")).join(", ")}.`,
    "The two samplers use different coordinates, so the first row compares two programs and not the samplers alone.",
    `The whole study's peak memory is ${whole.peakMegabytes.toFixed(0)} MB ` +
      `(target: under 1,024, ${whole.peakMegabytes < 1024 ? "met" : "MISSED"}).`,
    `Its store holds ${store.toFixed(0)} MB (target: under 60, ${store < 60 ? "met" : "MISSED"}).`,
  ];
}
