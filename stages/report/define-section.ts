import type { z } from "zod";
import { defineStage, type Slots, type Stage, type StageContext } from "../../src/engine/stage.ts";
import { type Blocks, type Evidence, flattened, isDrawn, type Text } from "../../src/report/blocks.ts";
import { counted } from "../../src/report/words.ts";
import { section } from "./kinds.ts";
import { marker } from "./marking.ts";
import type { WrittenSection } from "./written-section.ts";

export interface Draft {
  title: string;
  /** What the section found, in a sentence or two. It is marked as a figure is. */
  finding?: Text | (Partial<Evidence> & { text: Text });
  /** A section with no blocks and no finding is left out of the report. */
  blocks: Blocks;
}

export interface SectionDefinition<I extends Slots, S extends z.ZodType> {
  name: string;
  about?: string;
  /** If the stage of an optional input fails, the section is written without it, and the report says so. */
  inputs: I;
  settings?: S;
  /** For inputs whose rows differ in origin or convergence: each block's `cautions` are complete, and none is added. */
  ownMarks?: boolean;
  write(context: StageContext<I, z.output<S>>): Draft | Promise<Draft>;
}

type NoSettings = z.ZodType<Record<string, never>, Record<string, never>>;

/** A stage that turns results into a section of a report. Export it from a module of its own. */
export function defineSection<I extends Slots, S extends z.ZodType = NoSettings>({
  write,
  ownMarks = false,
  ...declaration
}: SectionDefinition<I, S>): Stage<I, z.input<S>, WrittenSection> {
  return defineStage({
    ...declaration,
    output: section,
    despiteFailures: true,
    async run(context) {
      const draft = await write(context);
      if (typeof draft?.title !== "string") throw new Error("A section's write must return { title, blocks }.");
      const marked = marker(declaration.inputs, context as StageContext<Slots, unknown>, ownMarks);
      const blocks = flattened(draft.blocks).map((block) => ("cautions" in block ? marked(block) : block));
      const found =
        typeof draft.finding === "string" || Array.isArray(draft.finding) ? { text: draft.finding } : draft.finding;
      const finding = found?.text.length ? marked({ ...found, cautions: found.cautions ?? [] }) : undefined;
      return {
        value: {
          title: draft.title,
          finding,
          blocks,
          usualName: declaration.name,
          inputs: Object.keys(declaration.inputs),
          missing: context.missing ?? [],
        },
        summary: blocks.length > 0 || finding ? counted(blocks.filter(isDrawn).length, "figure") : "nothing to show",
      };
    },
  });
}
