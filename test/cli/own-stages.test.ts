// The examples of docs/your-own-stages.md, run as they are printed.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { analyse, biomassIndices, fitModel, math } from "../../src/index.ts";
import { demersus, Study } from "../support/study.ts";
import { expectWithin, only, readCsv, repository } from "../support/tables.ts";

const page = (name) => readFileSync(join(repository, name), "utf8");
const examples = Object.fromEntries(
  [...page("docs/your-own-stages.md").matchAll(/```[tj]s\n\/\/ (\S+)\n([\s\S]*?)```/g)].map((match) => match.slice(1)),
);

test("a stage, a section, a reader and a model of the user's run in a study made by init, and pass the type checker there", () => {
  const study = new Study();
  demersus(["init", study.root]);
  const typeCheck = () =>
    spawnSync(process.execPath, [join(repository, "node_modules/typescript/bin/tsc")], {
      cwd: study.root,
      encoding: "utf8",
    }).stdout;
  study.replace("pipeline.config.ts", "seed:", "seeds:");
  expect(typeCheck().trim().split("\n")).toEqual([
    expect.stringMatching(/pipeline.config.ts.*Did you mean to write 'seed'/),
  ]);

  rmSync(study.path("papers"), { recursive: true });
  for (const [name, text] of Object.entries(examples)) study.write(name, text);
  study.write("raw-data/nests.csv", "Year;Nests\n2020;1000\n2021;800\n2022;640\n");
  expect(typeCheck()).toBe("");
  study.run();
  const tonnes = readCsv(study.path("raw-data/catches.csv")).flatMap((row) =>
    row.species === "sardine" ? [Number(row.tonnes)] : [],
  );
  expectWithin(study.table("mean-catch/mean.csv")[0].tonnes, tonnes.reduce((a, b) => a + b) / tonnes.length, 1e-9);
  expect(study.read("artifacts/report/index.html")).toContain('<figure id="sardine-catches">');
  expect(study.table("report/figures/sardine-catches.csv").length).toBeGreaterThan(20);
  const growth = only(study.table("nest-trend/headlines.csv"), { converged: true });
  expectWithin(growth.estimate, 0.8, 1e-9);
  // The counts are large, so ln growth is near normal, with variance 1 / Σ n(t − t̄)².
  const sd = 1 / Math.sqrt(800 + 4 * 640 - (800 + 2 * 640) ** 2 / 2440);
  expectWithin(Math.log(growth.upper / growth.lower), 2 * 1.645 * sd, 0.3 * sd);
});

test("an analysis is called directly, and keeps its origin", () => {
  const study = Study.with({
    "indices.mjs": examples["indices.mjs"],
    "raw-data/survey-strata.csv": page("raw-data/survey-strata.csv"),
  });
  mkdirSync(study.path("node_modules"));
  symlinkSync(repository, study.path("node_modules/demersus"), "junction");
  const printed = execFileSync(process.execPath, ["indices.mjs"], { cwd: study.root, encoding: "utf8" });
  expect(printed).toMatch(/^2003,november,west,sardine,1343118,1,.*transcribed$/m);
});

test("a direct call refuses a missing input, a bare value and a mistyped setting", async () => {
  await expect(analyse(biomassIndices, {})).rejects.toThrow('needs the input "strata"');
  await expect(analyse(biomassIndices, { strata: [] })).rejects.toThrow("{ value }");
  await expect(analyse(biomassIndices, { strata: { value: [] } }, { region: [] })).rejects.toThrow(
    'Did you mean "regions"',
  );
});

test("Laplace's method on a user's model gives the closed form", () => {
  // y = u + noise, with u ~ N(0, s²) and noise of sd 1: the marginal variance 1 + s² is estimated by the mean of y².
  const y = [3, -1, 2, -2];
  const { add, div, log, mul, square, sub, sum } = math;
  const model = {
    parameters: [
      { name: "s", start: 1, lower: 0.01, upper: 10 },
      ...y.map((_, i) => ({ name: `u${i}`, start: 0, lower: -50, upper: 50, random: true })),
    ],
    evaluate: (value) => ({
      components: {
        all: sum(
          y.map((it, i) =>
            add(
              log(value("s")),
              mul(0.5, add(square(div(value(`u${i}`), value("s"))), square(sub(it, value(`u${i}`))))),
            ),
          ),
        ),
      },
    }),
  };
  expectWithin(fitModel(model, { laplace: true }).parameters[0].estimate, Math.sqrt(4.5 - 1), 1e-4);
});

test("the public names of the first release are all still there", async () => {
  const promised = `z kinds InputError defineBranchingStage defineStage keyed kind optional rawFile defineStudy randomStream toCsv
    interimOmp13 projections sardineFutures jitter profiles residuals retrospective selfTest tagFit biomassIndices moultSeries
    moultTotals tagHistories glms readCatches readForaging readMoultCounts readMoultCurves readMoultTotals readOilSpills readResponse
    readSurveyStrata readTagRecords fitLaplace fitMode fitPosterior fitPublished modelData report simulateMoultCounts simulateTagRecords`;
  expect(Object.keys(await import("../../src/index.ts"))).toEqual(expect.arrayContaining(promised.split(/\s+/)));
});
