import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { CLI, timeRun } from "../ours.ts";

const COMMAND = resolve(CLI);
const ROUNDS = 5;

function installSnakemake(): string {
  if (spawnSync("snakemake", ["--version"]).status !== 0) {
    if (process.getuid?.() !== 0) throw new Error("This needs Snakemake. On Debian: sudo apt-get install snakemake");
    const options = {
      stdio: ["ignore", 2, 2] as ["ignore", 2, 2],
      env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
    };
    execFileSync("apt-get", ["update", "-qq"], options);
    execFileSync("apt-get", ["install", "-y", "-qq", "--no-install-recommends", "snakemake"], options);
  }
  return execFileSync("snakemake", ["--version"], { encoding: "utf8" }).trim();
}

function project(folder: string, files: Record<string, string>): string {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

// Both tools get the same graph: a binary tree of steps, each of which writes one small file.
const steps = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
const parentOf = (step: number): number => (step - 1) >> 1;

function snakefile(count: number): Record<string, string> {
  const rules = steps(count).map((i) => {
    const input = i > 0 ? `    input: "out/${parentOf(i)}.txt"\n` : "";
    return `rule s${i}:\n${input}    output: "out/${i}.txt"\n    shell: "echo ${i} > {output}"\n`;
  });
  return { Snakefile: [`rule all:\n    input: expand("out/{i}.txt", i=range(${count}))\n`, ...rules].join("\n") };
}

function trivialStages(count: number): Record<string, string> {
  const modules = steps(count).map((i) => [
    `s${i}.ts`,
    `import { defineStage, kind } from "demersus";
const step = kind<number>("a step");
export const s${i} = defineStage({
  name: "s${i}", inputs: { ${i > 0 ? "from: step" : ""} }, output: step,
  run: () => ({ value: ${i}, files: { "out.txt": "${i}\\n" } }),
});`,
  ]);
  const config = [
    'import { defineStudy } from "demersus";',
    ...steps(count).map((i) => `import { s${i} } from "./s${i}.ts";`),
    ...steps(count).map((i) => `const r${i} = s${i}({ ${i > 0 ? `from: r${parentOf(i)}` : ""} });`),
    `export default defineStudy({ seed: 1, stages: [${steps(count).map((i) => `r${i}`)}] });`,
  ];
  return { ...Object.fromEntries(modules), "pipeline.config.ts": config.join("\n") };
}

/** The same tree from one stage, used many times with other settings. */
const oneStageReused = (count: number): Record<string, string> => ({
  "step.ts": `import { defineStage, kind, optional, z } from "demersus";
const number = kind<number>("a step");
export const step = defineStage({
  inputs: { from: optional(number) }, settings: z.object({ i: z.number() }), output: number,
  run: ({ settings: { i } }) => ({ value: i, files: { "out.txt": i + "\\n" } }),
});`,
  "pipeline.config.ts": `import { defineStudy } from "demersus";
import { step } from "./step.ts";
const stages = [];
for (let i = 0; i < ${count}; i++) stages.push(step({ from: stages[(i - 1) >> 1] }, { i }, { name: "s" + i }));
export default defineStudy({ seed: 1, stages });`,
});

const branching = (count: number): Record<string, string> => ({
  "draws.ts": `import { defineBranchingStage, kind, randomStream } from "demersus";
export const draws = defineBranchingStage({
  name: "draws", inputs: {}, output: kind<number>("a sum"),
  split: () => ({ items: Array.from({ length: ${count} }, (_, item) => ({ key: String(item), item })) }),
  branch: ({ item, seed }) => item + randomStream(seed).uniform(),
  gather: ({ branches }) => ({ value: branches.reduce((sum, { value }) => sum + value, 0) }),
});`,
  "pipeline.config.ts": `import { defineStudy } from "demersus";
import { draws } from "./draws.ts";
export default defineStudy({ seed: 1, stages: [draws({})] });`,
});

/** The wall time of a command, which must say that it did what was meant. */
function seconds(cwd: string, [command, ...args]: string[], expected: RegExp): number {
  const since = performance.now();
  const { status, stdout, stderr } = spawnSync(command!, args, { cwd, encoding: "utf8", maxBuffer: 1e8 });
  if (status !== 0 || !expected.test(stdout + stderr)) throw new Error(`${command} in ${cwd}:\n${stdout}${stderr}`);
  return (performance.now() - since) / 1000;
}

const ours = (folder: string, outcome: "ran" | "cached"): number =>
  seconds(folder, [process.execPath, COMMAND, "run", "--jobs", "2"], new RegExp(`^Stages: \\d+ ${outcome}\\.`, "m"));
const theirs = (folder: string, expected: RegExp): number => seconds(folder, ["snakemake", "--cores", "2"], expected);

/** Medians. The commands take turns, so that a change in the machine's load falls on all of them. */
function inTurn(rounds: number, ...commands: (() => number)[]): number[] {
  const times = steps(rounds).map(() => commands.map((time) => time()));
  return commands.map((_, side) => times.map((it) => it[side]!).sort((a, b) => a - b)[rounds >> 1]!);
}

/** The engine's own costs, beside Snakemake's. Times are wall times of the whole command, with two tasks at once. */
export default function engine(scratch: string): string[] {
  delete process.env.DEMERSUS_STORE;
  // Where this is set, Node spends 50 ms on certificates before any program starts.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const version = installSnakemake();
  const [rules40, rules400] = [40, 400].map((n) => project(join(scratch, `rules-${n}`), snakefile(n))) as [
    string,
    string,
  ];
  const studies400 = [oneStageReused, trivialStages].map((files, i) =>
    project(join(scratch, `stages-${i}`), files(400)),
  );
  const [BUILT, IDLE] = [/\(100%\) done/, /Nothing to be done/];
  const cleared = (folder: string, ...names: string[]): string => {
    for (const name of names) rmSync(join(folder, name), { recursive: true, force: true });
    return folder;
  };

  console.error("Timing 400 trivial stages…");
  const cold = inTurn(
    3,
    () => theirs(cleared(rules400, "out", ".snakemake"), BUILT),
    ...studies400.map((folder) => () => ours(cleared(folder, "artifacts"), "ran")),
  );
  const idle = inTurn(
    ROUNDS,
    () => theirs(rules400, IDLE),
    ...studies400.map((folder) => () => ours(folder, "cached")),
  );

  console.error("Running the whole study, and timing it with nothing to do…");
  const study = join(scratch, "study");
  execFileSync(process.execPath, [COMMAND, "init", study]);
  ours(study, "ran");
  theirs(rules40, BUILT);
  const whole = inTurn(
    ROUNDS,
    () => theirs(rules40, IDLE),
    () => ours(study, "cached"),
  );

  console.error("Timing branches…");
  const [few, many] = [1000, 10_000].map((n) => project(join(scratch, `branches-${n}`), branching(n))) as [
    string,
    string,
  ];
  const [thousand = 0, tenThousand = 0] = inTurn(
    3,
    () => ours(cleared(few, "artifacts"), "ran"),
    () => ours(cleared(many, "artifacts"), "ran"),
  );
  const { peakMegabytes } = timeRun(cleared(many, "artifacts"), "--jobs", "2");

  const verdict = (met: boolean): string => (met ? "met" : "MISSED");
  const row = (work: string, times: number[], side: number, target: number): string => {
    const [peer, own] = [times[0]!, times[side]!];
    return `| ${work} | ${peer.toFixed(2)} | ${own.toFixed(2)} | ${(peer / own).toFixed(1)} | ${target}, ${verdict(peer / own >= target)} |`;
  };
  const growth = tenThousand / thousand;
  return [
    `| work | Snakemake ${version}, s | demersus, s | times faster | target |`,
    "|---|---|---|---|---|",
    row("nothing to do: the whole study, beside 40 trivial rules", whole, 1, 5),
    row("nothing to do: 400 trivial stages from one module", idle, 1, 5),
    row("nothing to do: 400 trivial stages from 400 modules", idle, 2, 5),
    row("cold: 400 trivial stages from one module", cold, 1, 10),
    row("cold: 400 trivial stages from 400 modules", cold, 2, 10),
    "",
    `1,000 trivial branches take ${thousand.toFixed(1)} s, and 10,000 take ${tenThousand.toFixed(1)} s: ` +
      `${growth.toFixed(1)} times as long (target: at most 12, ${verdict(growth <= 12)}), ` +
      `in ${peakMegabytes.toFixed(0)} MB (target: under 1,024, ${verdict(peakMegabytes < 1024)}).`,
  ];
}
