// Random graphs under random edits, undos, kills and gc, beside a model of what each run must and must not compute.
import fc from "fast-check";
import { expect, test } from "vitest";
import { demersus, differences, Study } from "../support/study.ts";
import { fault, notPosix } from "../support/toy.ts";

const NODES = 6;
const small = fc.nat(2);
const fields = {
  code: small,
  setting: small,
  data: small,
  parents: fc.subarray([0, 1, 2, 3, 4]),
  listed: fc.boolean(),
};
const place = fc.nat(NODES - 1);
const edit = fc.oneof(
  ...Object.entries(fields).map(([field, value]) => fc.record({ place, field: fc.constant(field), value })),
);
const step = fc.record({
  change: fc.oneof(
    { weight: 3, arbitrary: fc.array(edit, { minLength: 1, maxLength: 3 }) },
    fc.constant("undo"),
    fc.constant("undo twice"),
  ),
  target: fc.option(place, { freq: 2 }),
  killAt: fc.oneof(fc.constant(null), fc.constant(null), fc.integer({ min: 1, max: 40 })),
  gc: fc.constantFrom(null, null, null, "whole", "whole", "killed"),
});
const graph = fc.array(fc.record({ ...fields, branching: fc.boolean() }), { minLength: NODES, maxLength: NODES });

// Each stage gives a sum modulo 3, so that many edits change no value, and names its file after that value.
function moduleOf({ code, branching }, i) {
  const sum = "Object.values(inputs.from).reduce((a, b) => a + b, Number(String(Buffer.from(inputs.file.bytes))))";
  const body = branching
    ? `split: ({ inputs, settings }) => ({ shared: ${sum}, items: [0, 1, 2].slice(0, settings.k + 1).map((item) => ({ key: String(item), item })) }),
       branch: ({ shared, item }) => shared + item + ${code + 3},
       gather: ({ branches }) => result(branches.at(-1).value)`
    : `run: ({ inputs, settings }) => result(${sum} + settings.k + ${code + 3})`;
  return `import { define${branching ? "Branching" : ""}Stage as define, keyed, kind, rawFile, z } from "demersus";
const number = kind<number>("a number");
const result = (sum) => ({ value: sum % 3, files: { ["is/" + (sum % 3) + ".txt"]: "n${i}" } });
export default define({
  name: "n${i}", inputs: { file: rawFile, from: keyed(number) }, settings: z.object({ k: z.number() }), output: number, ${body}
});`;
}

const parentsOf = (nodes, i) => nodes[i].parents.filter((parent) => parent < i);
const listedIn = (nodes) => [...nodes.keys()].filter((i) => nodes[i].listed || i === NODES - 1);
const withAncestors = (nodes, places) => [
  ...new Set(places.flatMap((i) => [...withAncestors(nodes, parentsOf(nodes, i)), i])),
];

function filesOf(nodes) {
  const calls = nodes.map(({ setting }, i) => {
    const from = parentsOf(nodes, i).map((parent) => `n${parent}`);
    return `import s${i} from "./n${i}.ts";\nconst n${i} = s${i}({ file: "${i}.txt", from: { ${from} } }, { k: ${setting} });`;
  });
  const study = `export default defineStudy({ seed: 1, stages: [${listedIn(nodes).map((i) => `n${i}`)}] });`;
  return Object.fromEntries([
    ["pipeline.config.ts", ['import { defineStudy } from "demersus";', ...calls, study].join("\n")],
    ...nodes.flatMap((node, i) => [
      [`n${i}.ts`, moduleOf(node, i)],
      [`raw-data/${i}.txt`, String(node.data)],
    ]),
  ]);
}

/** What a stage must give, and all that its result and those of its branches depend on, as text. */
function modelOf(nodes, i) {
  const { code, setting, data, branching } = nodes[i];
  const inputs = parentsOf(nodes, i).map((parent) => [parent, modelOf(nodes, parent).value]);
  const sum = inputs.reduce((total, [, value]) => total + value, data);
  const branches = branching ? [0, 1, 2].slice(0, setting + 1).map((item) => JSON.stringify([i, code, sum, item])) : [];
  return { value: (sum + setting + code) % 3, key: JSON.stringify({ i, code, setting, data, inputs }), branches };
}

/** What the store holds. After a kill, some of that is only possible. */
class Knowledge {
  certain = new Set();
  possible = new Set();
  /** For each stage, the results that artifacts/ may be showing. An empty one stands for none. */
  shown = new Map();

