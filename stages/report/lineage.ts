import type { Outline } from "../../src/engine/stage.ts";
import type { Lineage, Source } from "../../src/report/blocks.ts";

export type OutlinedStage = Outline[number];

/** The stages that give these inputs to a section's stage. */
export function stagesGiving(sources: readonly Source[], stage: string, outline: Outline): string[] {
  const wires = outline.find(({ name }) => name === stage)?.inputs ?? [];
  const giving = sources.flatMap((source) => {
    const [slot, key] = typeof source === "string" ? [source] : source;
    return wires.filter((wire) => wire.slot === slot && (key === undefined || wire.key === key));
  });
  // A section that reads a raw file for itself is the first stage of that file's lineage.
  return [...new Set(giving.map(({ from, file }) => (file ? stage : from)))];
}

/** The stage, after all that it rests on. */
export function stagesUpTo(stage: string, outline: Outline): OutlinedStage[] {
  const needed = new Set([stage]);
  for (const { name, inputs } of outline.toReversed())
    if (needed.has(name)) for (const { from } of inputs) needed.add(from);
  return outline.filter(({ name }) => needed.has(name));
}

export function lineageOf(stage: string, outline: Outline): Lineage {
  const stages = stagesUpTo(stage, outline);
  const files = stages.flatMap(({ inputs }) => inputs.filter(({ file }) => file));
  return {
    stage,
    stages: stages.slice(0, -1).map(({ name }) => name),
    files: [...new Set(files.map(({ from, absent }) => (absent ? `${from} (absent)` : from)))],
  };
}
