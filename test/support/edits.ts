// A small study with one of everything that can change, and an edit for each, whose effect is known by hand.
import fc from "fast-check";
import { expect } from "vitest";
import { demersus, Study, scratchFolder } from "./study.ts";

const model = `import { cells, defineStage, kinds, optional, rawFile, readTable, z } from "demersus";
import { rate } from "growth-rate";
import { offset } from "./offset.ts";
const sum = (values) => values.reduce((total, value) => total + value, 0);
const parsed = (file) => (file ? JSON.parse(new TextDecoder().decode(file.bytes)).n : 0);
export const model = defineStage({
  name: "model",
  inputs: { east: kinds.observations, west: kinds.observations, nests: rawFile, note: rawFile, extra: optional(rawFile) },
  settings: z.strictObject({ bonus: z.number(), limits: z.object({ floor: z.number() }), rule: z.custom() }),
  output: kinds.filesOnly,
  async run({ inputs, settings, seed, warn, originOf }) {
    console.error("the model ran");
    const { rows } = await readTable(inputs.nests, { columns: { year: cells.year, nests: cells.count }, key: ["year"] }, warn);
    const terms = [
      ...[inputs.east, inputs.west].map((table) => sum(table.map((row) => row.value))),
      sum(rows.map((row) => row.nests)), parsed(inputs.note), parsed(inputs.extra), settings.bonus, settings.limits.floor,
      settings.rule(), offset(), rate(), parseInt(seed), originOf("note") === "simulated" ? 1000 : 0,
    ];
    const lines = ["quantity,estimate", "sum," + sum(terms), "square," + sum(terms) ** 2];
    return { value: null, files: { "headlines.csv": lines.join("\\n") } };
  },
});
`;

const config = `import { defineStudy, readResponse } from "demersus";
import { model } from "./model.ts";
import { rule } from "./rule.ts";
const [east, west] = ["east.csv", "west.csv"].map((file) => readResponse({ file }));
const settings = { bonus: 1, limits: { floor: Number(process.env.FLOOR ?? 1) }, rule };
export default defineStudy({ seed: 1, stages: [model({ east, west, nests: "nests.csv", note: "note.json", extra: "extra.json" }, settings)] });
`;

const table = "year,colony,value\n2020,Bird,4\n2021,Bird,6\n";
const files = {
  "pipeline.config.ts": config,
  "model.ts": model,
  "offset.ts": "export const offset = () => 1;\n",
  "rule.ts": "export const rule = () => 1;\n",
  "node_modules/growth-rate/package.json": '{"name":"growth-rate","version":"1.0.0"}',
  "node_modules/growth-rate/index.js": "exports.rate = () => 1;\n",
  "raw-data/east.csv": table,
  "raw-data/west.csv": table,
  "raw-data/north.csv": table,
  "raw-data/nests.csv": "year,nests\n2020,10\n2021,10\n",
  "raw-data/note.json": '{"n": 1}',
  "raw-data/datapackage.json": '{"resources":[{"path":"note.json","origin":"observed"}]}',
};
/** The study's `sum` before any edit. */
const START = 10 + 10 + 20 + 7;

const adding = (file, from, to) => (study, n) => study.replace(file, from, to(n));

/** By the kind and name under which it must be reported. Each adds `n` to the sum, unless it returns another amount. */
export const edits = {
  "new years: new years in raw-data/east.csv": (study, n) => study.append("raw-data/east.csv", [`2022,Bird,${n}`]),
  "revisions: revisions in raw-data/east.csv": adding("raw-data/east.csv", "Bird,4", (n) => `Bird,${4 + n}`),
  "new years: new years in raw-data/nests.csv": (study, n) => study.append("raw-data/nests.csv", [`2022,${n}`]),
  "revisions: revisions in raw-data/nests.csv": adding("raw-data/nests.csv", "2020,10", (n) => `2020,${10 + n}`),
  "file: raw-data/note.json": adding("raw-data/note.json", "1", (n) => String(1 + n)),
  "file: raw-data/extra.json": (study, n) => study.write("raw-data/extra.json", `{"n": ${n}}`),
  "origin: raw-data/note.json": (study) => study.replace("raw-data/datapackage.json", "observed", "simulated") ?? 1000,
  "setting: setting bonus of model": adding("pipeline.config.ts", "bonus: 1", (n) => `bonus: ${1 + n}`),
  "setting: setting limits.floor of model": (_, n, env) => void Object.assign(env, { FLOOR: String(1 + n) }),
  "seed: the seed": adding("pipeline.config.ts", "seed: 1", (n) => `seed: ${1 + n}`),
  "code: code in offset.ts": adding("offset.ts", "1", (n) => String(1 + n)),
  "code: code in rule.ts": adding("rule.ts", "1", (n) => String(1 + n)),
  "package: package growth-rate": (study, n) => {
    study.replace("node_modules/growth-rate/package.json", "1.0.0", "2.0.0");
    study.replace("node_modules/growth-rate/index.js", "1", String(1 + n));
  },
  "stages: inputs of model": (study, n) => {
    study.replace("pipeline.config.ts", "{ east, west,", '{ east, west: readResponse({ file: "north.csv" }),');
    study.append("raw-data/north.csv", [`2019,Bird,${n}`]);
  },
};

function json(study, env, ...args) {
  const { status, stdout, stderr } = demersus(["-C", study.root, ...args, "--json"], { env });
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

let released: Study | undefined;

/** Makes the edits, each with its `n`, and requires that `diff` names exactly those and `bridge` credits each its own. */
export function explainEdits(chosen, ...flags) {
  if (!released) {
    released = Study.with(files);
    released.run();
    json(released, {}, "release", "first");
  }
  const study = released.copyTo(scratchFolder());
  const env = {};
  const effects = Object.fromEntries(chosen.map(([name, n]) => [name, edits[name](study, n, env) ?? n]));
  // Neither of these is a change.
  study.append("offset.ts", ["// A comment."]);
  study.append("pipeline.config.ts", ["// A comment."]);
  const nameOf = ({ kind, name }) => `${kind}: ${name}`;

  const diff = json(study, env, "diff", "first");
  expect(diff.changes.map(nameOf).sort()).toEqual(Object.keys(effects).sort());
  expect(diff.stderr).not.toContain("the model ran");

  const { steps, headlines } = json(study, env, "bridge", "first", ...flags);
  const [sum, square] = headlines;
  const end = Object.values(effects).reduce((total, n) => total + n, START);
  expect(Object.fromEntries(steps.map((step, i) => [nameOf(step), sum.steps[i].effect]))).toEqual(effects);
  expect([square.before, square.after]).toEqual([START ** 2, end ** 2]);
  for (const shares of [square.steps, square.causes])
    expect(shares.reduce((total, { effect }) => total + effect, 0)).toBeCloseTo(end ** 2 - START ** 2, 6);
}

export const randomEdits = (most) =>
  fc
    .shuffledSubarray(Object.keys(edits), { minLength: 2, maxLength: most })
    .chain((names) => fc.tuple(...names.map((name) => fc.tuple(fc.constant(name), fc.integer({ min: 1, max: 99 })))));
