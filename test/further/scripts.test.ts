import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { need } from "../support/further.ts";
import { demersus, Study } from "../support/study.ts";
import { repository } from "../support/tables.ts";
import { until } from "../support/toy.ts";

const works = (...command) => spawnSync(command[0], command.slice(1)).status === 0;
const hasR = works("Rscript", "-e", "1");
const helper = `source(${JSON.stringify(join(repository, "r/demersus.R"))})`;
const inR = (study, code) =>
  execFileSync("Rscript", ["-e", helper, "-e", code], { cwd: study.root, encoding: "utf8", stdio: "pipe" });

const scripted = (stages, files) =>
  Study.with({
    ...files,
    "pipeline.config.ts": `import { defineStudy, readMoultTotals, runScript } from "demersus";
export default defineStudy({ seed: 1, stages: [${stages}] });`,
  });

const fledging = `rm(list = ls())
source("R/tables.R")
fit <- lme4::lmer(value ~ index + colony + (1 | year), data = fledging_with_index(settings$species))
slope <- coef(summary(fit))["index", ]
write.csv(data.frame(quantity = "fledging_slope", estimate = slope[[1]], converged = TRUE), "headlines.csv", row.names = FALSE)
write_result(data.frame(draw = simulate(fit)[[1]]), "simulated.csv")
png("residuals.png"); plot(fitted(fit), residuals(fit)); dev.off()
`;
const tables = `fledging_with_index <- function(species) {
  index <- read_result("artifacts/biomass-indices/indices.csv")
  index <- index[index$survey == "november" & index$region == "west" & index$species == species, c("year", "index")]
  merge(read_result("raw-data/fledging-success.csv"), transform(index, year = year + 1))
}
`;

test("a mixed model in lme4 is a stage of the Robben study, from the report to a bridge", (context) => {
  need(context, works("Rscript", "-e", "find.package('lme4')"), "R with lme4");
  const study = new Study(new Study().path("a stüdy"));
  expect(demersus(["init", study.root]).status).toBe(0);
  study.write("R/fledging.R", fledging);
  study.write("R/tables.R", tables);
  // The assessment's own stages stay, on request, so that this test pays for none of its fits.
  study.replace("pipeline.config.ts", "export default defineStudy(", "const assessment = defineStudy(");
  study.append("pipeline.config.ts", [
    `import * as more from "demersus";
const mixed = more.runScript({ files: ["fledging-success.csv", indices.file("indices.csv")] }, {
  script: "R/fledging.R", sources: ["R/tables.R"], packages: ["lme4"], settings: { species: "anchovy" },
  outputs: ["headlines.csv", "simulated.csv", "residuals.png"],
});
const shown = more.scriptSection({ files: [mixed.file("residuals.png")] }, { title: "Fledging", captions: { "residuals.png": "Residuals." } });
const page = more.report({ sections: [shown] }, { title: "Fledging" }, { name: "page" });
export default defineStudy({ ...assessment, stages: [page], onRequest: assessment.stages });`,
  ]);
  expect(study.run().stage("fledging")).toMatchObject({ outcome: "ran", origin: "transcribed", warnings: [] });
  const picture = Buffer.from(study.results()["fledging/residuals.png"], "latin1").toString("base64");
  expect(study.read("artifacts/page/index.html")).toContain(picture);

  // The expected slope is that of the same model in a plain R session, in the study's own folder.
  const slope = () => Number(study.table("fledging/headlines.csv")[0].estimate);
  const byHand = `source("R/tables.R"); cat(format(digits = 15,
    lme4::fixef(lme4::lmer(value ~ index + colony + (1 | year), fledging_with_index("anchovy")))[["index"]]))`;
  const released = slope();
  expect(released).toBeCloseTo(Number(inR(study, byHand.replace("\n", ""))), 10);

  const release = study.command("release", "first");
  expect(release.status, release.stderr).toBe(0);
  expect(study.read("releases/first/R/tables.R")).toBe(tables);
  expect(study.read("releases/first/manifest.json")).toMatch(/"R":"\d+\.\d+\.\d+","R package lme4":"\d[\d.-]+"/);
  const verified = study.command("verify", "first");
  expect(verified.status, verified.stdout + verified.stderr).toBe(0);

  study.write("R/fledging.R", `\ufeff${fledging.replaceAll("\n", "\r\n")}`);
  expect(study.run().ran).toEqual([]);
  study.replace("R/tables.R", "year + 1", "year");
  expect(study.run().stage("fledging").reasons).toEqual(["the code in R/tables.R changed (setting script)"]);
  expect(slope()).not.toBeCloseTo(released, 4);
  expect(study.command("diff", "first").stdout).toMatch(/R\/tables\.R/);
  const bridge = study.command("bridge", "first");
  expect(bridge.status, bridge.stderr).toBe(0);
  const step = study.table("bridge/bridge.csv").find(({ change }) => change.includes("R/tables.R"));
  expect(Number(step.effect)).toBeCloseTo(slope() - released, 10);
});

