// The audit trail on a real update: two releases of the Robben Island transponder records, by Murray Christian.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { total } from "../../src/numerics/summaries.ts";
import { ask, released } from "../support/audited.ts";
import { externalFile } from "../support/further.ts";
import { demersus, scratchFolder } from "../support/study.ts";
import { expectWithin, readCsv } from "../support/tables.ts";

const headline = `import { defineStage, kinds, toCsv } from "demersus";
export const headline = defineStage({
  name: "headline",
  inputs: { survival: kinds.tagSurvival },
  output: kinds.filesOnly,
  run({ inputs }) {
    const phi = inputs.survival[0]!.fits[0]!.estimates[0]!;
    return { value: null, files: { "headlines.csv": toCsv([phi], { quantity: () => "adult_survival", estimate: (it) => it.estimate }) } };
  },
});`;

const config = `import { defineStudy, readTagRecords, tagHistories, tagSurvival } from "demersus";
import { headline } from "./headline.ts";
const records = readTagRecords({ file: "encounters.csv" }, {
  columns: { band: "primary_id", colony: "site", event: "type" },
  codes: {
    event: { M: "banded", HR: "sighted", RW: "sighted", GR: "sighted" },
    age: { A: "adult", C: "chick", B: "chick", J: "unknown", U: "unknown" },
  },
  skip: { loc: ["Rehab TV"] },
});
const histories = tagHistories({ records }, { colony: "Robben", months: [4, 5, 6, 7, 8, 9], bandingInAnyMonth: true });
export default defineStudy({ seed: 1, stages: [headline({ survival: tagSurvival({ histories }) })] });`;

test("the move in adult survival is shared among new years, revised records and a setting", (context) => {
  const [old, current] = ["_2023_release", ""].map((which) =>
    externalFile(context, `penguin-encounters/encounters_robben${which}.csv`),
  );
  const study = released({
    "pipeline.config.ts": config,
    "headline.ts": headline,
    "raw-data/encounters.csv": readFileSync(old),
  });
  study.write("raw-data/encounters.csv", readFileSync(current));
  study.replace("pipeline.config.ts", "[4, 5, 6, 7, 8, 9]", "[3, 4, 5, 6, 7, 8, 9, 10]");
  study.run();

  const three = [
    "new years in raw-data/encounters.csv",
    "revisions in raw-data/encounters.csv",
    "setting months of tag-histories",
  ];
  const { changes, headlines } = ask(study, "diff first");
  expect(changes.map(({ name }) => name)).toEqual(three);
  // Counted here from the files themselves.
  const [was, is] = [old, current].map((path) => readCsv(path).filter(({ loc }) => loc !== "Rehab TV"));
  const end = was
    .map(({ date }) => date)
    .sort()
    .at(-1);
  expect(changes[0].rows.appended).toHaveLength(is.filter(({ date }) => date > end).length);
  const { inserted, removed } = changes[1].rows;
  expect(was.length + changes[0].rows.appended.length + inserted.length - removed.length).toBe(is.length);
  // The reference fit of phi(.)p(.) that comes with these data.
  expectWithin(headlines[0].after, 0.7407, 1e-4);

  const bridge = ask(study, "bridge first");
  expect(bridge.steps.map(({ name }) => name)).toEqual(three);
  expectWithin(total(bridge.headlines[0].steps.map(({ effect }) => effect)), headlines[0].change, 1e-12);

  ask(study, "gc");
  const cwd = scratchFolder();
  ask(study, `export first ${join(cwd, "2023.zip")}`);
  rmSync(study.root, { recursive: true });
  expect(demersus(["verify", "2023.zip"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("4 of 4 stages byte-identical"),
  });
});
