import type { z } from "zod";
import { defineBranchingStage, type Stage, type StageContext, Step, type StepOptions } from "../../src/engine/stage.ts";
import type { Contents } from "./assemble.ts";
import { filesOnly } from "./kinds.ts";
import { contentsOf, drawFigure, pageInputs, pageSettings, reportPages } from "./report-pages.ts";
import { resultInputs, withStandardSections } from "./standard-sections.ts";
import type { WrittenSection } from "./written-section.ts";

const inputs = { ...pageInputs, ...resultInputs };

const contentsIn = (context: StageContext<typeof inputs, z.output<typeof pageSettings>>): Promise<Contents> =>
  withStandardSections(contentsOf(context as never), context as never);

const ofResults = defineBranchingStage({
  name: "report",
  about: "Writes one web page from a list of sections, or from results for which it has sections of its own.",
  inputs,
  despiteFailures: true,
  settings: pageSettings,
  output: filesOnly,
  split: async (context) => (await import("./page-files.ts")).figureBranches(await contentsIn(context)),
  branch: drawFigure,
  gather: async (context) => (await import("./page-files.ts")).reportFiles(await contentsIn(context), context.branches),
});

type Sections = readonly (Step<WrittenSection> | undefined)[];
type Wiring = Omit<Parameters<typeof ofResults>[0], "appendices"> & {
  appendices?: Sections | Record<string, Sections>;
};
type Settings = z.input<typeof pageSettings>;

/**
 * `brief` is the first page, and `sections` follow it in order. `appendices` is a list of sections, or lists of them
 * under their titles.
 */
export const report: ((inputs: Wiring, settings: Settings, options?: StepOptions) => Step<null>) &
  Stage<typeof inputs, Settings, null> = Object.assign(
  (given: Wiring, settings: Settings, options: StepOptions = {}): Step<null> => {
    const stage = Object.keys(given ?? {}).every((name) => name in pageInputs) ? reportPages : report;
    const { appendices } = given ?? {};
    if (!appendices || Object.getPrototypeOf(appendices) !== Object.prototype)
      return new Step(stage, given ?? {}, settings ?? {}, options);
    const lists = Object.entries(appendices as Record<string, Sections>).map(
      ([title, sections]) => [title, [sections].flat().filter((it) => it !== undefined)] as const,
    );
    const groups = lists.map(([title, { length }]) => ({ title, sections: length }));
    return new Step(
      stage,
      { ...given, appendices: lists.flatMap(([, sections]) => sections) },
      { ...settings, groups },
      options,
    );
  },
  { definition: ofResults.definition },
);
