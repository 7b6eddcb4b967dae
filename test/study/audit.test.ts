import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { total } from "../../src/numerics/summaries.ts";
import { ask } from "../support/audited.ts";
import { demersus, Study, scratchFolder } from "../support/study.ts";
import { expectWithin, only } from "../support/tables.ts";

test("the shipped study's bridge runs between the advised numbers, fits a screen, and has one step for a year", () => {
  const study = Study.robben();
  const advised = () => study.table("advice/headlines.csv").filter(({ lead }) => lead === "true");
  ask(study, "release 2012");
  const before = advised();
  study.append("raw-data/moult-totals.csv", ["2012/2013,Robben,22,2300,0.1,600,0.16,0.207"]);
  study.append("raw-data/nest-counts.csv", ["2012,Robben,1669"]);
  study.replace("pipeline.config.ts", "lastTac: 90", "lastTac: 200");
  study.run(["advice"]);

  const bridge = ask(study, "bridge 2012");
  expect(bridge).toMatchObject({ basis: "advised", advisedOtherwise: [] });
  expect(bridge.causes.map(({ name }) => name)).toEqual([
    "new rows for 2012, in 2 files",
    "setting lastTac of sardine-futures",
  ]);
  const leads = bridge.headlines.filter(({ lead }) => lead);
  expect(before).toHaveLength(2);
  expect(leads.map((it) => [it.before, it.after])).toEqual(
    advised().map((after, i) => [Number(before[i].estimate), Number(after.estimate)]),
  );
  for (const { quantity, causes, change } of leads) {
    expectWithin(total(causes.map(({ effect }) => effect)), change, 1e-12, quantity);
    expect(study.table("bridge/bridge.csv").filter((row) => row.quantity === quantity)).toHaveLength(3);
  }

  const { stdout } = study.command("bridge", "2012");
  const rows = stdout.trimEnd().split("\n");
  expect(total(rows.map(({ length }) => Math.ceil(length / 80) || 1))).toBeLessThan(24);
  expect(stdout).toContain("they were 2012 to 2022, and are now 2013 to 2023");
  expect(stdout).not.toMatch(/\w_\w/);
});

test("a study that leads with the thesis's posterior is bridged at the mode, and its first line says so", () => {
  const study = new Study(inject("released")).copyTo(scratchFolder());
  ask(study, "release 2012");
  const [{ estimate }] = study.table("advice/headlines.csv");
  study.replace("pipeline.config.ts", "lastTac: 90", "lastTac: 200");
  const [first] = study.command("bridge", "2012").stdout.split("\n");
  expect(first).toContain("at the mode and not as advised");
  expect(first).toContain(`which gave ${Number(estimate).toFixed(3)} in 2012`);
});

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
