// The reader of R's files against R itself, and under a cap on memory.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { readCells } from "../../src/tables/open.ts";
import { externalFile, need } from "../support/further.ts";
import { repository } from "../support/tables.ts";
import { KINDS, kindsIn } from "../tables/reading.ts";

const samples = join(repository, "test/tables/r-files");
const needR = (context) =>
  need(context, spawnSync("Rscript", ["-e", "library(tibble)"]).status === 0, "R with the package tibble");

test("a data frame reads the same in every way that R can save it", async (context) => {
  needR(context);
  const folder = mkdtempSync(join(tmpdir(), "r-files-"));
  execFileSync("Rscript", [join(samples, "write.R"), folder, "all"], { stdio: "pipe" });
  const ways = readdirSync(folder).filter((name) => name.startsWith("way-"));
  expect(ways).toHaveLength(50);
  // Decimal text keeps 16 digits.
  const double = KINDS.double.map((it) => (it === 1 / 3 ? expect.closeTo(it, 15) : it));
  for (const name of ways) {
    const expected = name.includes("TRUE") ? { ...KINDS, double } : KINDS;
    expect(await kindsIn(readFileSync(join(folder, name))), name).toEqual(expected);
  }
});

const AS_CSV = `path <- commandArgs(TRUE)
d <- if (grepl("rds$", path, ignore.case = TRUE)) readRDS(path) else get(load(path))
d <- lapply(d, function(x) {
  if (is.numeric(x)) return(ifelse(is.na(x), NA, sprintf("%.17g", as.numeric(x))))
  x <- as.character(x)
  bad <- !validUTF8(x)
  x[bad] <- iconv(x[bad], "CP1252", "UTF-8")
  x
})
cells <- Map(function(name, x) { x[is.na(x)] <- ""; paste0('"', gsub('"', '""', c(name, x), fixed = TRUE), '"') }, names(d), d)
writeLines(do.call(paste, c(unname(cells), sep = ",")), useBytes = TRUE)`;

test.for([
  "ap_rehab_surv/data/00b_cmr_data_multisite_multiage.RDS",
  "ap_rehab_surv/data/encounter_wca.RDS",
  "ap_rehab_surv/data/penguins.RDS",
  "IJMS_AP_IC/CC_disagg_data.rdata",
  "IJMS_AP_IC/CS_annual_mean.rdata",
  "IJMS_AP_IC/CS_disagg_data.rdata",
  "IJMS_AP_IC/MetaAnalysis.rdata",
])("every cell of %s is the one that R reads", async (name, context) => {
  const path = externalFile(context, `originals/${name}`);
  needR(context);
  const env = { ...process.env, LC_ALL: "C.UTF-8" };
  const fromR = parse(execFileSync("Rscript", ["-e", AS_CSV, path], { env, maxBuffer: 2 ** 28 }));
  const { rows } = await readCells({ path, bytes: readFileSync(path) }, {}, () => {});
  expect(rows.length).toBe(fromR.length);
  const isSame = (ours, theirs) =>
    typeof ours === "number" ? theirs !== "" && ours === Number(theirs) : ours === theirs;
  // Only places are reported: some cells locate nests.
  const differing = fromR.flatMap((cells, row) =>
    cells.flatMap((cell, column) => (isSame(rows[row][column], cell) ? [] : `${fromR[0][column]}, row ${row}`)),
  );
  expect(differing.slice(0, 5)).toEqual([]);
});

test("6,000 damaged files are each read or refused, within a heap of 128 MB", () => {
  const outfile = join(mkdtempSync(join(tmpdir(), "r-fuzz-")), "fuzz.mjs");
  buildSync({ entryPoints: [join(samples, "fuzz.ts")], outfile, bundle: true, platform: "node", format: "esm" });
  const files = ["kinds.rds", "workspace.RData", "two.RData", "counts-text.rds", "counts-bzip2.rds", "counts-xz.rds"];
  const args = ["--max-old-space-size=128", outfile, "6000", ...files.map((name) => join(samples, name))];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(status, stderr).toBe(0);
  const { read, refused, peakMegabytes } = JSON.parse(stdout);
  expect(Math.min(read, refused)).toBeGreaterThan(200);
  // Buffers lie outside the heap, and so outside its cap.
  expect(peakMegabytes).toBeLessThan(512);
});
