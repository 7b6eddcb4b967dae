// What needs no R. test/further/scripts.test.ts runs the real interpreters.
import { expect, test } from "vitest";
import { analyse } from "../../src/engine/analyse.ts";
import { rPackagesIn } from "../../src/engine/scripts/r.ts";
import { scriptSection } from "../../stages/scripts/script-section.ts";
import { stageModule, toy } from "../support/toy.ts";

test("a missing interpreter fails its own stage alone and says what to install, and a missing script is refused", () => {
  const study = toy(
    'other({}), runScript({}, { script: "R/Chick growth.R", interpreter: "no-such-Rscript" })',
    { "other.ts": stageModule("other", "1"), "R/Chick growth.R": "1" },
    'import { runScript } from "demersus";',
  );
  const run = study.run([], { status: 2 });
  expect(run.ran).toEqual(["other"]);
  expect(run.stage("chick-growth").error).toMatch(/needs R, and "no-such-Rscript" cannot be run here\. Install R from/);
  study.replace("pipeline.config.ts", "Chick growth", "absent");
  expect(study.run([], { status: 2 }).stderr).toMatch(
    /pipeline\.config\.ts:\d+:\d+: Stage absent: R\/absent\.R is missing/,
  );
});

test("the packages that R code loads are found, but not those in comments or those of R itself", () => {
  const code = `library(lme4); suppressMessages(require("data.table", quietly = TRUE)) # library(old)
x <- "#"; y <- Matrix::Diagonal(stats::rnorm(1))
library(mgcv)
library(name, character.only = TRUE)`;
  expect(rPackagesIn(code)).toEqual(["lme4", "data.table", "Matrix", "mgcv"]);
});

test("a script's section shows its files in order, with the marks that they have earned", async () => {
  const file = (name, text, origin) => ({ path: `artifacts/fit/${name}`, bytes: Buffer.from(text), origin });
  const files = [
    file("words.txt", "One.\n\nTwo.\n"),
    file("terms.csv", '"year","band","estimate"\r\n2001,"007",0.123456\r\n2002,"008",NA\r\n'),
    file("Fit.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>', "simulated"),
  ];
  const headlines = file("headlines.csv", "quantity,estimate,converged\nslope,1,FALSE\n");
  const settings = { title: "Fit", captions: { "terms.csv": "Terms.", "Fit.svg": "The fit." } };
  expect((await analyse(scriptSection, { files, headlines }, settings)).value.blocks).toMatchObject([
    { text: "One." },
    { text: "Two." },
    {
      rows: [
        ["2001", "007", "0.123"],
        ["2002", "008", "–"],
      ],
      cautions: ["The fit did not converge"],
    },
    { id: "fit-fit", cautions: [expect.stringMatching(/simulated/), "The fit did not converge"] },
  ]);
  await expect(analyse(scriptSection, { files }, { title: "Fit" })).rejects.toThrow(
    'Add "terms.csv" to the setting captions',
  );
});
