import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { closingScreen } from "../../src/cli/closing-screen.ts";
import { grouped } from "../../src/cli/new-warnings.ts";
import { releasedStudy } from "../support/released.ts";
import { cli, demersus, Study } from "../support/study.ts";

const stages = `import { defineStage, kind, optional, z } from "demersus";
export const step = defineStage({
  inputs: { before: optional(kind<number>("a number")) }, output: kind<number>("a number"),
  settings: z.object({ add: z.number(), warns: z.array(z.string()).default([]), answers: z.boolean().default(false) }),
  run({ inputs, settings, warn }) {
    if (settings.add < 0) throw new Error("It cannot take away.");
    settings.warns.forEach((text) => warn(text));
    const value = (inputs.before ?? 0) + settings.add;
    const answer = "The colony has " + value + " pairs, which is a sentence long enough to need a second line of the terminal.";
    return { value, files: settings.answers ? { "answer.txt": answer, "index.html": "" } : {} };
  },
});`;
const config = `import { defineStudy } from "demersus";
import { step } from "./step.ts";
let last = step({}, { add: 1, warns: ["Season 2001/02 is short.", "Season 2005/06 is short."] }, { name: "first" });
for (let i = 0; i < 40; i++) last = step({ before: last }, { add: 1 }, { name: "step-" + i });
export default defineStudy({ seed: 1, stages: [step({ before: last }, { add: 2, answers: true }, { name: "advice" })] });`;

/** The rows that are left on an 80-column terminal once the live list of running stages has gone. */
function onTerminal(study, command = "run") {
  const line = `stty cols 80 rows 24; exec "$NODE" "$CLI" ${command}`;
  const env = { ...process.env, NODE: process.execPath, CLI: cli, TERM: "dumb", SHELL: "/bin/sh" };
  const { stdout } = spawnSync("script", ["-qec", line, "/dev/null"], { cwd: study.root, env, encoding: "utf8" });
  return stripVTControlCharacters(stdout).trimEnd().split(/\r?\n/);
}
const hasScript = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");

test.skipIf(!hasScript)("on a terminal a run ends on one screen, and a warning is whole only while it is new", () => {
  const study = Study.with({ "step.ts": stages, "pipeline.config.ts": config });
  const first = onTerminal(study);
  expect(first.join(" ")).toMatch(
    /^warning: first: Season 2001\/02 is short. There is 1 more like this\s+\(2005\/06\)/,
  );
  expect(first).toContain("Ran 42 stages:");

  study.replace("pipeline.config.ts", "{ add: 1, warns", "{ add: 5, warns");
  expect(onTerminal(study, "status").slice(0, 3)).toEqual([
    "stale  first: setting add changed from 1 to 5",
    "",
    expect.stringMatching(/^1 to run. 41 to run only if/),
  ]);
  const second = onTerminal(study);
  expect(second.slice(0, 3)).toEqual([
    "Ran 42 stages:",
    "  - setting add changed from 1 to 5: first",
    "  - an earlier result changed: step-0, step-1 and 39 more",
  ]);
  expect(second.join(" ")).toMatch(
    /2 earlier warnings stand.*The colony has 47 pairs.*Open artifacts\/advice\/index.html$/,
  );

  const third = onTerminal(study);
  expect(third.join(" ")).toMatch(/^Nothing ran. 42 stages were up to date.*The colony has 47 pairs/);
  for (const screen of [first, second, third]) {
    expect(screen.length).toBeLessThan(24);
    expect(screen.filter((row) => row.length > 80)).toEqual([]);
  }
  expect(onTerminal(study, "run --verbose").filter((row) => row.startsWith("cached"))).toHaveLength(42);

  study.replace("pipeline.config.ts", "{ add: 5, warns", "{ add: -1, warns");
  const failed = onTerminal(study).join(" ");
  expect(failed).toMatch(/error: first: .*It cannot take away.*1 stage failed: first. 41 stages could not run/);
  expect(failed).not.toContain("The colony has");
});

test.skipIf(!hasScript)("help, check and gc fit 80 columns, and check names a file once", () => {
  const study = new Study();
  demersus(["init", study.root]);
  study.replace("raw-data/catches.csv", /\d+$/m, "5262 t");
  study.write("raw-data/moult-counts.csv", "date,colony,adults,juveniles\n2011-11-02,Robben,52,3\n");
  const [help, checked, freed] = ["--help", "check", "gc --dry-run"].map((command) => onTerminal(study, command));
  expect([...help, ...checked, ...freed].filter((row) => row.length > 80)).toEqual([]);
  const words = checked.join(" ").replace(/ +/g, " ");
  expect(words).toContain("warning: raw-data/moult-counts.csv: It is no longer the simulated stand-in");
  expect(words).toMatch(/refused raw-data\/catches.csv .* error: raw-data\/catches.csv, line 2, .*"5262 t" is not/);
});

test.skipIf(!hasScript)("after an upgrade, status and run name demersus and not its source files", () => {
  const study = Study.with(releasedStudy());
  expect(onTerminal(study, "status")[0]).toBe("stale  read-moult-totals: demersus itself changed");
  expect(onTerminal(study, "run moult-series").slice(0, 2)).toEqual([
    "Ran 2 stages:",
    "  - demersus itself changed: read-moult-totals, moult-series",
  ]);
  expect(onTerminal(study, "status --verbose").join(" ")).toContain("the code in src/");
});

test("a small export gives its size in kilobytes, and not as 0.0 MB", () => {
  const study = Study.with(releasedStudy());
  const { stdout } = study.command("export", "advised", study.path("again.zip"));
  expect(stdout).toContain(`, ${(statSync(study.path("again.zip")).size / 1000).toFixed(1)} kB.`);
});

test("a report that runs because a stage before it failed has no cause of its own", () => {
  const causeOf = (...reasons) =>
    closingScreen([{ name: "report", outcome: "ran", key: "", warnings: [], reasons }], new Map(), new Set())
      .summary[1];
  const removed = "input sections.0 (section-script) was removed";
  expect(causeOf(removed, "the failures before it changed")).toBe("  - an earlier result changed: report");
  expect(causeOf("the code in src/mine.ts changed")).toBe("  - the code in src/mine.ts changed: report");
  expect(causeOf(removed, 'the supplied "outline" changed')).toBe(`  - ${removed}: report`);
});

test("only warnings of one kind are put together, and none is lost", () => {
  const warnings = [
    { stage: "a", text: "On a bound: beta = 1." },
    { stage: "b", text: "On a bound: beta = 1." },
    { stage: "c", text: "On a bound: beta = 0." },
    { stage: "c", text: "On a bound: alpha = 1." },
  ];
  expect(grouped(warnings)).toEqual([
    "a, b: On a bound: beta = 1. There is 1 more like this (c).",
    "c: On a bound: alpha = 1.",
  ]);
});
