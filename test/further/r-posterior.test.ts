import { execFileSync, spawnSync } from "node:child_process";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import * as stages from "../../stages/index.ts";
import { need } from "../support/further.ts";
import { modeOf, referenceData } from "../support/robben.ts";
import { summaryColumns } from "../support/sampling.ts";
import { runStage } from "../support/stages.ts";
import { expectRelative, only, tableOf } from "../support/tables.ts";

const summarise = `d <- posterior::as_draws_df(read.csv(file("stdin")))
s <- as.data.frame(posterior::summarise_draws(d, "mean", "sd", "median", "quantile2", "rhat", "ess_bulk", "ess_tail", "mcse_mean"))
s[-1] <- lapply(s[-1], function(column) as.numeric(unclass(column)))
write.csv(s, row.names = FALSE)`;

test("R's posterior reads draws.csv, and finds in it what summary.csv says", async (context) => {
  need(context, spawnSync("Rscript", ["-e", "library(posterior)"]).status === 0, "R with the package posterior");
  const result = await runStage(
    stages.fitPosterior,
    { mode: await modeOf(await referenceData()) },
    { warmup: 200, draws: 200, thin: 1 },
  );
  const printed = execFileSync("Rscript", ["-e", summarise], { input: result.files["draws.csv"], stdio: "pipe" });
  const expected = parse(printed, { columns: true }).filter(({ variable }) => !variable.endsWith("__"));
  const summary = tableOf(result, "summary.csv");
  expect(expected.length).toBeGreaterThan(100);
  for (const row of expected) {
    const ours = only(summary, { parameter: row.variable });
    for (const column of Object.keys(summaryColumns)) {
      if (row[column] === "NA") expect(ours[column]).toBe("");
      else expectRelative(ours[column], row[column], 1e-8, `${row.variable} ${column}`);
    }
  }
});
