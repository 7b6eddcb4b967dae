/** Runs a stage in this process, without the engine. It returns the stage's result with its warnings. */
export async function runStage(stage, inputs, given = {}, origin = "observed") {
  const { definition } = stage;
  const warnings = [];
  const common = { seed: "test", warn: (message) => warnings.push(message) };
  const settings = definition.settings?.parse(given) ?? {};
  const context = { ...common, inputs, settings, origin, originOf: () => origin };
  if (definition.run) return { ...(await definition.run(context)), warnings };
  const { shared, items } = await definition.split(context);
  const branches = [];
  for (const { key, item } of items)
    branches.push({ key, value: await definition.branch({ ...common, seed: `test/${key}`, key, shared, item }) });
  return { ...(await definition.gather({ ...context, branches })), warnings };
}

export function read(stage, content, settings = {}) {
  return runStage(
    stage,
    { file: { path: "raw-data/file.csv", bytes: Buffer.from(content), standIn: false } },
    settings,
  );
}