  ran(nodes, places, killed) {
    const present = withAncestors(nodes, listedIn(nodes));
    for (const [i, shown] of this.shown) if (!present.includes(i)) this.shown.set(i, killed ? [...shown, []] : [[]]);
    for (const i of places) {
      const { key, branches } = modelOf(nodes, i);
      const keys = [key, ...branches];
      this.shown.set(i, [...(killed ? (this.shown.get(i) ?? [[]]) : []), keys]);
      for (const it of keys) for (const set of killed ? [this.possible] : [this.possible, this.certain]) set.add(it);
    }
  }

  collected(killed) {
    const shown = [...this.shown.values()];
    this.certain = new Set(
      [...this.certain].filter((key) => shown.some((ways) => ways.every((way) => way.includes(key)))),
    );
    if (!killed) this.possible = new Set([...this.possible].filter((key) => shown.flat(2).includes(key)));
  }
}

const seen = { cached: 0, ran: 0, kills: 0, freed: 0 };

function checkedRun(study, nodes, target, knowledge) {
  const places = withAncestors(nodes, target === null ? listedIn(nodes) : [target]);
  const { stages, stage, stderr } = study.run(["--jobs", "1", ...(target === null ? [] : [`n${target}`])]);
  expect(stderr).not.toMatch(/damage|edited/);
  expect(stages).toHaveLength(places.length);
  for (const i of places) {
    const { key, value, branches } = modelOf(nodes, i);
    const report = stage(`n${i}`);
    seen[report.outcome]++;
    expect(study.read(`artifacts/n${i}/is/${value}.txt`)).toBe(`n${i}`);
    if (knowledge.certain.has(key)) expect(report.outcome, key).toBe("cached");
    if (!knowledge.possible.has(key)) expect(report.outcome, key).toBe("ran");
    if (!report.branches) continue;
    expect(report.branches.cached).toBeGreaterThanOrEqual(branches.filter((it) => knowledge.certain.has(it)).length);
    expect(report.branches.cached).toBeLessThanOrEqual(branches.filter((it) => knowledge.possible.has(it)).length);
  }
  knowledge.ran(nodes, places, false);
}

function live(first, steps) {
  const study = Study.with(filesOf(first));
  const knowledge = new Knowledge();
  const history = [first];
  const killed = (at, ...args) => {
    const { signal, status, stderr } = demersus(["-C", study.root, ...args], fault({ kind: "kill", at }));
    expect(signal === "SIGKILL" || status === 0, stderr).toBe(true);
    return signal !== null;
  };
  checkedRun(study, first, null, knowledge);
  for (const { change, target, killAt, gc } of steps) {
    if (typeof change === "string") history.length = Math.max(1, history.length - (change === "undo" ? 1 : 2));
    else
      history.push(
        change.reduce((was, it) => was.with(it.place, { ...was[it.place], [it.field]: it.value }), history.at(-1)),
      );
    const nodes = history.at(-1);
    for (const [name, text] of Object.entries(filesOf(nodes))) study.write(name, text);
    const present = withAncestors(nodes, listedIn(nodes));
    if (killAt === null) {
      checkedRun(study, nodes, present.includes(target) ? target : null, knowledge);
    } else {
      const died = killed(killAt, "run", "--jobs", "1");
      seen.kills += Number(died);
      knowledge.ran(nodes, present, died);
    }
    if (gc) knowledge.collected(gc === "killed" && killed(3, "gc"));
    if (gc === "whole") {
      const { freed, kept } = JSON.parse(study.command("gc", "--json").stdout);
      seen.freed += freed.results;
      expect(kept.results).toBeGreaterThanOrEqual(knowledge.certain.size);
      expect(kept.results).toBeLessThanOrEqual(knowledge.possible.size);
    }
  }
  checkedRun(study, history.at(-1), null, knowledge);
  const cold = Study.with(filesOf(history.at(-1)));
  cold.run(["--jobs", "1"]);
  expect(differences(cold.results(), study.results())).toEqual([]);
}

// For a longer search: DEMERSUS_HISTORIES=100 make test TESTS=test/engine/histories
const numRuns = Number(process.env.DEMERSUS_HISTORIES ?? 4);

test.skipIf(notPosix)(
  "any history ends equal to a cold build, and runs no stage or branch that did not need it",
  {
    timeout: numRuns * 100_000,
  },
  () => {
    const steps = fc.array(step, { minLength: 7, maxLength: 7 });
    fc.assert(fc.property(graph, steps, live), { seed: 8, numRuns, unbiased: true, endOnFailure: true });
    expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(0);
  },
);
