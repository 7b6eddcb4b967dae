import { createHash } from "node:crypto";
import { readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { differences, Study, scratchFolder } from "../support/study.ts";
import { repository } from "../support/tables.ts";

test("one changed catch, in a file of the same size and date, reruns the GLMs and the report; undoing it computes nothing", () => {
  const study = Study.robben();
  const file = study.path("raw-data/catches.csv");
  const edit = (from, to) => {
    study.replace("raw-data/catches.csv", from, to);
    utimesSync(file, 1e9, 1e9);
  };
  utimesSync(file, 1e9, 1e9);
  study.run();
  const [before, { size }] = [study.results(), statSync(file)];

  edit("1990,Robben,15,sardine,5262", "1990,Robben,15,sardine,9262");
  expect(statSync(file).size).toBe(size);
  for (const args of [["status"], ["run", "--dry-run"]]) {
    const { stdout } = study.command(...args);
    expect(stdout).toMatch(/stale +read-catches +raw-data\/catches.csv changed/);
    expect(stdout).toMatch(/waiting +glms +.*raw-data\/catches.csv changed/);
    expect(stdout).toMatch(/current +fit-mode/);
  }
  expect(differences(before, study.results())).toEqual([]);
  const { ran, stage } = study.run();
  const regressions = ["glms", "survival-glms", "thesis-survival-glms", "regression-cells"];
  const sections = ["catches", "closures", "reproduction", "surveys"].map((topic) => `section-${topic}`);
  expect(ran).toEqual(["read-catches", ...regressions, "closure-power", "scorecard", ...sections, "report"].sort());
  // Only figures that show the catch or what was fitted to it are drawn again.
  const redrawn = differences(before, study.results()).flatMap(
    (name) => name.match(/^report\/figures\/(.*)\.csv$/)?.[1] ?? [],
  );
  expect(
    redrawn.filter(
      (id) =>
        !/^(catch-against-biomass-1|fishing-effects-1|growth-changes|residual-spreads|closure-power|reproduction-scorecard)$/.test(
          id,
        ),
    ),
  ).toEqual([]);
  expect(stage("report").branches.ran).toBe(redrawn.length);
  expect(stage("scorecard").warnings).toEqual([expect.stringContaining("should reproduce and do not")]);
  expect(differences(before, study.results())).toEqual(
    expect.arrayContaining(["glms/coefficients.csv", "report/index.html"]),
  );

  edit("1990,Robben,15,sardine,9262", "1990,Robben,15,sardine,5262");
  expect(study.command("status").stdout).toMatch(/restorable +glms/);
  expect(study.run().ran).toEqual([]);
  expect(differences(before, study.results())).toEqual([]);
});

test("a changed setting is named with both its values", () => {
  const study = Study.light();
  study.replace("pipeline.config.ts", "sheddingDays: 12.7", "sheddingDays: 13");
  expect(study.command("status").stdout).toMatch(/stale +moult-totals +setting sheddingDays changed from 12.7 to 13/);
  // The series takes every season from the table, so the change stops there.
  expect(study.run().ran).toEqual(["moult-series", "moult-totals", "report"]);
});

test("comments, formatting and line ends in the config rerun nothing", () => {
  const study = Study.robben();
  study.write(
    "pipeline.config.ts",
    `// For the panel.\n\n${study.read("pipeline.config.ts")}`.replaceAll("  ", "\t").replaceAll("\n", "\r\n"),
  );
  expect(study.run().ran).toEqual([]);
});

test("a moved study reruns nothing, from a subfolder too, and no stored file holds a path", () => {
  const study = new Study(inject("robben")).copyTo(join(scratchFolder(), "île aux manchots"));
  expect(study.run([], { cwd: study.path("raw-data") }).ran).toEqual([]);
  const holdsPath = ([, content]) => content.includes(inject("scratch")) || content.includes(`${repository}/`);
  expect(
    Object.entries(study.results({ store: true }))
      .filter(holdsPath)
      .map(([name]) => name),
  ).toEqual([]);
});

const elsewhere = { TZ: "Pacific/Kiritimati", LANG: "tr_TR.UTF-8", LC_ALL: "tr_TR.UTF-8" };

test("another time zone and locale rerun nothing", () => {
  expect(Study.robben().run([], { env: elsewhere }).ran).toEqual([]);
});

test("files re-saved with a BOM and CRLF rerun only their readers, whose records keep the true hash", () => {
  const study = Study.robben();
  const before = study.results();
  for (const name of readdirSync(study.path("raw-data"), { recursive: true }).filter((it) => it.includes("."))) {
    study.write(`raw-data/${name}`, `\ufeff${study.read(`raw-data/${name}`).replaceAll("\n", "\r\n")}`);
  }
  const { ran, stages } = study.run();
  expect(ran).toEqual(
    stages
      .map(({ name }) => name)
      // The two optional files are absent.
      .filter((name) => name.startsWith("read-") && !/closure-responses|sardine-trajectories/.test(name))
      .sort(),
  );
  expect(differences(before, study.results())).toEqual([]);
  const hash = createHash("sha256").update(study.read("raw-data/catches.csv")).digest("hex");
  expect(
    JSON.parse(study.read("artifacts/.store/current/read-catches.json")).content.fingerprint.inputs.file.digest,
  ).toBe(hash);
});

test("with --jobs 1, in another time zone and locale, a cold run and a sampler give the bytes that --jobs 4 gave", () => {
  const light = Study.light();
  const before = light.results();
  rmSync(light.path("artifacts"), { recursive: true });
  const { stages, stderr } = light.run(["report", "read-moult-curves", "--jobs", "1"], { env: elsewhere });
  expect(stderr.split("\n").filter((line) => !/^(ran |warning: |$)/.test(line))).toEqual([]);
  expect(new Set(stages.map(({ outcome }) => outcome))).toEqual(new Set(["ran"]));
  expect(differences(before, light.results())).toEqual([]);

  const whole = Study.robben();
  const draws = () => whole.read("artifacts/closed-beta-posterior/draws.csv");
  const sampled = draws();
  expect(whole.run(["closed-beta-posterior", "--force", "--jobs", "1"], { env: elsewhere }).ran).toHaveLength(1);
  expect(draws() === sampled).toBe(true);
});