test("the example of docs/r-users.md prints what the page shows", (context) => {
  need(context, works("Rscript", "-e", "find.package('lme4')"), "R with lme4");
  const page = new Study(repository).read("docs/r-users.md");
  const study = new Study();
  demersus(["init", study.root]);
  for (const [, name, text] of page.matchAll(/```(?:r\n#|ts\n\/\/) (\S+)\n(.*?)```/gs)) study.write(name, text);
  const { status, stdout, stderr } = demersus(["run"], { cwd: study.root });
  expect([status, stderr]).toEqual([0, expect.not.stringContaining("warning")]);
  expect(page).toContain(stdout.slice(stdout.indexOf("Stages:")));
  expect(stdout).toContain("From fledging");
});

test("an R script has its settings, its seed and only its own files, and its table feeds a built-in stage", (context) => {
  need(context, hasR, "R");
  const text = 'é"); stop(`x`) \\ \n🐧';
  const study = scripted(
    `readMoultTotals({ file: runScript({ files: ["n.csv"] }, {
      script: "make.R", settings: { text: ${JSON.stringify(text)}, years: [2001, null], nested: { on: true } },
      outputs: ["totals.csv", "seen/text"], printed: "log.txt", origin: "simulated",
    }).file("totals.csv") })`,
    {
      "raw-data/n.csv": "n\n1\n",
      "raw-data/secret.csv": "",
      ".Rprofile": "stop('no profile is read')",
      "make.R": `cat(list.files(recursive = TRUE, all.files = TRUE), settings$years, settings$nested$on, runif(1))
writeBin(charToRaw(settings$text), "seen/text")
invisible(as.numeric("x"))
if (FALSE) library(lme4)
writeLines(${JSON.stringify(new Study(repository).read("raw-data/moult-totals.csv").trim())}, "totals.csv")`,
    },
  );
  const run = study.run();
  expect(run.stage("read-totals")).toMatchObject({ outcome: "ran", origin: "simulated" });
  expect(run.stage("make").warnings.slice(0, 2)).toEqual([
    "make.R:3: NAs introduced by coercion",
    expect.stringContaining("uses lme4, which is not among its packages"),
  ]);
  expect(study.read("artifacts/make/seen/text")).toBe(text);
  const log = study.read("artifacts/make/log.txt");
  expect(log).toMatch(/^make\.R raw-data\/n\.csv 2001 NA TRUE 0\.\d+$/);
  study.run(["make", "--force"]);
  expect(study.read("artifacts/make/log.txt")).toBe(log);
  study.replace("pipeline.config.ts", "seed: 1", "seed: 2");
  study.run();
  expect(study.read("artifacts/make/log.txt")).not.toBe(log);
});

test("each way in which an R script fails is told in its own words", (context) => {
  need(context, hasR, "R");
  const study = scripted(
    `runScript({}, { script: "a.R", sources: ["f.R"] }), runScript({}, { script: "b.R" }), runScript({}, { script: "c.R" }),
     runScript({}, { script: "d.R", outputs: ["fit.csv"] }), runScript({}, { script: "e.R", packages: ["absent"] })`,
    {
      "a.R": 'source("f.R")\ntry(stop("caught"), silent = TRUE)\ncat("so far\\n")\nf()',
      "f.R": 'f <- function() {\n  stop("no birds")\n}',
      "b.R": 'read.csv("raw-data/n.csv")',
      "c.R": 'message("giving up"); quit(status = 3)',
      "d.R": 'writeLines("", "fits.csv")',
      "e.R": "",
      "raw-data/n.csv": "n\n1\n",
    },
  );
  expect(study.run([], { status: 2 }).stages.map(({ error }) => error)).toEqual([
    "f.R:2: no birds\nIt last printed:\n  so far",
    expect.stringMatching(/^b\.R:1: cannot open.*raw-data\/n\.csv.*sees only what its stage declares/s),
    "c.R ended with status 3.\nIt last printed:\n  giving up",
    expect.stringContaining("d.R did not write fit.csv. It wrote fits.csv."),
    expect.stringContaining('install.packages(c("absent"))'),
  ]);
});

