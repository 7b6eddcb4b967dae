// The shipped comparison with the papers, in a study made by `init`.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { Study, scratchFolder } from "../support/study.ts";
import { only, readCsv, repository } from "../support/tables.ts";

const study = Study.robben();
const manual = readFileSync(join(repository, "docs/reproduction.md"), "utf8");
const cellsOf = (paper) => study.table("reproduction/cells.csv").filter((cell) => cell.paper === paper);
const reproduces = ({ status }) => status === "exact" || status === "near";

function reproduce(inStudy, status) {
  const result = inStudy.command("reproduce", "--json");
  expect(result.status, result.stdout.slice(0, 4000) + result.stderr).toBe(status);
  return JSON.parse(result.stdout);
}

beforeAll(() => {
  expect(reproduce(study, 0).failures).toEqual([]);
});

// Expected counts: an independent prototype of the same recipes.
test("chapter 3 comes back cell for cell, and its slips return the printed errata", () => {
  const chapter = cellsOf("robinson2013").filter(({ source }) => / 3\./.test(source));
  const count = (wanted) => chapter.filter(({ status }) => status === wanted).length;
  const tooLoose = chapter.filter(({ unproven }) => unproven.includes("tolerance"));
  expect([count("exact"), count("near") + tooLoose.length, count("needs-unpublished-data")]).toEqual([1387, 235, 461]);
  expect([count("erratum"), tooLoose.length, tooLoose.some(reproduces)]).toEqual([355, 17, false]);
  expect(study.table("reproduction/errata.csv").filter((row) => row.slip_repeated !== "0")).toMatchObject([
    { erratum: "E1", slip_repeated: "149", printed_value_returns: "149" },
    { erratum: "E3", slip_repeated: "39", printed_value_returns: "39" },
    { erratum: "E7", slip_repeated: "2", printed_value_returns: "2" },
  ]);
});

test("only one erratum's cell has no evidence, and the manual names it", () => {
  const unchecked = study.table("reproduction/cells.csv").filter(({ evidence }) => evidence === "unchecked");
  expect(unchecked).toMatchObject([{ erratum: "E6", source: "Table 3.6a" }]);
  expect(manual).toMatch(/unchecked[^|]*Table 3\.6a/);
});

test("nothing that rests on simulated input, or was calibrated, counts as reproduced", () => {
  const cells = cellsOf("robinson2013").filter(({ source }) => /Table (4\.2|4\.3|5\.2|5\.3)/.test(source));
  expect(cells).toHaveLength(20 + 54 + 55 + 4);
  for (const cell of cells) {
    expect(cell).toMatchObject({ status: "needs-unpublished-data", unproven: expect.stringMatching(/simul|calibr/) });
    expect(cell.computed).not.toBe("");
  }
});

test("the 2007 paper's estimates are not reproduced, and its conclusions and those of 2010 hold", () => {
  const ofSource = (source) => cellsOf("plaganyi2007").filter((cell) => cell.source === source);
  expect(
    ofSource("Table 5")
      .filter(reproduces)
      .map(({ quantity }) => quantity),
  ).toEqual(["nll_dyer_moult", "nll_dyer_prop", "nll_total_from_printed_components"]);
  expect([...ofSource("Conclusions"), ...cellsOf("robinson2010")].map(reproduces)).toEqual(Array(7).fill(true));
  expect(study.read("artifacts/reproduction/index.html")).not.toMatch(/NaN|undefined/);
});

test("the report's scorecard, which skips the fits to simulated tags, has the same statuses", () => {
  const drawn = study.table("report/figures/reproduction-scorecard.csv");
  for (const { status, cells } of study.table("reproduction/summary.csv").filter((it) => it.paper === "robinson2013")) {
    const bars = drawn.filter((bar) => bar.paper === "Robinson (2013)" && bar.status === status);
    expect(
      bars.reduce((sum, bar) => sum + Number(bar.cells), 0),
      status,
    ).toBe(Number(cells));
  }
});

test("the printed files hold no earned status and no computed value", () => {
  const folder = study.path("raw-data/published");
  const rows = readdirSync(folder).flatMap((name) => readCsv(join(folder, name)));
  expect(rows).toHaveLength(study.table("reproduction/cells.csv").length);
  expect(rows.filter((row) => /\b(exact|near)\b|computed|as_published/.test(JSON.stringify(row)))).toEqual([]);
});

