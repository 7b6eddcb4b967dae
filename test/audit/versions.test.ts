import { expect, test } from "vitest";
import { compareFiles } from "../../src/audit/verify/compare.ts";
import { compareSampled } from "../../src/audit/verify/sampled.ts";
import { ask, released } from "../support/audited.ts";

const compared = (was, is) => compareSampled(Buffer.from(was), Buffer.from(is), 1e-9);

// Errors of 3 and 4 combine to 5.
test.each([
  ["parameter,mean,mcse_mean", "a,10,3", "a,20,4"],
  ["parameter,mean,sd,ess_bulk", "a,10,30,100", "a,20,20,25"],
  ["rule,ratio,ratio_mcse", "a,10,3", "a,20,4"],
  ["quantity,estimate,mcse", "a,10,3\nb,0,1", "b,0,1\na,20,4"],
])("in a table of %s, the move is two combined errors", (header, was, is) => {
  expect(compared(`${header}\n${was}\n`, `${header}\n${is}\n`)).toMatchObject({ moved: 1, furthest: { errors: 2 } });
});

test("a number with no error has no excuse for moving, and one that is gone is infinitely far off", () => {
  expect(compared("quantity,estimate\na,1\n", "quantity,estimate\na,2\n").unexcused).toMatchObject({ recomputed: "2" });
  expect(compared("quantity,estimate,mcse\na,1,1\n", "quantity,estimate,mcse\n").furthest.errors).toBe(Infinity);
});

test("whole numbers that differ are noted, however small a share of them the difference is", () => {
  const differ = (was, is) => compareFiles("n.txt", Buffer.from(was), Buffer.from(is)).wholeNumbersDiffer;
  expect([differ("1000000000000", "1000000000001"), differ("1000000000000.5", "1000000000001")]).toEqual([true, false]);
});

test("a headline with no error may not move under another version, though the others are within theirs", () => {
  const study = released({
    "node_modules/sampler/package.json": '{"name":"sampler","version":"1.0.0"}',
    "node_modules/sampler/index.js": "exports.mean = 10;",
    "fit.ts": `import { defineStage, kinds } from "demersus";
import { mean } from "sampler";
const table = ["quantity,estimate,mcse", "rate," + mean + ",1", "count," + mean + ","].join("\\n");
export const fit = defineStage({ name: "fit", inputs: {}, output: kinds.filesOnly,
  run: () => ({ value: null, files: { "headlines.csv": table } }) });`,
    "pipeline.config.ts": `import { defineStudy } from "demersus"; import { fit } from "./fit.ts";
export default defineStudy({ seed: 1, stages: [fit({})] });`,
  });
  study.replace("node_modules/sampler/package.json", "1.0.0", "1.1.0");
  study.replace("node_modules/sampler/index.js", "10", "10.5");
  expect(ask(study, "verify first", 1).stages).toMatchObject([{ difference: { at: "row 3, column estimate" } }]);
});

test("under another version of a package, a sample is held to its Monte Carlo error, and is never identical", () => {
  const study = released({
    "node_modules/sampler/package.json": '{"name":"sampler","version":"1.0.0"}',
    "node_modules/sampler/index.js": "exports.mean = () => 10 + Number(process.env.NOISE ?? 0);",
    "stages.ts": `import { defineStage, kind } from "demersus";
import { mean } from "sampler";
const number = kind<number>("a number");
export const fit = defineStage({ name: "fit", inputs: {}, output: number,
  run: () => ({ value: mean(), files: { "summary.csv": "parameter,mean,mcse_mean\\nrate," + mean() + ",0.1\\n" } }) });
export const twice = defineStage({ name: "twice", inputs: { fit: number }, output: number,
  run: ({ inputs }) => ({ value: 2 * inputs.fit }) });`,
    "pipeline.config.ts": `import { defineStudy } from "demersus"; import { fit, twice } from "./stages.ts";
export default defineStudy({ seed: 1, stages: [twice({ fit: fit({}) })] });`,
  });
  const verify = (noise, status) => {
    process.env.NOISE = noise;
    try {
      return ask(study, "verify first", status);
    } finally {
      delete process.env.NOISE;
    }
  };
  expect(verify("0.2", 1)).toMatchObject({ outcome: "differs", versions: [] });
  study.replace("node_modules/sampler/package.json", "1.0.0", "1.1.0");
  expect(verify("0.7", 0)).toMatchObject({
    outcome: "consistent",
    versions: [{ name: "package sampler", released: "1.0.0", now: "1.1.0" }],
    toMatch: ["npm install --no-save sampler@1.0.0", "npx demersus verify first"],
    stages: [{ outcome: "consistent" }, { outcome: "uncompared" }],
  });
  expect(verify("0.71", 1)).toMatchObject({ outcome: "differs", firstDifference: "fit" });
});
