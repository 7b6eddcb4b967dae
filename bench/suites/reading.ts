import { spawnSync } from "node:child_process";
import { createReadStream, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { finished } from "node:stream/promises";
import { parse } from "csv-parse";
import { simulateTagRecords, type TagYear } from "../../src/ecology/tags/simulate.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { range } from "../../src/numerics/summaries.ts";
import { CLI, timeRun, type Usage } from "../ours.ts";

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

const ON_EXIT = 'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

function timeSurvival(file: string): Usage {
  const { status, stderr } = spawnSync(process.execPath, ["--import", ON_EXIT, CLI, "survival", file], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(stderr.trim().split("\n").at(-1)!);
  return { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMegabytes: maxRSS / 1024 };
}

/** The peer is timed before and after, since a machine's speed drifts. */
async function measure(root: string, records: number): Promise<{ ways: Usage[]; peerSeconds: number }> {
  console.error(`Timing ${records} records…`);
  const file = join(root, "raw-data/tag-records.csv");
  mkdirSync(join(root, "raw-data"), { recursive: true });
  writeFileSync(join(root, "pipeline.config.ts"), CONFIG);
  writeFileSync(file, simulatedFile(records));
  const before = await streamingSeconds(file);
  const ways = [timeSurvival(file), timeRun(root)];
  return { ways, peerSeconds: (before + (await streamingSeconds(file))) / 2 };
}

/** Whole commands, from simulated tag records to the survival models. Times are CPU times. */
export default async function reading(scratch: string): Promise<string[]> {
  const small = await measure(join(scratch, "small"), 250_000);
  const large = await measure(join(scratch, "large"), 2_500_000);
  const against = (value: number, most: number): string =>
    `${Number(value.toPrecision(3))}, ${value <= most ? "met" : "MISSED"}`;
  const rows = ["`survival FILE`", "a cold `run`, with its store"].map((way, i) => {
    const [few, many] = [small.ways[i]!, large.ways[i]!];
    const ratios = [against(many.cpuSeconds / few.cpuSeconds, 12), against(many.cpuSeconds / large.peerSeconds, 2)];
    return `| ${[way, few.cpuSeconds.toFixed(1), many.cpuSeconds.toFixed(1), ...ratios, against(many.peakMegabytes, 1000)].join(" | ")} |`;
  });
  return [
    "| | 250,000 records, s | 2,500,000, s | growth (at most 12) | over csv-parse (at most 2) | peak MB (under 1,000) |",
    "|---|---|---|---|---|---|",
    `| csv-parse alone | ${small.peerSeconds.toFixed(1)} | ${large.peerSeconds.toFixed(1)} | | | |`,
    ...rows,
  ];
}
