import { describeStage, type StageDescription, stagesAmong } from "../engine/describe.ts";
import { InputError, isBadInput, messageOf, suggestion } from "../engine/errors.ts";
import { CONFIG_NAME } from "../engine/study/folder.ts";
import * as library from "../index.ts";
import { type CommonOptions, openStudy } from "./open-study.ts";
import { definitionOf, settingsOf } from "./stage-code.ts";

export const builtInStages = (): StageDescription[] =>
  stagesAmong(library).map(([call, definition]) => describeStage(call, definition));

/**
 * A stage of the study by its name, or else a built-in one by either of its names. A built-in one is found even if there
 * is no study, or its config has a mistake: that is when a description is most wanted.
 */
export async function findStage(
  name: string,
  options: CommonOptions,
): Promise<{ stage: StageDescription; inStudy?: object }> {
  const builtIn = stagesAmong(library);
  const found = builtIn.find(([call, definition]) => call === name || definition.name === name);
  const study = await Promise.resolve(options)
    .then(openStudy)
    .catch((error: unknown) => {
      if (isBadInput(error) && (found || messageOf(error).startsWith(`There is no ${CONFIG_NAME}`))) return undefined;
      throw error;
    });
  const planned = study?.stages.find((stage) => stage.name === name);
  if (planned) {
    const { source } = planned.code;
    const stage = describeStage("builtIn" in source ? source.builtIn : name, definitionOf(planned));
    return { stage: { ...stage, name }, inStudy: settingsOf(planned) as object };
  }
  if (found) return { stage: describeStage(...found) };
  const known = [
    ...(study?.stages.map((it) => it.name) ?? []),
    ...builtIn.flatMap(([call, it]) => [call, it.name ?? call]),
  ];
  throw new InputError(`There is no stage "${name}".${suggestion(name, known) || ' "demersus describe" lists them.'}`);
}