test("a new version of a named package runs the script again", (context) => {
  need(context, hasR, "R");
  const study = scripted('runScript({}, { script: "a.R", packages: ["rates"] })', { "a.R": "1" });
  const reasons = ["1.0", "1.0", "1.1"].map((version) => {
    study.write("library/rates/DESCRIPTION", `Package: rates\nVersion: ${version}\n`);
    return study.run([], { env: { R_LIBS: study.path("library") } }).stage("a").reasons;
  });
  expect(reasons.slice(1)).toEqual([[], ["R package rates changed from 1.0 to 1.1 (setting script)"]]);
});

test.for(["SIGINT", "SIGKILL"])(
  "%s ends a script and what it started, and leaves no folder",
  async (signal, context) => {
    need(context, hasR && process.platform === "linux", "R on Linux");
    const [gate, temporary] = [new Study(), new Study()];
    const study = scripted('runScript({}, { script: "a.R" })', {
      "a.R": `system("echo $$ > '${gate.path("pid")}'; exec sleep 600")`,
    });
    const run = study.start([], { env: { TMPDIR: temporary.root } });
    const pid = await until(() => existsSync(gate.path("pid")) && Number(gate.read("pid")));
    expect(readdirSync(temporary.root).filter((name) => name.startsWith("demersus-script-"))).toHaveLength(1);
    run.child.kill(signal);
    expect(await run.exit).toBe(signal === "SIGINT" ? 130 : null);
    await until(() => !/^State:\s+[RS]/m.test(spawnSync("cat", [`/proc/${pid}/status`], { encoding: "utf8" }).stdout));
    await until(() => readdirSync(temporary.root).length === 0);
  },
);

test("a Python script works in the same way", (context) => {
  need(context, works("python3", "-c", "import importlib.metadata"), "Python 3.8 or later");
  const study = scripted(
    'runScript({ files: ["n.csv"] }, { script: "py/main.py", sources: ["py/rates.py"], settings: { k: 2 }, outputs: ["out.txt"] })',
    {
      "raw-data/n.csv": "21",
      "py/rates.py": "def scaled(n, k):\n    return n * k\n",
      "py/main.py": `import random, warnings
from rates import scaled
warnings.warn("few birds")
with open("raw-data/n.csv") as n, open("out.txt", "w") as out:
    print(scaled(int(n.read()), settings["k"]), random.random() == random.Random(seed).random(), file=out)`,
    },
  );
  expect(study.run().stage("main").warnings[0]).toBe("py/main.py:3: few birds");
  expect(study.read("artifacts/main/out.txt")).toBe("42 True\n");
  study.replace("py/rates.py", "n * k", "n / 0");
  expect(study.run([], { status: 1 }).stage("main").error).toMatch(/^py\/rates\.py:2: ZeroDivisionError/);
});

test("read_result gives each column its type, and write_result writes the table back unchanged", (context) => {
  need(context, hasR, "R");
  const table = `history,code,at_bound,estimate,day,note,empty,converged,origin
1101,0101,true,0.30000000000000004,2001-02-03,"'-1, or ""less""",,true,simulated
1000,12,false,-Inf,,NA,,false,simulated
1001,13,,,2001-02-05,é,,true,simulated
`;
  const study = Study.with({ "in.csv": table });
  const said = inR(
    study,
    `p <- withCallingHandlers(read_result("in.csv"), condition = function(it) cat(trimws(conditionMessage(it)), "")); cat(sapply(p, class), p$history[which(p$at_bound)], p$note[1]); write_result(p, "out.csv")`,
  );
  expect(said).toBe(
    "in.csv has rows from a fit that did not converge. in.csv rests on simulated input. " +
      'character character logical numeric Date character logical logical character 1101 -1, or "less"',
  );
  expect(study.read("out.csv")).toBe(table);
});
