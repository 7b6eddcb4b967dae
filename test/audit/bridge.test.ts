import fc from "fast-check";
import { expect, test } from "vitest";
import { ordersOf, setsNeeded, shares } from "../../src/numerics/attribution.ts";
import { total } from "../../src/numerics/summaries.ts";
import { halfwayTables, rowChanges } from "../../src/tables/row-changes.ts";
import { ask, auditedFiles, effectsOn, released } from "../support/audited.ts";
import { Study, scratchFolder } from "../support/study.ts";
import { expectWithin } from "../support/tables.ts";

const first = released();
const copy = () => first.copyTo(scratchFolder());

test("with one change the bridge is the plain difference, and a re-saved file is no change", () => {
  const study = copy();
  study.replace("raw-data/east.csv", "2020,Bird,4", "2020,Bird,4.25");
  study.replace("raw-data/west.csv", /\n/g, "\r\n");
  expect(ask(study, "diff first")).toMatchObject({ stale: expect.arrayContaining(["peak"]), headlines: [] });
  study.run();
  const { changes, stages, headlines } = ask(study, "diff first");
  expect(changes.map(({ kind }) => kind)).toEqual(["revisions", "resaved"]);
  expect(stages.map(({ result }) => result)).toEqual(["changed", "same", "changed"]);
  expect(headlines).toMatchObject([{ quantity: "peak", before: 10, after: 10.25, change: 0.25, simulated: true }]);
  expect(study.command("diff", "first").stdout).toContain("revised colony Bird, year 2020: value from 4 to 4.25");
  expect(effectsOn(ask(study, "bridge first"), "peak")).toEqual({
    "revisions in raw-data/east.csv": { effect: 0.25, least: 0.25, most: 0.25, withinNoise: true },
  });
});

test("two files with the same signal share it, the range shows what the order does, and a second bridge computes nothing", () => {
  const study = copy();
  for (const file of ["east", "west"]) study.append(`raw-data/${file}.csv`, ["2022,Bird,8"]);
  const bridge = ask(study, "bridge first");
  const half = { effect: 4, least: 0, most: 8, withinNoise: false };
  expect(effectsOn(bridge, "peak")).toEqual({
    "new years in raw-data/east.csv": half,
    "new years in raw-data/west.csv": half,
  });
  expect([bridge.exact, bridge.computed > 0]).toEqual([true, true]);
  expect(bridge.causes).toMatchObject([{ name: "new rows for 2022, in 2 files", steps: [0, 1] }]);
  expect(bridge.headlines[0].causes).toEqual([{ effect: 8, least: 8, most: 8, withinNoise: false }]);
  const { stdout } = study.command("bridge", "first", "--all");
  expect(stdout).toMatch(
    /peak: from 10.0000 to 18.0000 \[simulated input\][\s\S]*\+4.0000 +\(0.0000 to \+8.0000\)[\s\S]*0 stages computed/,
  );
  expect(study.table("bridge/bridge.csv").map(({ effect }) => effect)).toEqual(["4", "4"]);
  expect(study.read("artifacts/bridge/waterfall.svg")).toContain("simulated input");
});

test("a file's new years and revisions, a setting and a user's code are steps of their own, between releases too", () => {
  const study = copy();
  study.write("raw-data/east.csv", "colony;year;value\nBird;2022;3\nBird;2021;7\nBird;2020;4\n");
  study.replace("pipeline.config.ts", "scale: 1", "scale: 2");
  study.replace("peak.ts", "estimate: (it) => it,", "estimate: (it) => it + 100,");
  study.run();
  ask(study, "release second");
  study.write("pipeline.config.ts", "not even a config");
  const effects = effectsOn(ask(study, "bridge first second"), "peak");
  // Rows count once before the scale doubles and twice after it; the scale doubles 10, 11, 13 or 14.
  expect(Object.entries(effects).map(([name, { effect, least, most }]) => [name, effect, least, most])).toEqual([
    ["new years in raw-data/east.csv", 4.5, 3, 6],
    ["revisions in raw-data/east.csv", 1.5, 1, 2],
    ["setting scale of peak", 12, 10, 14],
    ["code in peak.ts", 100, 100, 100],
  ]);
});

test("settings that are only valid together are one step", () => {
  const study = copy();
  study.replace("pipeline.config.ts", "scale: 1", "scale: 3, least: 2000, most: 3000");
  expect(effectsOn(ask(study, "bridge first"), "peak")).toMatchObject({
    "setting least of peak with setting most of peak": { effect: 1980, least: 1970, most: 1990 },
    "setting scale of peak": { effect: 10 },
  });
});

test("a rewired input and a new stage are followed, and a study that does not run is not bridged", () => {
  const study = copy();
  study.write("raw-data/north.csv", "year,colony,value\n2020,Bird,25\n");
  study.replace("pipeline.config.ts", "{ east, west }", '{ east, west: readResponse({ file: "north.csv" }) }');
  study.replace("pipeline.config.ts", "scale: 1", "scale: 2");
  expect(ask(study, "diff first")).toMatchObject({ added: ["read-north"], removed: ["read-west"] });
  expect(effectsOn(ask(study, "bridge first"), "peak")["inputs of peak"]).toMatchObject({ least: 15, most: 30 });
  study.append("raw-data/north.csv", ["2021,Bird,many"]);
  expect(ask(study, "bridge first", 2).stderr).toMatch(/now does not run.*north.csv, line 3/);
});

