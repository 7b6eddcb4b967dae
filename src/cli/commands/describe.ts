import { builtInStages, findStage } from "../find-stage.ts";
import type { CommonOptions } from "../open-study.ts";
import { stageLines, stageMarkdown } from "../stage-text.ts";
import { printJson, printResult, wrapped } from "../terminal.ts";

const PREFACE = `# Stages and their settings

This page lists every built-in stage by the name that a config calls it. A config calls a stage with its inputs and
then its settings, as in \`moultTotals({ counts }, { sheddingDays: 12.7 })\`. An input is another stage or the name of a
file. \`demersus describe moult-totals\` prints one entry, with the values that your study gives it, and
\`demersus describe --markdown\` prints this page. In a setting's name, \`[]\` stands for each entry of a list, and \`NAME\`
for a name of your choice.
`;

export async function describe(
  name: string | undefined,
  options: CommonOptions & { markdown?: boolean },
): Promise<void> {
  if (name !== undefined) {
    const { stage, inStudy } = await findStage(name, options);
    if (options.json) return printJson({ ...stage, inStudy });
    return printResult((options.markdown ? stageMarkdown(stage) : stageLines(stage, inStudy)).join("\n"));
  }
  const stages = builtInStages();
  if (options.json) return printJson({ stages });
  if (options.markdown) return printResult([PREFACE, ...stages.flatMap(stageMarkdown)].join("\n").trimEnd());
  printResult(stages.flatMap(({ call, about = "" }) => [call, ...wrapped(about, "    ")]).join("\n"));
}
