// Small studies of users' own stages, for testing the engine through the real command.
import { Study } from "./study.ts";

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
