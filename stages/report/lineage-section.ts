// The report's last appendix, which the report writes for itself.
import type { Outline } from "../../src/engine/stage.ts";
import { type Block, figure, headed, type Section } from "../../src/report/blocks.ts";
import { CAUTION, GUIDE, INK } from "../../src/report/theme.ts";
import { lineageOf, type OutlinedStage, stagesUpTo } from "./lineage.ts";

const fileRead = ({ inputs }: OutlinedStage): OutlinedStage["inputs"][number] | undefined =>
  inputs.length === 1 && inputs[0]!.file ? inputs[0] : undefined;

/** A reader goes by the name of its file. Long names are broken, since the graph's width sets the size of its type. */
function labelOf(stage: OutlinedStage): string {
  const file = fileRead(stage);
  const name = file ? file.from.replace(/^raw-data\//, "") + (file.absent ? " (absent)" : "") : stage.name;
  return name.replace(/.{8,20}[-/_ ](?=.{5})/g, (part) => (name.length > 20 ? `${part}\n` : part));
}

function graphFigure(outline: Outline, ends: readonly string[], failed: ReadonlySet<string>, ofAll: boolean): Block[] {
  const needed = new Set(ends.flatMap((end) => stagesUpTo(end, outline)));
  const stages = outline.filter((stage) => needed.has(stage));
  const upTo = new Map(stages.map(({ name }) => [name, stagesUpTo(name, outline).map((it) => it.name)]));
  const rows = stages.flatMap(({ name, inputs }) =>
    [...new Set(inputs.map(({ from }) => from))].map((from) => ({ from, to: name })),
  );
  const impliedByOthers = (edge: (typeof rows)[number]): boolean =>
    rows.some(({ from, to }) => to === edge.to && from !== edge.from && upTo.get(from)?.includes(edge.from));
  const readers = new Set(stages.filter(fileRead).map(({ name }) => name));
  const quoted = JSON.stringify;
  const nodes = stages.map((stage) => {
    const lacking = upTo.get(stage.name)!.some((name) => failed.has(name));
    const label = labelOf(stage) + (failed.has(stage.name) ? "\nFAILED" : "");
    const style = [readers.has(stage.name) ? "filled" : "rounded", lacking ? "dashed" : "solid"].join();
    return `${quoted(stage.name)} [label=${quoted(label)}, style="${style}", fontcolor="${lacking ? CAUTION : INK}"]`;
  });
  const dot = [
    "digraph { rankdir=LR; nodesep=0.1; ranksep=0.2; pad=0.08",
    `node [fontname=Helvetica, fontsize=11, shape=box, height=0.24, width=0, margin="0.09,0.03", fillcolor="#e8e8e8", color="${GUIDE}"]`,
    `edge [color="${GUIDE}", arrowsize=0.5]`,
    ...nodes,
    ...rows
      .filter((edge) => !readers.has(edge.to) && !impliedByOthers(edge))
      .map(({ from, to }) => `${quoted(from)} -> ${quoted(to)}`),
    "}",
  ].join("\n");
  const dashed = stages.some(({ name }) => failed.has(name));
  return figure({
    id: "pipeline",
    rows,
    spec: { dot },
    caption:
      `The stages behind this report${ofAll ? "" : ", without those that only its appendices need"}. ` +
      "A grey box is a file in raw-data/ with the stage that reads it. An arrow is left " +
      `out where a longer path implies it; the figure's data file lists them all.${dashed ? " Dashed stages have no result." : ""}`,
    alt: "A graph that leads from the raw files, on the left, through each stage of the study.",
    from: [],
  });
}

interface Traced {
  outline: Outline;
  /** The stages whose results the main text is given, and whether that is all that the report is given. */
  graphed: { ends: string[]; ofAll: boolean };
  /** The stages whose results it shows. */
  shown: readonly string[];
  failed: ReadonlySet<string>;
}

export function lineageSection({ outline, graphed, shown, failed }: Traced): Section {
  const lineages = [...new Set(shown)].sort().map((stage) => lineageOf(stage, outline));
  const text = [
    "Every figure links to the stages whose results it draws, and each of those stages is listed here with the raw " +
      "files behind it. In the study's folder, ",
    { code: "demersus trace STAGE" },
    " gives a stage's settings and code, and the checksum of each file. A file is listed even if a later stage leaves out all of its rows.",
  ];
  return {
    title: "Where the numbers came from",
    finding: { text, cautions: [] },
    blocks: [
      ...graphFigure(outline, graphed.ends, failed, graphed.ofAll),
      ...headed("The files behind each result", lineages.length > 0 && { type: "lineages", lineages }),
    ],
  };
}
