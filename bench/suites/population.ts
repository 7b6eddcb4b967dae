import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { samplerFields } from "../../stages/population/lead/settings.ts";
import { CLI, timeRun } from "../ours.ts";

const CACHE = "node_modules/.cache/demersus-peers";
const TARGET = 5;

/** `size` holds the chains, the warm-up, the transitions after it and the thinning. Compiling is not counted. */
function timeStan(study: string, metric: string, size: readonly number[]) {
  const version = createHash("sha256").update(readFileSync("bench/peers/population.stan")).digest("hex").slice(0, 12);
  mkdirSync(CACHE, { recursive: true });
  const args = ["bench/peers/population.R", join(CACHE, `population-${version}.rds`), study, metric, ...size];
  const printed = execFileSync("Rscript", args.map(String), { encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });
  const [seconds, ess, rhat, divergent] = /^result (.*)/m.exec(printed)![1]!.split(" ").map(Number);
  return { program: `Stan (${metric})`, seconds: seconds!, ess: ess!, rhat: rhat!, divergent: divergent! };
}

/** The shipped study's population model beside Stan, which gets the same chains, warm-up, length and thinning. */
export default function population(scratch: string): string[] {
  execFileSync("bench/install-peers", { stdio: ["ignore", 2, 2] });
  const study = join(scratch, "study");
  execFileSync(process.execPath, [CLI, "init", study]);
  const rowsOf = (file: string): Record<string, string>[] =>
    parse(readFileSync(join(study, "artifacts/fit-population", file)), { columns: true });
  const column = (file: string, name: string): number[] => rowsOf(file).map((row) => Number(row[name]));

  console.error("Timing demersus…");
  timeRun(study, "population-data");
  const ours = {
    program: "demersus",
    seconds: timeRun(study, "fit-population", "--jobs", "1").cpuSeconds,
    ess: Math.min(...column("summary.csv", "ess_bulk")),
    rhat: Math.max(...column("summary.csv", "rhat")),
    divergent: column("draws.csv", "divergent__").filter((it) => it > 0).length,
  };

  console.error("Compiling and timing Stan, which takes some minutes…");
  const { chains, warmup, draws } = samplerFields.parse({});
  const transitions = column("chains.csv", "transitions")[0]!;
  const size = [chains, warmup, transitions, transitions / draws];
  const stan = ["diag_e", "dense_e"].map((metric) => timeStan(study, metric, size));
  const rate = ({ ess, seconds }: typeof ours): number => ess / seconds;
  const ratio = rate(ours) / Math.max(...stan.map(rate));
  return [
    "| program | CPU s | least bulk ESS | per CPU second | worst R-hat | divergent draws |",
    "|---|---|---|---|---|---|",
    ...[ours, ...stan].map(
      (it) =>
        `| ${it.program} | ${it.seconds.toFixed(1)} | ${it.ess.toFixed(0)} | ${rate(it).toFixed(1)} | ${it.rhat.toFixed(3)} | ${it.divergent} |`,
    ),
    "",
    `demersus is ${ratio.toFixed(1)} times as fast as Stan's better metric (target: ${TARGET}, ${ratio >= TARGET ? "met" : "MISSED"}). ` +
      `Each ran ${chains} chains of ${warmup} warm-up and ${transitions} further transitions. Our time is of the whole ` +
      "command, and our least ESS covers the annual values too. Stan's are of its sampling and its parameters alone. " +
      "The two use different coordinates, so this compares two programs and not the samplers alone.",
  ];
}
