import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runStage } from "./stages.ts";
import { repository } from "./tables.ts";

export const rawText = (name) => readFileSync(join(repository, "raw-data", name), "utf8");

/**
 * Runs steps of a paper's config in this process, each once. `settings` replaces some of a stage's settings, by its
 * name, and `files` the text of raw files.
 */
export function stepRunner({ settings = {}, files = {} } = {}) {
  const results = new Map();
  const resolve = async (wire) => {
    if (typeof wire === "string") return { path: `raw-data/${wire}`, bytes: Buffer.from(files[wire] ?? rawText(wire)) };
    if (wire.stage) return (await run(wire)).value;
    const entries = [];
    for (const [name, inner] of Object.entries(wire)) entries.push([name, await resolve(inner)]);
    return Object.fromEntries(entries);
  };
  async function run(step) {
    const given = { ...step.settings, ...settings[step.stage.definition.name] };
    if (!results.has(step)) results.set(step, await runStage(step.stage, await resolve(step.wiring), given));
    return results.get(step);
  }
  return run;
}

export const cellsOf = ({ value }) => Object.fromEntries(value.map((cell) => [cell.quantity, cell]));
