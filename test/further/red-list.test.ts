// The counts of Sherley et al. (2024, Ostrich 95: 181-187), against the draws that the authors stored from JARA.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ColonyFilter } from "../../src/ecology/trends/filter.ts";
import { total } from "../../src/numerics/summaries.ts";
import { analyseFile } from "../support/analysis.ts";
import { externalFile } from "../support/further.ts";
import { expectWithin, readCsv } from "../support/tables.ts";

const COUNTS = "originals/AP_IUCN_CR/Afr_penguin_2023_JARAinput.csv";
/** The authors' name for each fit, and its columns of the table. */
const REGIONS = { "S.Africa": [1, 19], W_Coast: [1, 7], S_Coast: [8, 13], E_Cape: [14, 19], Namibia: [20, 26] };

test("each colony's likelihood is that of a dense normal", (context) => {
  const rows = readCsv(externalFile(context, COUNTS));
  const checks = readCsv(externalFile(context, "expected/trends/trends_2023_checks.csv"));
  const ours = checks.slice(0, -1).map(({ colony, log_lik_dense }) => {
    const filter = new ColonyFilter(Float64Array.from(rows, (row) => Math.log(row[colony])));
    const logLikelihood = filter.logLikelihood({ process: 0.5 ** 2, observation: 0.15 ** 2 + 0.1 ** 2 });
    expectWithin(logLikelihood, log_lik_dense, 1e-4, colony);
    return logLikelihood;
  });
  expectWithin(total(ours), -802.556659, 1e-4);
});

test("the global decline, five regions and the window to 2028 are the authors'", (context) => {
  const file = externalFile(context, COUNTS);
  const header = readFileSync(file, "utf8").split(/\r?\n/)[0].split(",");
  const regions = Object.entries(REGIONS).flatMap(([name, [first, last]]) => [
    "--region",
    `${name}=${header.slice(first, last + 1)}`,
  ]);
  const result = analyseFile("trend", file, "--generation", "10", "--ahead", "5", ...regions);
  expect(result.warnings).toEqual([]);

  const [authors, exact] = ["authors", "decline"].map((name) =>
    readCsv(externalFile(context, `expected/trends/trends_2023_${name}.csv`)),
  );
  for (const [i, name] of ["Global", ...Object.keys(REGIONS), "ahead_5"].entries()) {
    const [ours, theirs] = [result.decline[i], authors.find(({ region }) => region === name)];
    const [ofMedian, ofLimits] = name === "S_Coast" ? [0.7, 2.5] : [0.3, 0.7];
    expect([ours.from, ours.to].join()).toBe([theirs.from, theirs.to].join());
    expectWithin(ours.change, theirs.change_median_pct, ofMedian, name);
    expectWithin(ours.lower, theirs.change_q025, ofLimits, name);
    expectWithin(ours.upper, theirs.change_q975, ofLimits, name);
    expectWithin(ours.critical, theirs.p_critical, 0.03, name);
    expectWithin(ours.growth, theirs.r_all_years_median, 0.001, name);
    // σ mixed badly in the authors' run, so it is held to an independent program that integrates the states out.
    expectWithin(ours.process_sd, exact.find(({ region }) => region === name).sigma_median, 0.005, name);
  }

  const published = readCsv(externalFile(context, "penguin-nest-counts/reference_jara_trajectories.csv"));
  const key = (name) => name.replace(/\W/g, "");
  for (const { name, yr, mu, lci, uci } of published) {
    const label = `${name} in ${yr}`;
    if (name === "global") {
      const ours = result.totals.find(({ year }) => year === Number(yr));
      expectWithin(ours.estimate / mu, 1, 0.025, label);
      expectWithin(ours.upper / uci, 1, 0.06, label);
      expectWithin(ours.lower / lci, 1, 0.15, label);
    } else if (mu >= 10) {
      const ours = result.trajectories.find(({ colony, year }) => key(colony) === key(name) && year === Number(yr));
      expectWithin(ours.estimate / mu, 1, ours.count === null ? 0.08 : 0.02, label);
    }
  }
});
