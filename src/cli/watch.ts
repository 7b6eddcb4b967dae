import { setTimeout } from "node:timers/promises";
import { isBadInput, messageOf } from "../engine/errors.ts";
import type { Edit } from "../engine/store/checking.ts";
import type { Study } from "../engine/study/load.ts";
import { type CommonOptions, openStudy, studyFolder } from "./open-study.ts";
import { firstFew, labelled, printError } from "./terminal.ts";

const say = (line: string): void => void process.stderr.write(`${line}\n`);
const WATCHING = "Watching for edits. Ctrl-C stops.";

/** Runs the study, and again after each edit to its code or data, until the process is interrupted. */
export async function watch(
  options: CommonOptions,
  run: (study: Study, first: boolean) => Promise<void>,
): Promise<never> {
  const { root } = studyFolder(options);
  for (let first = true; ; first = false) {
    const study = await loadWhenSound({ study: root });
    try {
      await run(study, first);
    } catch (error) {
      // At the start, this is a mistake in the command. Later it may be a stage's name, halfway through an edit.
      if (first || !isBadInput(error)) throw error;
      printError(messageOf(error));
    }
    say(WATCHING);
    say(
      `\nChanged: ${firstFew((await settledEdits(study)).map(({ path }) => (path === "." ? "the study's folder" : path)))}`,
    );
  }
}

/** What a broken config would have read is unknown, so it is simply tried again. */
async function loadWhenSound(options: CommonOptions): Promise<Study> {
  for (let said = ""; ; await setTimeout(500)) {
    try {
      const study = await openStudy(options);
      // This reads datapackage.json, which may be broken too.
      void study.rawData;
      return study;
    } catch (error) {
      if (!isBadInput(error)) throw error;
      if (messageOf(error) !== said) say(`${labelled("error", messageOf(error))}\n${WATCHING}`);
      said = messageOf(error);
    }
  }
}

/**
 * Compares contents, since dates can mislead and a network file system sends no notice of changes. An edit counts once
 * two looks agree, so that a file is not read half saved.
 */
async function settledEdits(study: Study): Promise<Edit[]> {
  for (let before = "", lastLook = 0; ; ) {
    const since = performance.now();
    const edits = [...study.code.edits(), ...study.rawData.edits()];
    if (edits.length > 0 && JSON.stringify(edits) === before) return edits;
    before = JSON.stringify(edits);
    // However large the data, looking takes about a twentieth of one core. The quicker of two looks is the measure,
    // since one that a busy or sleeping machine held up would leave the watch blind for twenty times as long.
    const look = performance.now() - since;
    await setTimeout(Math.max(200, edits.length > 0 ? 0 : 20 * Math.min(look, lastLook)));
    lastLook = look;
  }
}