test("the manual's counts and ratios are those that the command gives", () => {
  const [counts, score, errata] = study.command("reproduce").stdout.split("\n\n");
  expect(manual).toContain(counts);
  expect(manual.replace(/\s+/g, " ")).toContain(`${score} ${errata}`.replace(/\s+/g, " "));
  for (const sigma of ["0.063", "0.088", "0.114"]) {
    const row = ["1984-1998/omp-13", "1984-1998/none", "1999-2012/omp-13", "1999-2012/none"].map((scenario) => {
      const { computed, published } = only(cellsOf("robinson2013"), { quantity: `ratio/${sigma}/${scenario}` });
      return `${Number(computed).toFixed(2)} (${Number(published).toFixed(2)})`;
    });
    expect(manual).toContain(`| ${sigma} | ${row.join(" | ")} |`);
  }
});

test("later years in every file change no cell, and repeat no fit", () => {
  const later = study.copyTo(scratchFolder());
  const append = (file, ...lines) => later.append(`raw-data/${file}`, lines);
  const repeatLast = (file, from, to) => {
    const lines = later.read(`raw-data/${file}`).split("\n");
    const repeated = lines.filter((line) => line.startsWith(from)).map((line) => line.replace(from, to));
    expect(repeated, file).not.toEqual([]);
    append(file, ...repeated);
  };
  // Record biomasses, and a resident bird that later moves away for good.
  append(
    "survey-strata.csv",
    "2013,november,A-C,sardine,3000000",
    "2013,november,D-E,sardine,1",
    "2013,may,west-of-infanta,anchovy,9000000",
  );
  append(
    "tag-records.csv",
    ...Array.from({ length: 28 }, (_, i) => `SIM-00190,2011-05-${String(i + 1).padStart(2, "0")},Dassen,sighted,`),
  );
  append("tag-records.csv", "N1,2011-06-01,Robben,banded,adult", "N1,2012-06-01,Robben,sighted,");
  append("oil-spills.csv", "2013,Robben,Later,50,0.1,6");
  repeatLast("moult-totals.csv", "2011/2012", "2012/2013");
  for (const file of ["catches.csv", "foraging.csv"]) repeatLast(file, "2012", "2013");
  for (const file of ["fledging-success.csv", "active-nest-ratio.csv"]) repeatLast(file, "2011", "2012");
  for (const file of ["breeders-per-moulter.csv", "tag-survival.csv"]) repeatLast(file, "2007", "2008");
  for (const table of ["1b_model_inputs", "2_moult_age_counts", "4_pelagic_biomass"])
    repeatLast(`plaganyi2007/table${table}.csv`, "2005", table.startsWith("4") ? "2007" : "2008");

  const { stages } = reproduce(later, 0);
  expect(later.read("artifacts/reproduction/cells.csv") === study.read("artifacts/reproduction/cells.csv")).toBe(true);
  const ran = stages.filter(({ outcome }) => outcome === "ran").map(({ name }) => name);
  expect(ran).toContain("thesis-strata");
  expect(ran.filter((name) => /mode$|posterior|projections|futures/.test(name))).toEqual([]);
});

test("altering values that the papers used fails the cells that rest on them, even within their rounding", () => {
  const altered = study.copyTo(scratchFolder());
  altered.replace("raw-data/catches.csv", "1990,Robben,15,sardine,5262", "1990,Robben,15,sardine,9262");
  altered.replace("raw-data/moult-curves.csv", "1988/1989,adult,39248", "1988/1989,adult,39247");
  altered.replace("raw-data/plaganyi2007/table1b_model_inputs.csv", /^1995,(\d+)/m, "1995,1$1");
  const { failures } = reproduce(altered, 1);
  const kindsIn = (paper, source) =>
    new Set(failures.filter((it) => it.paper === paper && it.source === source).map(({ kind }) => kind));
  expect(kindsIn("robinson2013", "Table 3.1a")).toContain("comparison");
  expect(kindsIn("robinson2013", "Table 2.2")).toEqual(new Set(["drift"]));
  expect(kindsIn("plaganyi2007", "Table 5")).toContain("drift");
  expect(failures.filter(({ paper, source }) => paper === "shannon1999" || /Table [45]\./.test(source))).toEqual([]);
});
