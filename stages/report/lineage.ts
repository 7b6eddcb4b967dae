import type { Lineage, Source } from "../../src/report/blocks.ts";
import type { Assessment } from "./assessment.ts";

export interface OutlinedStage {
  name: string;
  /** `from` names a stage, or gives the path of a raw file. */
  inputs: readonly { slot: string; key?: string; from: string; file?: true; absent?: true }[];
}

/** The stages behind the report, each after its inputs. The last is the report itself. */
export type Outline = readonly OutlinedStage[];

/** The stages that give the report these inputs. */
export function stagesGiving(sources: readonly Source[], { outline, missing }: Assessment): string[] {
  const wires = sources.flatMap((source) => {
    const [slot, key] = typeof source === "string" ? [source] : source;
    return outline.at(-1)?.inputs.filter((wire) => wire.slot === slot && (key === undefined || wire.key === key)) ?? [];
  });
  return [...new Set(wires.map(({ from }) => from))].filter((stage) => !missing.some((it) => it.stage === stage));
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
