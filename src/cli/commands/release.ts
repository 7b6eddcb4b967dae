import { freeze, standingOf } from "../../audit/freeze.ts";
import { LOG_PATH, logBytes, occasionNow, parseLog, RELEASES } from "../../audit/log.ts";
import { MANIFEST_FILE } from "../../audit/manifest.ts";
import { computeHeadlines, headlineStages, withoutPosteriors } from "../../audit/mode-only.ts";
import { checkNewName, writeRelease } from "../../audit/release.ts";
import { counted, notify } from "../../audit/wording.ts";
import { InputError, messageOf } from "../../engine/errors.ts";
import type { Study } from "../../engine/study/load.ts";
import { type CommonOptions, openStudy } from "../open-study.ts";
import { firstFew, printJson, printResult } from "../terminal.ts";

/** An import by an absolute path, a link or an alias could leave the copy with other code, or with none. */
async function checkCopy(folder: string, study: Study): Promise<void> {
  const identity = ({ stages, code }: Study): string =>
    JSON.stringify([[...code.sources().keys()], stages.map((it) => [it.name, it.seed, it.code.id, it.settings.text])]);
  const copy = await openStudy({ study: folder }, { store: study.folder.store, copies: false }).catch(messageOf);
  if (typeof copy !== "string" && identity(copy) === identity(study)) return;
  throw new InputError(
    `Nothing was released: a copy of the config ${typeof copy === "string" ? `does not load (${copy})` : "has other code or settings"}. ` +
      "Import your own modules by relative paths, and let no setting depend on the clock or on a file that is not imported.",
  );
}

export async function release(name: string, options: CommonOptions & { note?: string }): Promise<void> {
  const study = await openStudy(options, { copies: false });
  const { root } = study.folder;
  checkNewName(root, name);
  const standing = standingOf(study);
  if (standing.stale.length > 0) {
    const why = firstFew(standing.stale.map(({ name, reasons }) => `${name} (${reasons[0]})`));
    throw new InputError(`Nothing was released, because these results are stale: ${why}. Type "demersus run" first.`);
  }
  const { files, ...frozen } = freeze(study, standing);
  const atMode = await computeHeadlines(withoutPosteriors(study), headlineStages(frozen.stages), {});
  const content = {
    name,
    note: options.note,
    ...occasionNow(root, study.code.version),
    modeHeadlines: atMode.headlines,
    ...frozen,
  };
  const manifest = await writeRelease(root, content, files, (folder) => checkCopy(folder, study));

  const simulated = frozen.stages.filter(({ origin }) => origin === "simulated").length;
  if (simulated > 0) notify("warning", `${simulated} of its results rest on simulated input, and are marked so.`);
  if (parseLog(logBytes(root)).faults.length > 0)
    notify("warning", `${LOG_PATH} had been altered, and is pinned as it is. "demersus log" says where.`);
  const folder = `${RELEASES}/${name}`;
  const count = Object.keys(manifest.files).length;
  if (options.json)
    printJson({
      name,
      folder,
      time: manifest.time,
      stages: frozen.stages.length,
      files: count,
      headlines: manifest.headlines,
    });
  else {
    printResult(
      `Released ${counted(frozen.stages.length, "stage")} and ${counted(count, "file")} as ${folder}.\n` +
        `Commit ${folder}/${MANIFEST_FILE}. "demersus export ${name} FILE.zip" gives a copy to keep or send.`,
    );
  }
}
