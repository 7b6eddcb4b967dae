// The `today` template on the authors' own files, through the real command. All the tests share one run.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluateColony } from "../../src/ecology/population/lead/model.ts";
import { decode } from "../../src/engine/encoding.ts";
import { keyOf } from "../../src/engine/fingerprint.ts";
import { Artifacts } from "../../src/engine/store/artifacts.ts";
import { Store } from "../../src/engine/store/store.ts";
import { StudyFolder } from "../../src/engine/study/folder.ts";
import { CompiledModel } from "../../src/numerics/model/compiled-model.ts";
import { total } from "../../src/numerics/summaries.ts";
import { ask } from "../support/audited.ts";
import { externalFile } from "../support/further.ts";
import { demersus, Study, scratchFolder } from "../support/study.ts";
import { expectRelative, expectWithin, fixture, only, readCsv } from "../support/tables.ts";

const external = (context, name) => readCsv(externalFile(context, name));

let shared = null;
function today(context) {
  const originals = externalFile(context, "originals");
  if (!shared) {
    const study = new Study();
    expect(demersus(["init", study.root, "--template", "today"]).status).toBe(0);
    ask(study, `fetch --from ${originals}`);
    shared = { study, run: study.run() };
  }
  return shared;
}

function storedValue(study, stage) {
  const folder = new StudyFolder(study.root);
  const store = new Store(folder.store);
  const { value } = store.find(keyOf(new Artifacts(folder, store).shown(stage).fingerprint));
  return decode(store.get(value.digest).toString(), { blob: (digest) => store.get(digest), code: () => null });
}

test("once fetched, the study runs without a warning, and its report opens with the answers", (context) => {
  const { study, run } = today(context);
  expect(run.stderr).not.toMatch(/warning|converge\b/i);
  const page = study.read("artifacts/report/index.html");
  const places = [
    "breeding pairs fell by 78% from 1994 to 2023",
    "Adult survival averaged 0.76",
    "7% more pairs in 2035",
    "sardine surveys here end in 2017",
    "a gain of birds that the data cannot explain",
    "Ratios deserve more trust",
    "Only chick survival responds",
    "as published by Murray Christian",
    "meets the threshold for Critically Endangered",
    "the median forecast of breeding pairs was too low",
  ].map((words) => page.indexOf(words));
  expect(places).not.toContain(-1);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});

test("the config's regions give the declines of Sherley et al. (2024), and reproduce agrees", (context) => {
  const { study } = today(context);
  const authors = external(context, "expected/trends/trends_2023_authors.csv");
  const ours = study.table("trends/decline.csv");
  for (const [i, region] of ["Global", "S.Africa", "W_Coast", "S_Coast", "E_Cape", "Namibia", "ahead_5"].entries()) {
    const [theirs, [ofMedian, ofLimits]] = [only(authors, { region }), region === "S_Coast" ? [0.7, 2.5] : [0.3, 0.7]];
    expectWithin(ours[i].change, theirs.change_median_pct, ofMedian, region);
    expectWithin(ours[i].lower, theirs.change_q025, ofLimits, region);
    expectWithin(ours[i].upper, theirs.change_q975, ofLimits, region);
  }
  expect(study.command("reproduce")).toMatchObject({ status: 0, stdout: expect.stringContaining("Passed") });
  const cells = study.table("reproduction/cells.csv");
  expect([cells.length, cells.filter(({ status }) => !["exact", "near"].includes(status))]).toEqual([37, []]);
});

test("the closure effects are lme4's", (context) => {
  const effects = today(context).study.table("closure-effects/effects.csv");
  const condition = external(context, "island-closure-chick-condition/reference_reml.csv").filter(({ model }) =>
    model.endsWith("Year/Island)"),
  );
  // These refits give open minus closed.
  const survival = external(context, "island-closure-chick-survival/reference_reml.csv").map((row) => ({
    ...row,
    estimate: -row.estimate,
  }));
  for (const [response, colony, lme4] of [
    ["chick_condition", "Dassen", only(condition, { term: "IslandDI:CloseC" })],
    ["chick_condition", "Robben", only(condition, { term: "IslandRI:CloseC" })],
    // lme4 1.1-31: lmer(Condition ~ Island + closed + (1 | Year/Island), Cond)
    ["chick_condition", "All colonies", { estimate: 0.051787975, se: 0.027108281 }],
    ["chick_survival", "Dassen", only(survival, { term: "IslandD:ClosureO" })],
    ["chick_survival", "Robben", only(survival, { term: "IslandR:ClosureO" })],
    [
      "chick_survival",
      "All colonies",
      only(survival, { term: "ClosureO", model: "Surv ~ Closure + Island + (1 | Year)" }),
    ],
  ]) {
    for (const column of ["estimate", "se"])
      expectWithin(only(effects, { response, colony })[column], lme4[column], 1e-5, `${response} ${colony} ${column}`);
  }
});

