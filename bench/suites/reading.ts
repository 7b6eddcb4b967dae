import { createReadStream, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { finished } from "node:stream/promises";
import { parse } from "csv-parse";
import { simulateTagRecords, type TagYear } from "../../src/ecology/tags/simulate.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { range } from "../../src/numerics/summaries.ts";
import { timeRun, type Usage } from "../ours.ts";

const CONFIG = `import { defineStudy, readTagRecords, tagHistories, tagSurvival } from "demersus";
const histories = tagHistories({ records: readTagRecords({ file: "tag-records.csv" }) }, { colony: "Robben" });
export default defineStudy({ seed: 1, stages: [tagSurvival({ histories })] });`;

/** Simulated records in date order, as a database keeps them, with about three for each bird. */
function simulatedFile(records: number): string {
  const years = range(1995, 2024).map(
    (year): TagYear => ({ year, banded: Math.ceil(records / 110), survival: 0.8, transience: 0.1, resighting: 0.4 }),
  );
  const design = {
    colony: "Robben",
    otherColonies: ["Dassen", "Boulders"],
    years,
    months: range(4, 9),
    recovery: 0.03,
    outOfSeason: 0.25,
  };
  const all = simulateTagRecords(
    { ...design, extraBirds: { chicks: 0.3, unknownAge: 0.08, visitors: 0.2 } },
    randomStream("bench"),
  );
  if (all.length < records) throw new Error(`Only ${all.length} records were simulated.`);
  const lines = all
    .slice(0, records)
    .map(({ band, date, colony, event, age }) => `${band},${date},${colony},${event},${age ?? ""}\n`);
  return `band,date,colony,event,age\n${lines.join("")}`;
}

/** With its default options, and keeping nothing. */
async function streamingSeconds(path: string): Promise<number> {
  const before = process.cpuUsage();
  await finished(createReadStream(path).pipe(parse()).resume());
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

async function measure(root: string, records: number): Promise<Usage & { peerSeconds: number }> {
  console.error(`Timing ${records} records…`);
  const file = join(root, "raw-data/tag-records.csv");
  mkdirSync(join(root, "raw-data"), { recursive: true });
  writeFileSync(join(root, "pipeline.config.ts"), CONFIG);
  writeFileSync(file, simulatedFile(records));
  const usage = timeRun(root);
  return { ...usage, peerSeconds: await streamingSeconds(file) };
}

/** A whole cold run, from tag records through the store to the survival models. Times are CPU times. */
export default async function reading(scratch: string): Promise<string[]> {
  const small = await measure(join(scratch, "small"), 250_000);
  const large = await measure(join(scratch, "large"), 2_500_000);
  const row = (label: string, { cpuSeconds, peerSeconds, peakMegabytes }: typeof small): string =>
    `| ${label} | ${cpuSeconds.toFixed(1)} | ${peerSeconds.toFixed(1)} | ${peakMegabytes.toFixed(0)} |`;
  const target = (what: string, value: number, most: number): string =>
    `| ${what} | ${Number(value.toPrecision(3))} | ${most}, ${value <= most ? "met" : "MISSED"} |`;
  return [
    "| simulated tag records | demersus, s | csv-parse alone, s | peak memory, MB |",
    "|---|---|---|---|",
    row("250,000", small),
    row("2,500,000", large),
    "",
    "| 2,500,000 records | measured | at most |",
    "|---|---|---|",
    target("time, over that for 250,000", large.cpuSeconds / small.cpuSeconds, 12),
    target("time, over that of csv-parse alone", large.cpuSeconds / large.peerSeconds, 2),
    target("peak memory, MB", large.peakMegabytes, 1000),
  ];
}
