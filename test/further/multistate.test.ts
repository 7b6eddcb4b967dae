// Murray Christian's transponder records, against his own histories and posterior, and against Python and Stan.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Likelihood } from "../../src/ecology/tags/multistate/likelihood.ts";
import { mArrayOf } from "../../src/ecology/tags/multistate/m-array.ts";
import { sampleRates } from "../../src/ecology/tags/multistate/posterior.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { range } from "../../src/numerics/summaries.ts";
import { adultHistories } from "../../stages/tags/multistate/adult-histories.ts";
import { multistateHistories } from "../../stages/tags/multistate/multistate-histories.ts";
import { multistateSurvival } from "../../stages/tags/multistate/multistate-survival.ts";
import { readEncounters } from "../../stages/tags/multistate/read-encounters.ts";
import { readHandReared } from "../../stages/tags/multistate/read-hand-reared.ts";
import { readMarkHistories } from "../../stages/tags/read-mark-histories.ts";
import { analyseFile, rowOf } from "../support/analysis.ts";
import { externalFile } from "../support/further.ts";
import { read, runStage } from "../support/stages.ts";
import { expectWithin, readCsv, tableOf } from "../support/tables.ts";

const COLONIES = ["Robben", "Boulders", "Stony"];
const YEARS = range(2013, 2024);
const ROBBEN_AND_STONY = "penguin-encounters/histories_robben_stony.csv";
const BOULDERS = "penguin-encounters-boulders-dyer/histories_boulders.csv";

const original = (context, name) => externalFile(context, join("originals/ap_rehab_surv/data", name));
const rowsOf = (context, ...names) => names.flatMap((name) => readCsv(externalFile(context, name)));
const expected = (context, name) => rowsOf(context, `expected/multistate/${name}.csv`);
const states = (row) => YEARS.map((year) => row[`yr${year}`]);

test("the unedited table gives the author's 7,571 histories, bar 13 for which he drew lots", async (context) => {
  const encounters = (await read(readEncounters, readFileSync(original(context, "encounter_wca.RDS")))).value;
  const handReared = (await read(readHandReared, readFileSync(original(context, "penguins.RDS")))).value;
  const result = await runStage(
    multistateHistories,
    { encounters, handReared },
    { colonies: COLONIES, listBirds: true },
  );
  const ours = tableOf(result, "birds.csv");
  const his = new Map(rowsOf(context, ROBBEN_AND_STONY, BOULDERS).map((row) => [row.primary_id, row]));
  expect([ours.length, his.size, result.warnings]).toEqual([7571, 7571, []]);
  expect(ours.filter((row) => Number(row.hand_reared === "true") !== Number(his.get(row.band).hr))).toEqual([]);
  const differences = ours.flatMap((row) =>
    states(row).flatMap((state, t) => {
      const author = states(his.get(row.band))[t];
      return state === author ? [] : [{ primary_id: row.band, year: String(YEARS[t]), ours: state, author, tied: "1" }];
    }),
  );
  expect(differences).toEqual(expected(context, "histories_three_sites_differences"));
  expect(result.value.choices).toEqual({ breeding: 13, most_years: 165, earliest: 34 });

  const adults = (await runStage(adultHistories, { histories: result.value }, { colony: "Robben" })).value;
  const mark = await read(
    readMarkHistories,
    readFileSync(externalFile(context, "penguin-encounters/adults_robben.inp")),
  );
  const counts = (histories) => Object.fromEntries(histories.map(({ history, count }) => [history, count]));
  expect(counts(adults.histories)).toEqual(counts(mark.value.groups[0].histories));
  expect([adults.occasions, adults.removals.at(-1).birdsLeft]).toEqual([YEARS, 479]);

  const two = await runStage(multistateHistories, { encounters }, { colonies: ["Robben", "Stony"], listBirds: true });
  expect(tableOf(two, "birds.csv").map((row) => [row.band, ...states(row)].join())).toEqual(
    expected(context, "histories_two_sites").map((row) => [row.primary_id, ...states(row)].join()),
  );
});

const historiesIn = (context, files) =>
  rowsOf(context, ...files).map((row) => ({
    markingAge: row.marking_age - 1,
    handReared: row.hr === "1",
    at: states(row).map((state) => Math.ceil(state / 3)),
    count: 1,
  }));