test("the density of Robben Island to 2023, and its gradient, are Stan's at an arbitrary point", (context) => {
  const problem = storedValue(today(context).study, "fit-population");
  const point = external(context, "expected/updated/b-point.csv");
  const parameters = point.map(({ parameter, value }) => ({
    name: parameter.replace(/^(ln|logit)_/, ""),
    start: Number(value),
    lower: -Infinity,
    upper: Infinity,
  }));
  const { components } = evaluateColony(problem, (name) => parameters.find((it) => it.name === name).start);
  const ours = { ...components, total: total(Object.values(components)) };
  for (const { component, log_density } of external(context, "expected/updated/b-point-components.csv"))
    expectRelative(-ours[component], log_density, 1e-6, component);
  const compiled = new CompiledModel({ parameters, evaluate: (value) => evaluateColony(problem, value) });
  const gradient = new Float64Array(point.length);
  compiled.gradient(compiled.start, gradient);
  for (const [i, row] of point.entries()) expectRelative(-gradient[i], row.gradient, 1e-6, row.parameter);
});

test("its posterior is Stan's", (context) => {
  const ours = today(context).study.table("fit-population/summary.csv");
  const stan = external(context, "expected/updated/b-posterior.csv");
  expect(ours.map(({ parameter }) => parameter)).toEqual(stan.map(({ parameter }) => parameter));
  for (const [i, { parameter, mean, mcse_mean, q5, q95 }] of stan.entries()) {
    expectWithin(ours[i].mean, mean, 5 * Math.hypot(mcse_mean, ours[i].mcse_mean), parameter);
    expectWithin((ours[i].q95 - ours[i].q5) / (q95 - q5), 1, 0.2, `the width of ${parameter}`);
  }
});

test("so are the closure ratios in every scenario", (context) => {
  const ours = today(context).study.table("closure-projections/ratios.csv");
  const stan = external(context, "expected/updated/b-closure.csv");
  expect(ours).toHaveLength(16);
  for (const { prey, gain, effect, year, ...row } of ours) {
    const [open, closed] = ["open", `closed_${effect}`].map((island) =>
      only(stan, { sardine: prey, gain, year, island }),
    );
    const label = [prey, gain, effect, year].join(" ");
    expectWithin(row.pairs_open / open.pairs_median, 1, 0.08, label);
    for (const [column, theirs] of Object.entries({ ratio: "ratio_median", lower: "ratio_q10", upper: "ratio_q90" }))
      expectWithin(row[column], closed[theirs], 0.005, `${label} ${column}`);
  }
});

test("and so is the forecast from 2011", (context) => {
  const ours = today(context).study.table("population-forecast/forecast.csv");
  for (const { year, counted, median, share_below_counted, survival_median } of fixture(
    "population-model/robben-forecast.csv",
  )) {
    const pairs = only(ours, { series: "pairs", year, counted });
    expectWithin(pairs.median / median, 1, 0.08, year);
    if (counted) expectWithin(pairs.share_below_counted, share_below_counted, 0.03, year);
    expectWithin(only(ours, { series: "survival", year }).median, survival_median, 0.03, year);
  }
});

test("the later encounters are an update that diff and bridge explain, and an export verifies from copies", (context) => {
  const study = today(context).study.copyTo(scratchFolder());
  // Survival alone, since each of the other fits would be sampled four more times.
  study.replace("pipeline.config.ts", /stages: \[d.outlook.*\] \}\);/, "stages: [survival] });");
  study.replace("pipeline.config.ts", 'file: "encounter_wca.RDS"', 'file: "encounter_wca_old.RDS"');
  study.run();
  ask(study, "release 2023");
  study.replace("pipeline.config.ts", 'file: "encounter_wca_old.RDS"', 'file: "encounter_wca.RDS"');
  study.run();

  const { changes } = ask(study, "diff 2023");
  expect(changes.map(({ kind }) => kind)).toEqual(["new years", "revisions"]);
  // R's nrow() of the two files.
  const [{ appended }, { inserted, removed }] = changes.map(({ rows }) => rows);
  expect(185_929 + appended.length + inserted.length - removed.length).toBe(224_448);
  // The columns that locate nests are never read.
  expect(Object.keys(appended[0]).join()).not.toMatch(/gps|detail/);

  const adults = ask(study, "bridge 2023").headlines.find(({ quantity }) => quantity === "mean_phi_ad");
  expect(adults).toMatchObject({ converged: true, steps: [{ withinNoise: false }, {}] });
  expectWithin(total(adults.steps.map(({ effect }) => effect)), adults.after - adults.before, 1e-12);

  const cwd = scratchFolder();
  ask(study, `export 2023 ${join(cwd, "2023.zip")}`);
  const archive = readFileSync(join(cwd, "2023.zip"), "latin1");
  // A zip's table of contents is plain text.
  expect([archive.includes("raw-data/datapackage.json"), /raw-data\/\w+\.RDS/.test(archive)]).toEqual([true, false]);
  expect(demersus(["verify", "2023.zip", "--from", externalFile(context, "originals")], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("4 of 4 stages byte-identical"),
  });
});
