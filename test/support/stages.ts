import { runDirectly } from "../../src/engine/execute/run-directly.ts";

/** Runs a stage in this process, without the engine. It returns the stage's result with its warnings. */
export async function runStage(stage, inputs, given = {}, origin = "observed") {
  const { definition } = stage;
  const warnings = [];
  const common = { seed: "test", warn: (message) => warnings.push(message) };
  const settings = definition.settings?.parse(given) ?? {};
  const context = { ...common, inputs, settings, origin, originOf: () => origin };
  return { ...(await runDirectly(definition, context)), warnings };
}

export function read(stage, content, settings = {}) {
  return runStage(
    stage,
    { file: { path: "raw-data/file.csv", bytes: Buffer.from(content), standIn: false } },
    settings,
  );
}