/** The arbitrary point at which the expected likelihoods were computed. */
function checkValue({ parameter, colony, to, year }, colonies) {
  const [s, j, k] = [colonies.indexOf(colony) + 1, colonies.indexOf(to) + 1, year - 2013];
  const moves = (step) => (s === j ? 1 - step * ((colonies.length * (colonies.length + 1)) / 2 - s) : step * j);
  const seen = 0.6 + 0.04 * s + 0.01 * k;
  return {
    phi_jv: 0.3 + 0.05 * s + 0.01 * k,
    phi_ad: 0.85 - 0.03 * s - 0.01 * k,
    resident: 0.95 - 0.05 * s - 0.01 * k,
    p_ad: seen,
    p_im: seen - 0.4,
    p_new: seen - 0.1,
    p_missed: seen - 0.3,
    move_young: moves(0.03),
    move_adult: moves(0.01),
    hand_reared_jv: 0.5,
    hand_reared_ad: -0.4,
  }[parameter];
}

test.for([
  ["author_table", COLONIES, [ROBBEN_AND_STONY]],
  ["three_sites", COLONIES, [ROBBEN_AND_STONY, BOULDERS]],
  ["two_sites", ["Robben", "Stony"], ["expected/multistate/histories_two_sites.csv"]],
])("the four log-likelihoods of %s", ([name, colonies, files], context) => {
  const histories = historiesIn(context, files);
  const checks = expected(context, `multistate_${name}_checks`);
  expect(checks).toHaveLength(4);
  for (const [i, { model, log_lik }] of checks.entries()) {
    const extensions = { trapDependence: i > 0, transience: i > 1, handRearing: i > 2 };
    const likelihood = new Likelihood(mArrayOf({ colonies, years: YEARS, histories }, extensions));
    const rates = Float64Array.from(likelihood.rates.list, (rate) => checkValue(rate, colonies));
    expectWithin(likelihood.evaluate(rates, rates.slice()), log_lik, 1e-4, model);
  }
});

const rateIn = (summary, { parameter, site, to, year }) =>
  rowOf(summary, { parameter, colony: site || null, to: to || null, year: Number(year) || null });

function expectLikeStan(summary, stan) {
  expect(summary).toHaveLength(stan.length);
  for (const row of stan) {
    const label = [row.parameter, row.site, row.to, row.year].join(" ");
    expectWithin(rateIn(summary, row).mean, row.mean, 0.2 * row.sd, label);
    expectWithin(rateIn(summary, row).sd / row.sd, 1, 0.25, label);
  }
}

test("survival and detection at three colonies are within 0.04 of the author's posterior", (context) => {
  const file = original(context, "encounter_wca.RDS");
  const { summary, warnings } = analyseFile("survival", file, "--multistate", "--colonies", COLONIES.join());
  expect(warnings).toEqual([]);
  const his = rowsOf(
    context,
    "penguin-encounters/reference_author_posterior.csv",
    "penguin-encounters-boulders-dyer/reference_author_posterior.csv",
    // He lists detection in the first year, which is only its prior.
  ).filter(({ parameter, year }) => !(parameter.startsWith("p_") && year === "2013"));
  expect(his).toHaveLength(132);
  for (const row of his)
    expectWithin(rateIn(summary, row).mean, row.mean, 0.04, `${row.parameter} ${row.site} ${row.year}`);
  expectLikeStan(summary, expected(context, "multistate_three_sites_own_histories_posterior"));
  expect(rateIn(summary, { parameter: "phi_jv", site: "Robben", year: 2018 }).flag).toBe("no birds");
});

test("with every extension, the posterior of the author's histories is Stan's", async (context) => {
  const birds = historiesIn(context, [ROBBEN_AND_STONY, BOULDERS]);
  const histories = { colonies: COLONIES, years: YEARS, histories: birds, rearingKnown: true };
  const settings = { trapDependence: true, transience: true, handRearing: true };
  const { value, warnings } = await runStage(multistateSurvival, { histories }, settings);
  expect(warnings).toEqual([]);
  expectLikeStan(value.rates, expected(context, "multistate_three_sites_extended_posterior"));
});

// Started from equal movement, about one chain in 30 settled where only 0.15 of Robben's young stay.
test("no chain of a hundred settles in the false mode in which the young of two colonies change places", (context) => {
  const histories = historiesIn(context, [ROBBEN_AND_STONY, BOULDERS]);
  const base = { trapDependence: false, transience: false, handRearing: false };
  const mArray = mArrayOf({ colonies: COLONIES, years: YEARS, histories }, base);
  const stays = new Likelihood(mArray).rates.list.findIndex(({ parameter }) => parameter === "move_young");
  const settings = { warmup: 100, draws: 1, thin: 1, targetAcceptance: 0.8, maxTreeDepth: 10 };
  const shares = range(0, 99).map((i) => sampleRates(mArray, settings, randomStream(`s${i}`)).draws[stays]);
  expect(Math.min(...shares)).toBeGreaterThan(0.6);
});
