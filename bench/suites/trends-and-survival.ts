import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { range } from "../../src/numerics/summaries.ts";
import { BASE, randomRates, recordsOf, simulatedBirds } from "../../test/tags/multistate/simulated-birds.ts";
import { asWide, simulatedCounts } from "../../test/trends/simulated-counts.ts";
import { timeRun } from "../ours.ts";

type Row = Record<string, string>;

const COLONIES = ["Robben", "Boulders", "Stony"];
const DRAWS = 10_000;
const CONFIG = `
import { defineStudy, multistateHistories, multistateSurvival, readColonyCounts, readEncounters, trends } from "demersus";
const histories = multistateHistories({ encounters: readEncounters({ file: "encounters.csv" }) }, { colonies: ${JSON.stringify(COLONIES)} });
const trend = trends({ counts: readColonyCounts({ file: "counts.csv" }) }, { generation: 10, draws: ${DRAWS} });
export default defineStudy({ seed: 1, stages: [trend, multistateSurvival({ histories })] });
`;

const rowsOf = (path: string): Row[] => parse(readFileSync(path), { columns: true });
const rscript = (...args: (string | number)[]): string =>
  execFileSync("Rscript", args.map(String), { encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });

/** The authors' files if DEMERSUS_EXTERNAL has them, and otherwise simulated tables of their size. */
function inputs(): { counts: string | Buffer; encounters: string | Buffer; source: string } {
  const folder = join(process.env.DEMERSUS_EXTERNAL ?? "", "originals");
  if (process.env.DEMERSUS_EXTERNAL && existsSync(folder)) {
    return {
      counts: readFileSync(join(folder, "AP_IUCN_CR/Afr_penguin_2023_JARAinput.csv")),
      encounters: readFileSync(join(folder, "ap_rehab_surv/data/encounter_wca.RDS")),
      source: "The data are the counts of Sherley et al. (2024) and Murray Christian's transponder records.",
    };
  }
  const drifts = Object.fromEntries(range(1, 26).map((colony) => [`Colony ${colony}`, -0.003 * colony]));
  const rate = randomRates(COLONIES, "bench");
  const birds = simulatedBirds({ colonies: COLONIES, years: 12, birds: 7571, rate, extensions: BASE, seed: "bench" });
  return {
    counts: asWide(simulatedCounts({ drifts, years: 45, missed: 0.38, sigma: 0.4, error: 0.16 })),
    encounters: recordsOf(birds, COLONIES),
    source: "The data are simulated, because DEMERSUS_EXTERNAL does not hold the authors' files.",
  };
}

/** The m-array, as positions in the stacked probabilities of multistate.stan. */
function stanData(cells: readonly Row[]): object {
  const first = Math.min(...cells.map(({ year }) => Number(year)));
  const T = Math.max(...cells.map(({ year }) => Number(year))) - first + 2;
  const S = COLONIES.length;
  const position = ({ year, colony, age, next_year, next_colony }: Row): number => {
    const later = first + T - 1 - Number(year);
    const before = range(1, later - 1).reduce((sum, back) => sum + 3 * S * (S * back + 1), 0);
    const column = next_year ? (Number(next_year) - Number(year) - 1) * S + COLONIES.indexOf(next_colony!) : S * later;
    return before + 3 * S * column + Number(age) * S + COLONIES.indexOf(colony!) + 1;
  };
  const none = COLONIES.map(() => new Array(T - 1).fill(0));
  const counted = { C: cells.length, cell: cells.map(position), count: cells.map(({ birds }) => Number(birds)) };
  const base = { G: 1, trap: 0, trans: 0, new_seen: none, new_lost: none, stay: [1, 1], effect_sd: 1 };
  return { S, T, ...base, ...counted, sites: COLONIES, first_year: first };
}

/** Without its compiling, and with the run that suited it best of those tried: 4 chains of 500 and 1,500. */
function timeStan(scratch: string, cells: readonly Row[]): { rate: number; rows: Row[] } {
  const model = "bench/peers/multistate.stan";
  const cache = "node_modules/.cache/demersus-peers";
  mkdirSync(cache, { recursive: true });
  const compiled = join(
    cache,
    `multistate-${createHash("sha256").update(readFileSync(model)).digest("hex").slice(0, 12)}.rds`,
  );
  const [data, results] = [join(scratch, "stan.json"), join(scratch, "stan.csv")];
  writeFileSync(data, JSON.stringify(stanData(cells)));
  const printed = rscript("bench/peers/multistate.R", model, compiled, data, results, 4, 500, 1500);
  return { rate: Number(/([\d.]+) per CPU s/.exec(printed)![1]), rows: rowsOf(results) };
}

/** Beside JAGS and Stan. Our times are of the whole command; the peers' are of their sampling alone. */
export default function trendsAndSurvival(scratch: string): string[] {
  execFileSync("bench/install-peers", { stdio: ["ignore", 2, 2] });
  const { counts, encounters, source } = inputs();
  const study = join(scratch, "study");
  mkdirSync(join(study, "raw-data"), { recursive: true });
  writeFileSync(join(study, "pipeline.config.ts"), CONFIG);
  writeFileSync(join(study, "raw-data/counts.csv"), counts);
  writeFileSync(join(study, "raw-data/encounters.csv"), encounters);
  const result = (name: string): Row[] => rowsOf(join(study, "artifacts", name));

  console.error("Timing demersus…");
  timeRun(study, "read-counts", "multistate-histories");
  const [trend, survival] = ["trends", "multistate-survival"].map((stage) => timeRun(study, stage, "--jobs", "1"));
  const summary = result("multistate-survival/summary.csv");
  const leastEss = Math.min(...summary.map((row) => Number(row.ess_bulk)));

  console.error("Timing JAGS and Stan, which takes some minutes…");
  // Sampling the levels, without the glm module, is the fastest of the script's forms.
  const jags = rscript(
    "bench/peers/trends.R",
    join(study, "raw-data/counts.csv"),
    10,
    "levels",
    0,
    3,
    1000,
    6000,
  ).split(",");
  const stan = timeStan(scratch, result("multistate-survival/m-array.csv"));
  const apart = stan.rows.map(({ parameter, site, to, year, mean }) => {
    const key = [parameter, site, to, year].join();
    return Math.abs(
      Number(mean) - Number(summary.find((it) => [it.parameter, it.colony, it.to, it.year].join() === key)!.mean),
    );
  });

  const row = (work: string, peer: string, theirs: number, ours: number, target: number): string =>
    `| ${work} | ${peer} ${theirs.toFixed(0)} | ${ours.toFixed(0)} | ${(ours / theirs).toFixed(1)} | ${target}, ${ours >= target * theirs ? "met" : "MISSED"} |`;
  return [
    "| work | peer | demersus | times better | target |",
    "|---|---|---|---|---|",
    row("multistate survival: least bulk ESS per CPU second", "Stan", stan.rate, leastEss / survival!.cpuSeconds, 5),
    row("the decline: ESS per CPU second", "JAGS", Number(jags[13]), DRAWS / trend!.cpuSeconds, 10),
    "",
    `${source} The trend's ${DRAWS} draws are independent, and took ${trend!.cpuSeconds.toFixed(1)} s. The multistate ` +
      `fit took ${survival!.cpuSeconds.toFixed(1)} s, for a least ESS of ${leastEss.toFixed(0)}.`,
    "",
    `The decline is ${Number(result("trends/decline.csv")[0]!.change).toFixed(2)}%, against JAGS's ${jags[6]}%. ` +
      `No posterior mean is further than ${Math.max(...apart).toFixed(3)} from Stan's.`,
  ];
}
