// Small studies of users' own stages, for testing the engine through the real command.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { vi } from "vitest";
import { Study, scratchFolder } from "./study.ts";

export function stageModule(name, body, { imports = "", inputs = "{}", settings } = {}) {
  return `import { defineStage, kind, optional, randomStream, rawFile, z } from "demersus";
${imports}
const any = kind<unknown>("anything");
export const ${name} = defineStage({
  name: "${name}", inputs: ${inputs}, output: any, ${settings ? `settings: ${settings},` : ""}
  async run({ inputs, settings, seed, warn }) {
    const value = ${body};
    return { value, files: { "value.json": JSON.stringify(value) } };
  },
});
`;
}

/** `stages` is the text of the config's list. Each module named `x.ts` that defines a stage exports it as `x`. */
export function toy(stages, files, imports = "") {
  const names = Object.keys(files).filter((name) => /define\w*Stage\(/.test(files[name]));
  const lines = names.map((name) => `import { ${name.replace(".ts", "")} } from "./${name}";`);
  const config = `import { defineStudy } from "demersus";\n${lines.join("\n")}\n${imports}
export default defineStudy({ seed: 1, stages: [${stages}] });\n`;
  return Study.with({ ...files, "pipeline.config.ts": config });
}

export const resultOf = (study, stage) => JSON.parse(study.read(`artifacts/${stage}/value.json`));

/** A stage that says "holding" and then waits for a file, so that the test decides when it ends. */
export const holdUntil = (path) => ({
  imports: `import { existsSync } from "node:fs";
async function held<T>(value: T) {
  console.log("holding");
  while (!existsSync(${JSON.stringify(path)})) await new Promise((resolve) => setTimeout(resolve, 10));
  return value;
}`,
});

/** The environment in which the command meets a fault: see machine-fault.cjs. */
export function fault(description) {
  const tally = "at" in description ? join(scratchFolder(), "tally") : undefined;
  const preload = JSON.stringify(join(import.meta.dirname, "machine-fault.cjs"));
  const env = { NODE_OPTIONS: `--require ${preload}`, MACHINE_FAULT: JSON.stringify({ ...description, tally }) };
  return { env, moments: () => readFileSync(tally).length };
}

/**
 * A stage `draws` with a branch for each of its setting `keys`. A branch whose key has a file in `gate` says so in a
 * file of its own, and spins until the first is removed; "crash" in that file ends its thread.
 */
export const gatedDraws = (gate) => `import { defineBranchingStage, kind, randomStream, z } from "demersus";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
export const draws = defineBranchingStage({
  name: "draws", inputs: {}, output: kind<number[]>("anything"), settings: z.object({ keys: z.array(z.string()) }),
  split: ({ settings }) => ({ shared: Float64Array.of(1), items: settings.keys.map((key) => ({ key, item: null })) }),
  branch({ key, seed, shared }) {
    const gate = ${JSON.stringify(`${gate.root}/`)} + key;
    if (existsSync(gate) && readFileSync(gate, "utf8") === "crash") process.exit(3);
    if (existsSync(gate)) writeFileSync(gate + ".held", process.env.SLURM_ARRAY_JOB_ID + "_" + process.env.SLURM_ARRAY_TASK_ID);
    while (existsSync(gate)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    return shared[0] * randomStream(seed).normal();
  },
  gather({ branches }) {
    const value = branches.map((it) => it.value);
    return { value, files: { "value.json": JSON.stringify(value) } };
  },
});`;

/** For `test.skipIf`: signals, links, modes and sh. */
export const notPosix = process.platform === "win32";

export const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 20 });
