// A small study whose one headline number is worked by hand: `scale` times the larger of two tables' totals.
import { expect } from "vitest";
import { Study } from "./study.ts";

const peak = `import { defineStage, kinds, toCsv, z } from "demersus";
const sum = (rows: { value: number | null }[]) => rows.reduce((total, row) => total + row.value!, 0);
export const peak = defineStage({
  name: "peak",
  inputs: { east: kinds.observations, west: kinds.observations },
  settings: z.strictObject({ scale: z.number(), least: z.number().default(0), most: z.number().default(1000) })
    .refine(({ least, most }) => least <= most, "least must not exceed most"),
  output: kinds.filesOnly,
  run({ inputs, settings }) {
    const estimate = Math.min(Math.max(settings.scale * Math.max(sum(inputs.east), sum(inputs.west)), settings.least), settings.most);
    return { value: null, files: { "headlines.csv": toCsv([estimate], { quantity: () => "peak", estimate: (it) => it, mcse: () => 0.1 }) } };
  },
});
`;

const config = `import { defineStudy, readResponse } from "demersus";
import { peak } from "./peak.ts";
const [east, west] = ["east.csv", "west.csv"].map((file) => readResponse({ file }));
export default defineStudy({ seed: 1, stages: [peak({ east, west }, { scale: 1 })] });
`;

const table = "year,colony,value\n2020,Bird,4\n2021,Bird,6\n";
const described = (path) => ({
  path,
  origin: "simulated",
  credit: "Made up for this test",
  sources: [{ title: "No survey" }],
});

export const auditedFiles = {
  "pipeline.config.ts": config,
  "peak.ts": peak,
  "raw-data/east.csv": table,
  "raw-data/west.csv": table,
  "raw-data/datapackage.json": JSON.stringify({
    licenses: [{ name: "CC0-1.0" }],
    resources: ["east.csv", "west.csv"].map(described),
  }),
};

/** Runs a command with --json, and expects its exit status. */
export function ask(study, args, status = 0) {
  const result = study.command(...args.split(" "), "--json");
  expect(result.status, result.stderr).toBe(status);
  return { ...JSON.parse(result.stdout || "{}"), stderr: result.stderr };
}

/** Run, and released as "first". */
export function released(files = auditedFiles) {
  const study = Study.with(files);
  study.run();
  ask(study, "release first --note=Agreed");
  return study;
}

/** The effect of each step on one number, by the step's name. */
export function effectsOn({ steps, headlines }, quantity) {
  const shares = headlines.find((it) => it.quantity === quantity).steps;
  return Object.fromEntries(steps.map(({ name }, i) => [name, shares[i]]));
}
