// The faults of assessment diagnostics, through the real command and cache, on the thesis's counts without tags.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Study } from "../support/study.ts";
import { expectWithin, only, repository } from "../support/tables.ts";

const shipped = readFileSync(join(repository, "papers/robinson2013.config.ts"), "utf8");
const structure = /^export const structure = \{.*?^\};/ms.exec(shipped)[0];

const config = `import * as d from "demersus";
import { hobbled } from "./hobbled.ts";
const years = (from, to = from) => ({ from, to });
${structure}
const regions = [{ survey: "november", region: "west", strata: ["A-C"] }];
const data = d.modelData(
  {
    series: d.moultSeries({ listed: d.readMoultTotals({ file: "moult-totals.csv" }) }, { colony: "Robben" }),
    indices: d.biomassIndices({ strata: d.readSurveyStrata({ file: "survey-strata.csv" }) }, { regions }),
    spills: d.readOilSpills({ file: "oil-spills.csv" }),
  },
  { sardine: { survey: "november", region: "west", species: "sardine" } },
);
const mode = d.fitMode({ data }, { structure, sigmaTilde: 0.088 });
const page = d.report({ retrospective: hobbled({ mode }, { peels: 4 }) }, { title: "A test" });
export default d.defineStudy({ seed: 1, stages: [page, d.jitter({ mode }, { starts: 5 })] });`;

// The built-in stage, with one peel given too few iterations to converge.
const hobbled = `import { defineBranchingStage, retrospective } from "demersus";
const { definition } = retrospective;
export const hobbled = defineBranchingStage({
  ...definition,
  branch: (it) => definition.branch(it.key === "2008" ? { ...it, shared: { ...it.shared, maxIterations: 1 } } : it),
});`;

test("rho takes each usable peel in its own last year, later data move no peel, and jitter starts stay distinct", () => {
  const files = ["moult-totals.csv", "survey-strata.csv", "oil-spills.csv"].map((name) => `raw-data/${name}`);
  const study = Study.with({
    ...Object.fromEntries(files.map((name) => [name, readFileSync(join(repository, name))])),
    "pipeline.config.ts": config,
    "hobbled.ts": hobbled,
  });
  expect(study.run().stderr).toContain("The peel to 2008 is left out");
  expect(study.read("artifacts/report/index.html")).toMatch(/From 3 of 4 peels.*The peel to 2008 is left out/);

  // Mohn's (1999) definition, worked from the table of peels.
  const peels = study.table("retrospective/peels.csv");
  const moulters = (last_year, year) => Number(only(peels, { last_year, year }).moulters);
  const [a, b, c] = [2010, 2009, 2007].map((year) => moulters(year, year) / moulters(2011, year) - 1);
  const rho = only(study.table("retrospective/summary.csv"), { statistic: "mohns_rho", quantity: "moulters" });
  expectWithin(rho.value, (a + b + c) / 3, 1e-12);
  expect(rho.peels).toBe("3");

  const starts = () =>
    study.table("jitter/parameters.csv").flatMap((row) => (row.parameter === "alpha" ? [row.start] : []));
  const five = starts();
  expect(new Set(five).size).toBe(5);
  study.replace("pipeline.config.ts", "starts: 5", "starts: 6");
  expect(study.run().stage("jitter").branches).toMatchObject({ ran: 1, cached: 5 });
  expect(starts().slice(0, 5)).toEqual(five);

  study.replace(
    "raw-data/moult-totals.csv",
    /^(.*\b2009\/2010\b.*?,)(\d{4})\b/m,
    (_, before, adults) => before + (Number(adults) + 500),
  );
  const { ran, stage } = study.run(["retrospective"]);
  expect([ran.includes("fit-mode"), stage("retrospective").branches]).toEqual([true, { total: 4, ran: 2, cached: 2 }]);
  const early = (rows) => rows.filter((row) => row.last_year === "2007").map((row) => row.moulters);
  expect(early(study.table("retrospective/peels.csv"))).toEqual(early(peels));
});
