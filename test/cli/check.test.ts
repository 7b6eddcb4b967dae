import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { Study } from "../support/study.ts";

const years = [2001, 2002, 2003, 2004, 2005, 2006];
const table = (header, rows) => `${[header, ...rows].join("\n")}\n`;
const data = {
  "moult-totals.csv": table(
    "season,colony,adults,adults_cv,juveniles",
    years.map((y) => `${y}/${y + 1},Dassen,5000,0.1,900`),
  ),
  "survey.csv": table(
    "year,survey,stratum,species,tonnes",
    years.map((y) => `${y},november,A-C,sardine,80000`),
  ),
  "catches.csv": table(
    "year,colony,radius_nmi,species,tonnes",
    years.map((y) => `${y},Dassen,15,sardine,700`),
  ),
  "tags.csv": table("band,date,colony,event,age", ["a,2001-05-01,Dassen,banded,adult", "a,2002-05-01,Dassen,sighted,"]),
  "nests.txt": "12\n",
};
const sound = {
  ...Object.fromEntries(Object.entries(data).map(([name, text]) => [`raw-data/${name}`, text])),
  "raw-data/datapackage.json": JSON.stringify({
    resources: Object.keys(data).map((path) => ({ path, origin: "observed" })),
  }),
  "nests.ts": `import { defineStage, InputError, kind, rawFile } from "demersus";
    export const readNests = defineStage({ inputs: { file: rawFile }, output: kind("nests"), run({ inputs: { file } }) {
      const value = Number(Buffer.from(file.bytes).toString());
      if (Number.isNaN(value)) throw new InputError(file.path + ", line 1: Give a number of nests.");
      return { value };
    } });`,
  "pipeline.config.ts": `import * as d from "demersus";
    import { readNests } from "./nests.ts";
    export default d.defineStudy({ seed: 1,
      stages: [
        d.moultSeries({ listed: d.readMoultTotals({ file: "moult-totals.csv" }) }, { colony: "Dassen" }),
        d.readSurveyStrata({ file: "survey.csv" }), d.readCatches({ file: "catches.csv" }), d.readTagRecords({ file: "tags.csv" }),
      ],
      onRequest: [readNests({ file: "nests.txt" })] });`,
};

test("sound data pass, and nothing is written", () => {
  const study = Study.with(sound);
  const { status, stdout } = study.command("check");
  expect([status, stdout.trim().split("\n").at(-1)]).toEqual([0, "Checked 5 files: no errors, no warnings."]);
  expect(existsSync(study.path("artifacts"))).toBe(false);
});

test("every error of every file is listed in one go, a study's own reader's too, with repeats grouped", () => {
  const study = Study.with({ ...sound, "raw-data/nests.txt": "many" });
  study.replace("raw-data/catches.csv", /,700/g, ",700 t");
  study.append("raw-data/survey.csv", [
    "2003,november,A-C,sardine,81000",
    "2004,november,B,sardine,5",
    "20x5,may,B,sardine,5",
  ]);
  study.append("raw-data/tags.csv", ["a,2000-05-01,Dassen,sighted,", "b,2001-05-01,Dassen,bandd,adult"]);
  study.replace("pipeline.config.ts", "moult-totals.csv", "totals.csv");
  const { status, stdout } = study.command("check", "--json");
  const { problems } = JSON.parse(stdout);
  expect(status).toBe(2);
  expect(problems.map(({ severity, file, line, column }) => [severity, file.slice(9), line, column])).toEqual([
    ["warning", "tags.csv", 4, undefined],
    ["error", "totals.csv", undefined, undefined],
    ["error", "survey.csv", 8, 1],
    ["error", "survey.csv", 9, 3],
    ["error", "survey.csv", 10, 1],
    ["error", "catches.csv", 2, 5],
    ["error", "tags.csv", 5, 4],
    ["error", "nests.txt", 1, undefined],
  ]);
  expect(problems[0].message).toContain("before banding");
  expect(problems[5].repeats).toEqual([3, 4, 5, 6, 7]);
  expect(problems[6].message).toContain('Did you mean "banded"');
});

test("a missing year, a thousandfold value and a misspelt colony are warnings", () => {
  const study = Study.with(sound);
  study.replace("raw-data/survey.csv", /^2003.*\n/m, "");
  study.append("raw-data/moult-totals.csv", ["2007/08,Dassen,5000000,0.1,900"]);
  study.replace("raw-data/catches.csv", /Dassen/g, "Dassen Island");
  const { status, stdout } = study.command("check");
  expect(status).toBe(0);
  expect(stdout).toMatch(/moult-totals.csv, line 8, column 3 \(adults\): 5000000 is about 1000 times larger/);
  expect(stdout).toMatch(/survey.csv: It has no rows for 2003/);
  expect(stdout).toMatch(/moult-totals.csv: It has 2003, 2007, which is not in raw-data\/survey.csv/);
  expect(stdout).toMatch(/catches.csv: "Dassen Island" .* Did you mean "Dassen"/);
});
