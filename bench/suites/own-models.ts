import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { buildSync } from "esbuild";

interface Fit {
  estimates: number[];
  errors: number[];
  seconds: number;
  megabytes: number;
}

/** `most` is the target for our time over TMB's. Loops must also take less memory. */
const jobs = [
  { work: "10,000 random effects, term by term", kind: "effects", size: 10_000, style: "terms", most: 3 },
  { work: "100,000 observations, term by term", kind: "rows", size: 100_000, style: "terms", most: 10 },
  { work: "10,000 random effects, as loops", kind: "effects", size: 10_000, style: "loops", most: 1 },
  { work: "100,000 observations, as a loop", kind: "rows", size: 100_000, style: "loops", most: 1 },
  { work: "a million observations, as a loop", kind: "rows", size: 1_000_000, style: "loops", most: 1 },
  { work: "a random walk of 10,000 steps, as loops", kind: "walk", size: 10_000, style: "loops" },
  { work: "10,000 effects crossed with 100, as loops", kind: "crossed", size: 10_000, style: "loops" },
];

const run = (command: string, args: string[]): string =>
  execFileSync(command, args, { encoding: "utf8", stdio: ["ignore", "pipe", 2] });
const record = (printed: string): Fit => JSON.parse(printed.trim().split("\n").at(-1)!);
const verdict = (met: boolean): string => (met ? "met" : "MISSED");

/** An estimate that is nearer to zero than its standard error, as a walk's first state is, is measured against that error. */
function largestDifference(ours: Fit, theirs: Fit): number {
  return Math.max(
    ...theirs.estimates.flatMap((estimate, i) => {
      const se = theirs.errors[i]!;
      return [
        Math.abs(ours.estimates[i]! - estimate) / Math.max(Math.abs(estimate), se),
        Math.abs(ours.errors[i]! / se - 1),
      ];
    }),
  );
}

/** Poisson models on simulated data, beside the faster of TMB's two frameworks. TMB's compiling is left out. */
export default function ownModels(scratch: string): string[] {
  const program = join(scratch, "poisson.cjs");
  buildSync({ entryPoints: ["bench/poisson.ts"], bundle: true, platform: "node", format: "cjs", outfile: program });
  execFileSync("bench/install-peers", { stdio: ["ignore", 2, 2] });
  const frameworks = ["CppAD", "TMBad"].map((framework) => ["bench/peers/poisson.R", scratch, framework]);
  for (const args of frameworks) run("Rscript", args);

  const rows = jobs.map(({ work, kind, size, style, most }) => {
    console.error(`Timing ${work}…`);
    const fitAt = (n: number): Fit => record(run(process.execPath, [program, kind, String(n), style]));
    const ours = fitAt(size);
    const growth = fitAt(10 * size).seconds / ours.seconds;
    const tmb = frameworks
      .map((args) => record(run("Rscript", [...args, kind, String(size)])))
      .sort((a, b) => a.seconds - b.seconds)[0]!;
    const [ratio, difference] = [ours.seconds / tmb.seconds, largestDifference(ours, tmb)];
    const smaller = style === "terms" || ours.megabytes < tmb.megabytes;
    const cells = [
      work,
      ...[tmb, ours].map(({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`),
      ratio.toFixed(2),
      most === undefined ? "none" : `${most}, ${verdict(ratio <= most && smaller)}`,
      `${difference.toExponential(0)}, ${verdict(difference <= 1e-4)}`,
      `${growth.toFixed(1)}, ${verdict(growth <= 15)}`,
    ];
    return `| ${cells.join(" | ")} |`;
  });
  return [
    "| work | TMB | demersus | time over TMB's | at most | relative difference, at most 1e-4 | time at ten times the size, at most 15 |",
    "|---|---|---|---|---|---|---|",
    ...rows,
  ];
}
