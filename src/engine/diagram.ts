import { RAW_DATA } from "./study/folder.ts";
import type { PlannedStage } from "./study/planned.ts";

export interface Diagram {
  nodes: { name: string; type: "file" | "stage" }[];
  edges: { from: string; to: string }[];
}

export function diagramOf(stages: readonly PlannedStage[]): Diagram {
  const edges = stages.flatMap(({ name, inputs }) => {
    const sources = inputs.map((input) => ("from" in input ? input.from.name : `${RAW_DATA}/${input.file}`));
    return [...new Set(sources)].map((from) => ({ from, to: name }));
  });
  const names = new Set(stages.map(({ name }) => name));
  const files = new Set(edges.map(({ from }) => from).filter((from) => !names.has(from)));
  const nodes = [...files, ...names].map((name) => ({ name, type: names.has(name) ? "stage" : "file" }) as const);
  return { nodes, edges };
}

export function toMermaid({ nodes, edges }: Diagram): string {
  const ids = new Map(nodes.map(({ name }, i) => [name, `n${i}`]));
  const label = (name: string): string => `"${name.replace(/["#<>&`]/g, (mark) => `#${mark.charCodeAt(0)};`)}"`;
  return [
    "flowchart LR",
    ...nodes.map(
      ({ name, type }) => `  ${ids.get(name)}${type === "file" ? `[/${label(name)}/]` : `(${label(name)})`}`,
    ),
    ...edges.map(({ from, to }) => `  ${ids.get(from)} --> ${ids.get(to)}`),
  ].join("\n");
}

export function toDot({ nodes, edges }: Diagram): string {
  const quoted = JSON.stringify;
  return [
    "digraph study {",
    '  rankdir=LR; node [fontname="Helvetica", fontsize=11, shape=box, style=rounded]; edge [color=gray40];',
    ...nodes.map(({ name, type }) => `  ${quoted(name)}${type === "file" ? " [shape=note, style=solid]" : ""};`),
    ...edges.map(({ from, to }) => `  ${quoted(from)} -> ${quoted(to)};`),
    "}",
  ].join("\n");
}
