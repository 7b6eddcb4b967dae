import { expect, test } from "vitest";
import { hintForR } from "../../src/engine/study/r-habits.ts";
import { releasedConfigs } from "../support/released.ts";
import { Study } from "../support/study.ts";

test.each([
  [
    "sheddingDays: 12.7",
    "shedingDays: 12.7",
    /pipeline.config.ts:\d+:\d+: Stage moult-totals: .*"shedingDays". Did you mean "sheddingDays"/,
  ],
  ["juvenileSd: 0.1", "juvenilesd: 0.1", /no setting "structure.juvenilesd". Did you mean "juvenileSd"/],
  ["mostAway: 0.5", "mostAway: 50", /Stage tag-histories: setting mostAway: .*<=1/],
  ["years(1991, 1993)", "years(1990, 1993)", /immigrationYears: these spans must not overlap/],
  [
    'responses: ["adult_survival"]',
    'responses: ["adult_survivl"]',
    /tallies\[1\].responses: "adult_survivl" is not one of/,
  ],
  ["counted: totals", "counted: listed", /input "counted" takes fitted moult totals, but is given listed moult totals/],
  [
    "tac: interimOmp13",
    "tac: () => 90",
    /function in setting rules\[0\].tac is written inline.*Export it from a module of its own/,
  ],
  ["const horizon = 10;", "const horizon = ;", /pipeline.config.ts:\d+:17: Unexpected ";"/],
  ["const horizon = 10;", "const horizon = ten;", /pipeline.config.ts:\d+:17: ten is not defined/],
  ['{ name: "published-data" }', "{}", /Stage model-data: two stages have this name/],
  ["export default ", "", /default/],
])("a config with %s changed to %s exits 2", (from, to, message) => {
  const study = Study.with(releasedConfigs);
  study.replace("pipeline.config.ts", from, to);
  expect(study.run([], { status: 2 }).stderr).toMatch(message);
});

test("a broken datapackage.json exits 2 with its line", () => {
  const study = Study.with({
    ...releasedConfigs,
    "raw-data/datapackage.json": '{\n"resources": [\n{ "origin": "guessed" }]}',
  });
  expect(study.run([], { status: 2 }).stderr).toMatch(/datapackage.json:3:13: resources\[0\].origin: .*"observed"/);
  study.write("raw-data/datapackage.json", '{\n"resources": [{} {}]}');
  expect(study.run([], { status: 2 }).stderr).toMatch(/datapackage.json:2:18: This is not JSON/);
});

test("each mistake in a setting points at its own line, through spreads, functions and other files", () => {
  const study = Study.with({
    "shared.ts": `export const structure = (age: number) => ({
      plusGroup: 5,
      firstBredingAge: age,
      moultersSeen: 7,
    });`,
    "pipeline.config.ts": `import * as d from "demersus";
      import { structure } from "./shared.ts";
      const series = d.moultSeries({ listed: d.readMoultTotals({ file: "a.csv" }) }, { colony: "A" });
      const sardine = { survey: "s", region: "r", species: "p" };
      const regions = [{ survey: "s", region: "r", strata: ["x"] }];
      const indices = d.biomassIndices({ strata: d.readSurveyStrata({ file: "b.csv" }) }, { regions });
      const mode = d.fitMode({ data: d.modelData({ series, indices }, { sardine }) }, {
        structure: { ...structure(4),
          moultersSeen: 90 },
      });
      export default d.defineStudy({ seed: 1, stages: [mode] });`,
  });
  const { stderr } = study.run([], { status: 2 });
  expect(stderr).toMatch(/shared.ts:3:7: Stage fit-mode: .*"structure.firstBredingAge". Did you mean/);
  expect(stderr).toMatch(/pipeline.config.ts:9:11: Stage fit-mode: setting structure.moultersSeen/);
});

test.each([
  ["dropRecoveries: true", "dropRecoveries: TRUE", /pipeline.config.ts:73:\d+: TRUE is not defined.*Write true/],
  ["[4, 5, 6, 7, 8, 9]", "c(4, 5, 6)", /c is not defined.*square brackets/],
  ["[4, 5, 6, 7, 8, 9]", "4:9", /There is no 4:6/],
])("%s written as %s, as in R, gets a hint", (from, to, message) => {
  const study = Study.with(releasedConfigs);
  study.replace("pipeline.config.ts", from, to);
  expect(study.run([], { status: 2 }).stderr).toMatch(message);
});

test("other mistakes are not blamed on R", () => {
  expect(hintForR("ten is not defined")).toBeUndefined();
  expect(hintForR("constructor is not defined")).toBeUndefined();
  expect(hintForR('Unexpected ";"', 'const title = "at 10:30 # one" +;')).toBeUndefined();
  expect(hintForR('Expected "}"', "  { colony = x }")).toContain("a colon");
});