test("by default only the lead is shown, in words, largest cause first, with its years; a release warns of a bad fit", () => {
  const rows = `toCsv([0, 1], { quantity: (i) => ["other", "peak"][i], estimate: () => estimate, mcse: () => 0.1,
    lead: (i) => i === 1, words: (i) => ["Another", "The highest total"][i], converged: (i) => i === 1,
    first_year: () => inputs.east.at(-1)!.year, last_year: () => inputs.east.at(-1)!.year + 10 })`;
  const study = Study.with({ ...auditedFiles, "peak.ts": auditedFiles["peak.ts"].replace(/toCsv\(\[.*\}\)/, rows) });
  study.run();
  expect(ask(study, "release first")).toMatchObject({
    unconverged: ["peak"],
    stderr: expect.stringContaining("did not converge"),
  });
  study.append("raw-data/east.csv", ["2022,Bird,0.125"]);
  study.replace("pipeline.config.ts", "scale: 1", "scale: 2");
  // The row counts once or twice, and the scale doubles 10 or 10.125.
  expect(study.command("bridge", "first").stdout.split("\n").slice(0, 6)).toEqual([
    "From first to now",
    "The years compared have moved: they were 2021 to 2031, and are now 2022 to 2032.",
    "",
    "The highest total: from 10.000 to 20.250 [simulated input]",
    "  setting scale of peak, from 1 to 2  +10.063",
    "  new years in raw-data/east.csv      +0.188   within Monte Carlo error",
  ]);
  expect(study.table("bridge/bridge.csv").map(({ quantity }) => quantity)).toEqual(["other", "other", "peak", "peak"]);
  expect(study.read("artifacts/bridge/waterfall.svg")).not.toContain("Another");
});

test("a reader's setting answers for its own effect, unless the file makes sense only with it", () => {
  const study = copy();
  study.write("raw-data/east.csv", "year,colony,value,other\n2020,Bird,4,40\n2021,Bird,6,60\n");
  study.replace(
    "pipeline.config.ts",
    "readResponse({ file })",
    'readResponse({ file }, file === "east.csv" ? { columns: { value: "other" } } : {})',
  );
  expect(ask(study, "diff first").changes).toMatchObject([
    { kind: "revisions", detail: expect.stringContaining("read with setting columns") },
  ]);
  study.write("raw-data/east.csv", `${auditedFiles["raw-data/east.csv"]}2022,Bird,1\n`);
  study.replace("pipeline.config.ts", '"other"', '"value"');
  expect(ask(study, "diff first").changes.map(({ kind }) => kind)).toEqual(["new years", "setting"]);
});

test("a number that moves although nothing recorded has changed is not passed over, nor blamed on a version", () => {
  const peak = auditedFiles["peak.ts"].replace("estimate = ", "estimate = Number(process.env.DRIFT ?? 0) + ");
  const study = released({ ...auditedFiles, "peak.ts": peak });
  study.run(["--force", "peak"], { env: { DRIFT: "3" } });
  expect(ask(study, "diff first")).toMatchObject({ changes: [], unrepeatable: ["peak"] });
  expect(effectsOn(ask(study, "bridge first"), "peak")).toMatchObject({ "no recorded change": { effect: 3 } });
});

test("shares add up to the whole, by all orders or by a sample, and additive changes keep their own effects", () => {
  const property = fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 12 }), (effects) => {
    const { orders, exact } = ordersOf(effects.length, 8);
    expect(exact).toBe(effects.length <= 5);
    const needed = new Set(setsNeeded(orders).map(String));
    const sum = (made) => (needed.has(String(made)) ? total(made.map((i) => effects[i])) : Number.NaN);
    expect(shares(orders, sum).map(({ effect }) => effect)).toEqual(effects);
    expectWithin(
      total(shares(orders, (made) => sum(made) ** 3).map(({ effect }) => effect)),
      total(effects) ** 3,
      1e-6,
    );
  });
  fc.assert(property, { seed: 3, numRuns: 40 });
});

test("the changed rows turn one table into the other, also where keys repeat, and halfway tables hold the right half", () => {
  const table = fc.array(
    fc.record({ band: fc.constantFrom("a", "b"), year: fc.integer({ min: 1, max: 6 }), n: fc.nat(2) }),
    { maxLength: 10 },
  );
  const bag = (rows) => rows.map((row) => JSON.stringify(row)).sort();
  const property = fc.property(table, table, (was, is) => {
    const [before, after] = [was, is].map((rows) => ({ key: ["band", "year"], time: "year", rows }));
    const changes = rowChanges(before, after);
    const { appended, inserted, removed, revised } = changes;
    const [gone, come] = [
      [...removed, ...revised.map((it) => it.before)],
      [...appended, ...inserted, ...revised.map((it) => it.after)],
    ];
    expect(bag([...was, ...come])).toEqual(bag([...is, ...gone]));
    expect(bag(come).filter((row) => bag(gone).includes(row))).toEqual([]);
    for (const row of appended) expect(was.filter((it) => it.band === row.band && it.year >= row.year)).toEqual([]);
    expect(bag([...halfwayTables(before, after, changes).onlyRevised, ...appended])).toEqual(bag(is));
  });
  fc.assert(property, { seed: 5 });
});

test("studies that share no headline number are told so", () => {
  const study = released();
  study.replace("peak.ts", 'quantity: () => "peak"', 'quantity: () => "summit"');
  expect(ask(study, "bridge first", 2).stderr).toMatch(/No headline number has a value in both first and now/);
});
