// The manual's two examples, pasted into the papers' configs and run with the command.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { range } from "../../src/numerics/summaries.ts";
import { Study } from "../support/study.ts";
import { expectWithin, only, repository } from "../support/tables.ts";

const [colonies, eggs] = ["papers/plaganyi2007.config.ts", "papers/shannon1999.config.ts"];
const source = (name) => readFileSync(join(repository, name), "utf8");
const [colony, spill] = [...source("docs/earlier-models.md").matchAll(/```ts\n([\s\S]*?)```/g)].map(
  (match) => match[1],
);

function papersStudy() {
  const study = Study.with({
    ...Object.fromEntries([colonies, eggs, "papers/shorthand.ts"].map((name) => [name, source(name)])),
    "pipeline.config.ts": `import { defineStudy } from "demersus";
      import { linkedColonies } from "./${colonies}";
      import { eggResults } from "./${eggs}";
      export default defineStudy({ seed: 1, stages: [linkedColonies, eggResults.oiling] });`,
  });
  for (const name of ["plaganyi2007", "shannon1999", "datapackage.json"]) {
    cpSync(join(repository, "raw-data", name), study.path(`raw-data/${name}`), { recursive: true });
  }
  return study;
}

test("a user adds a colony, and the paper's own cases stay as they were", () => {
  const study = papersStudy();
  const [table, area, movement, chosen] = colony.split("\n").filter((line) => !line.startsWith("//"));
  // Made-up counts, which only immigration could explain.
  const counts = range(1991, 2006).map((year) => `${year},${20 + 18 * (year - 1990)}`);
  study.write("raw-data/stony-point.csv", ["year,stony_pairs", ...counts].join("\n"));
  study.replace(colonies, "tables: {", `$&${table}`);
  study.replace(colonies, "const areas = [", `$&${area}`);
  study.replace(colonies, /\{ name: "dyer", from.*/, movement);
  study.replace(colonies, /cases: \[([^\]]*?paper's Table 5.*)[\s\S]*?\n {4}\],/, `cases: [$1${chosen}],`);
  study.replace(colonies, /, contrast: \[.*?\]/, "");
  study.run(["metapopulation"]);

  const cases = study.table("metapopulation/cases.csv");
  expectWithin(only(cases, { case: "paper's Table 5" }).objective, -112.1045, 5e-5);
  expect(only(cases, { case: "five areas" })).toMatchObject({ converged: "true", estimated: "9" });
  const share = only(study.table("metapopulation/parameters.csv"), { parameter: "share_dyer_to_stony_point" });
  expect(Number(share.estimate)).toBeGreaterThan(3 * share.se);
  const last = only(study.table("metapopulation/annual.csv"), { area: "stony_point", year: 2006 });
  expectWithin(last.breeders / last.observed_breeders, 1, 0.3);
});

test("a user states a spill, and the other scenarios stay as they were", () => {
  const study = papersStudy();
  study.replace(eggs, "sets: 20_000", "sets: 500");
  study.replace(eggs, "runs: 2000", "runs: 100");
  study.run(["oiling"]);
  const before = study.table("oiling/annual.csv");
  study.replace(eggs, "const scenarios = [", `$&${spill}`);
  expect(study.run(["oiling"]).ran).toEqual(["oiling"]);

  const after = study.table("oiling/annual.csv");
  expect(after.filter(({ scenario }) => scenario !== "two spills")).toEqual(before);
  const ratio = (year) => Number(only(after, { sampler: "reference", scenario: "two spills", year }).ratio);
  expect(ratio(5)).toBe(1);
  // About 86% of the birds are old enough to be oiled, a fifth of those are, and a tenth of those die.
  expectWithin(ratio(6), 1 - 0.86 * 0.2 * 0.1, 0.002);
  expectWithin(ratio(31) / ratio(30), 1 - 0.86 * 0.1, 0.01);
});
