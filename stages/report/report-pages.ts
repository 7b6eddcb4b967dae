import { z } from "zod";
import {
  defineBranchingStage,
  list,
  type Outline,
  optional,
  type StageContext,
  supplied,
} from "../../src/engine/stage.ts";
import type { Drawable, FigureFiles } from "../../src/report/figure-files.ts";
import { name } from "../settings.ts";
import type { Contents, Placed } from "./assemble.ts";
import { filesOnly, section } from "./kinds.ts";
import type { SinceRelease } from "./since-release.ts";
import type { WrittenSection } from "./written-section.ts";

export const pageInputs = {
  brief: optional(section),
  sections: list(optional(section)),
  appendices: list(optional(section)),
  outline: supplied<Outline>("outline"),
  since: supplied<SinceRelease>("since"),
};

export const pageSettings = z.strictObject({
  title: name.describe("The title at the head of the report."),
  groups: z
    .array(z.strictObject({ title: name, sections: z.int().min(0) }))
    .optional()
    .describe("The title of each appendix and its number of sections, which report fills in from its appendices."),
});

export function contentsOf(context: StageContext<typeof pageInputs, z.output<typeof pageSettings>>): Contents {
  const { inputs, settings, origin, missing = [] } = context;
  const outline = inputs.outline ?? [];
  const placed = (slot: string, written: WrittenSection | undefined, place?: number): Placed[] => {
    if (!written) return [];
    const wire = outline.at(-1)?.inputs.find((it) => it.slot === slot && it.key === place?.toString());
    const name = wire?.from ?? written.usualName;
    return [{ name, stage: name, section: written }];
  };
  const appended = Array.from(inputs.appendices ?? [], (written, i) => placed("appendices", written, i));
  const grouped = (settings.groups ?? []).map((it) => ({ ...it, sections: appended.splice(0, it.sections).flat() }));
  return {
    title: settings.title,
    brief: placed("brief", inputs.brief)[0],
    sections: (inputs.sections ?? []).flatMap((written, i) => placed("sections", written, i)),
    appendices: [...grouped, ...appended.flat().map((it) => ({ title: it.section.title, sections: [it] }))],
    outline,
    since: inputs.since,
    missing,
    simulated: origin === "simulated",
  };
}

/** The drawing code is loaded only by a task that needs it. */
export async function drawFigure({ item }: { item: Drawable }): Promise<FigureFiles> {
  return (await import("../../src/report/figure-files.ts")).figureFiles(item);
}

/** What `report` comes to when it is given only sections. It holds none of their code, so it knows no topic. */
export const reportPages = defineBranchingStage({
  name: "report",
  about: "Draws the figures of the sections that it is given, and writes them all as one web page.",
  inputs: pageInputs,
  despiteFailures: true,
  settings: pageSettings,
  output: filesOnly,
  split: async (context) => (await import("./page-files.ts")).figureBranches(contentsOf(context)),
  branch: drawFigure,
  gather: async (context) => (await import("./page-files.ts")).reportFiles(contentsOf(context), context.branches),
});
