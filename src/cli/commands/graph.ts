import { diagramOf, toDot, toMermaid } from "../../engine/diagram.ts";
import { selectStages } from "../../engine/study/load.ts";
import { type CommonOptions, openStudy } from "../open-study.ts";
import { printJson, printResult } from "../terminal.ts";

export interface GraphOptions extends CommonOptions {
  format: "mermaid" | "dot" | "svg";
}

export async function graph(names: string[], options: GraphOptions): Promise<void> {
  const study = await openStudy(options);
  const diagram = diagramOf(names.length > 0 ? selectStages(study, names) : study.stages);
  if (options.json) printJson(diagram);
  else if (options.format === "mermaid") printResult(toMermaid(diagram));
  else if (options.format === "dot") printResult(toDot(diagram));
  else printResult((await (await import("@viz-js/viz")).instance()).renderString(toDot(diagram), { format: "svg" }));
}
