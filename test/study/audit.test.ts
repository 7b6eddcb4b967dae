import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { total } from "../../src/numerics/summaries.ts";
import { ask } from "../support/audited.ts";
import { demersus, Study, scratchFolder } from "../support/study.ts";
import { expectWithin, only } from "../support/tables.ts";

test("release, update, run, diff, bridge, gc and export; the zip then verifies without the study", () => {
  const study = Study.light();
  ask(study, "release 2012");
  const released = study.table("advice/headlines.csv");

  const last = study.read("raw-data/moult-totals.csv").trim().split("\n").at(-1);
  study.append("raw-data/moult-totals.csv", [last.replace("2011/2012", "2012/2013")]);
  study.replace("raw-data/moult-totals.csv", /(2005\/2006,.*?)7660/, "$19660");
  study.replace("pipeline.config.ts", "lastTac: 90", "lastTac: 200");
  study.run();

  const three = [
    "new years in raw-data/moult-totals.csv",
    "revisions in raw-data/moult-totals.csv",
    "setting lastTac of sardine-futures",
  ];
  const diff = ask(study, "diff 2012");
  expect(diff.changes.map(({ name }) => name)).toEqual(three);
  expect(diff.changes[0].rows.appended).toMatchObject([{ season: 2012 }]);
  expect(diff.changes[1].rows.revised).toMatchObject([
    { before: { season: 2005, adults: 7660 }, after: { adults: 9660 } },
  ]);
  const changed = diff.stages.map(({ name }) => name);
  expect([changed.includes("fit-mode"), changed.includes("glms")]).toEqual([true, false]);

  const bridge = ask(study, "bridge 2012");
  expect(bridge.steps.map(({ name }) => name)).toEqual(three);
  expect(bridge.headlines).toHaveLength(released.length);
  for (const { quantity, steps } of bridge.headlines) {
    const [before, after] = [released, study.table("advice/headlines.csv")].map((rows) =>
      Number(only(rows, { quantity }).estimate),
    );
    expectWithin(total(steps.map(({ effect }) => effect)), after - before, 1e-12, quantity);
    // The published fit keeps to its own years.
    if (quantity.startsWith("published")) expect([steps[0].least, steps[0].most]).toEqual([0, 0]);
  }
  expect(ask(study, "bridge 2012").computed).toBe(0);

  expect(ask(study, "gc").freed.bytes).toBeGreaterThan(0);
  const cwd = scratchFolder();
  ask(study, `export 2012 ${join(cwd, "2012.zip")}`);
  rmSync(study.root, { recursive: true });
  const { status, stdout } = demersus(["verify", "2012.zip", "--json"], { cwd });
  const { stages } = JSON.parse(stdout);
  expect(stages.filter(({ outcome }) => outcome !== "identical")).toEqual([]);
  expect([status, stages.map(({ name }) => name)]).toEqual([0, expect.arrayContaining(["fit-mode", "report"])]);
});
