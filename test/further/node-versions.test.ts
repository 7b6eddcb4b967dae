// Node 24 takes powers from the system's C library. One last bit in a step size is enough to change every later draw.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ask } from "../support/audited.ts";
import { need, otherNode } from "../support/further.ts";
import { cli, Study } from "../support/study.ts";
import { repository } from "../support/tables.ts";
import { stageModule } from "../support/toy.ts";

const config = `import * as d from "demersus";
import { powers } from "./powers.ts";
const regions = [{ survey: "november", region: "west", strata: ["A-C"] }];
const data = d.modelData(
  {
    series: d.moultSeries({ listed: d.readMoultTotals({ file: "moult-totals.csv" }) }, { colony: "Robben" }),
    indices: d.biomassIndices({ strata: d.readSurveyStrata({ file: "survey-strata.csv" }) }, { regions }),
  },
  { sardine: { survey: "november", region: "west", species: "sardine" } },
);
const mode = d.fitMode({ data }, { sigmaTilde: 0.088 });
const posterior = d.fitPosterior({ mode }, { chains: 2, warmup: 100, draws: 50, thin: 1, targetAcceptance: 0.8 });
export default d.defineStudy({ seed: 1, stages: [posterior, powers({})] });`;

let exported: string;

function exportUnder20() {
  const files = ["moult-totals.csv", "survey-strata.csv"].map((name) => `raw-data/${name}`);
  const study = Study.with({
    ...Object.fromEntries(files.map((name) => [name, new Study(repository).read(name)])),
    "pipeline.config.ts": config,
    "powers.ts": stageModule("powers", "Array.from({ length: 1000 }, (_, i) => [(i + 1) ** -0.75, Math.pow(i, 0.3)])"),
  });
  study.run();
  ask(study, "release first");
  ask(study, `export first ${study.path("first.zip")}`);
  return study.path("first.zip");
}

test.for([22, 24])("a release made under Node 20 gives the same bytes under Node %i", (version, context) => {
  need(context, process.version.startsWith("v20."), "to be run under Node 20");
  const node = join(otherNode(context, version), "node");
  exported ??= exportUnder20();
  const { stdout, stderr } = spawnSync(node, [cli, "verify", exported, "--json"], { encoding: "utf8" });
  const { verified, outcome, firstDifference, stages, versions } = JSON.parse(stdout);
  expect({ verified, outcome, firstDifference }, stderr).toEqual({ verified: true, outcome: "identical" });
  expect(stages.map(({ name }) => name)).toEqual(expect.arrayContaining(["fit-posterior", "powers"]));
  expect(JSON.stringify(versions)).toMatch(new RegExp(`20\\.\\d+.*${version}\\.\\d+`));
});
