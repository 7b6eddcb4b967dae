import { parse } from "csv-parse/sync";
import type { Digest } from "../engine/digest.ts";
import { InputError, messageOf } from "../engine/errors.ts";
import type { Study } from "../engine/study/load.ts";
import { checkLog } from "./check-log.ts";
import { freeze, type Standing, standingOf } from "./freeze.ts";
import { HEADLINES, type Headline, isFalse } from "./headlines.ts";
import type { Host } from "./host.ts";
import { LOG_PATH, occasionNow } from "./log.ts";
import type { Manifest } from "./manifest.ts";
import { computeHeadlines, headlineStages, quickTargets, withoutPosteriors } from "./mode-only.ts";
import { checkNewName, writeRelease } from "./release.ts";
import { listed } from "./wording.ts";

/** An import by an absolute path, a link or an alias could leave the copy with other code, or with none. */
async function checkCopy(root: string, study: Study, host: Host): Promise<void> {
  const identity = ({ stages, code }: Study): string =>
    JSON.stringify([[...code.sources().keys()], stages.map((it) => [it.name, it.seed, it.code.id, it.settings.text])]);
  const copy = await host.open({ root, store: study.folder.store, copies: false }).catch(messageOf);
  if (typeof copy !== "string" && identity(copy) === identity(study)) return;
  throw new InputError(
    `Nothing was released: a copy of the config ${typeof copy === "string" ? `does not load (${copy})` : "has other code or settings"}. ` +
      "Import your own modules by relative paths, and let no setting depend on the clock or on a file that is not imported.",
  );
}

/** A table of many trials, such as the jitter's, may hold some that failed. A fit that failed marks every row. */
function isMarkedUnconverged(table: Buffer): boolean {
  const header = table.subarray(0, table.indexOf("\n")).toString();
  if (!/(^|,)"?converged"?(,|\r?$)/.test(header) || !/false/i.test(table.toString("latin1"))) return false;
  const lenient = { bom: true, relaxColumnCount: true, relaxQuotes: true, skipRecordsWithError: true };
  const rows = parse<{ converged?: string }>(table, { columns: true, ...lenient });
  return rows.length > 0 && rows.every(({ converged }) => isFalse(converged));
}

function unconvergedStages({ stages, store }: Standing, headlines: readonly Headline[]): string[] {
  const marked = ([file, digest]: [string, string]): boolean =>
    file !== HEADLINES && file.endsWith(".csv") && isMarkedUnconverged(store.get(digest as Digest));
  return stages
    .filter(
      ({ name, files }) =>
        headlines.some((it) => it.stage === name && !it.converged) || Object.entries(files).some(marked),
    )
    .map(({ name }) => name);
}

export async function makeRelease(
  name: string,
  note: string | undefined,
  host: Host,
): Promise<{ manifest: Manifest; unconverged: string[] }> {
  const study = await host.open({ copies: false });
  const { root } = study.folder;
  checkNewName(root, name);
  const standing = standingOf(study);
  if (standing.stale.length > 0) {
    const why = standing.stale.map(({ name, reasons }) => `${name} (${reasons[0]})`);
    throw new InputError(
      `Nothing was released, because these results are stale: ${listed(why, 3)}. Type "demersus run" first.`,
    );
  }
  const { files, ...frozen } = freeze(study, standing, host.warn);
  const quick = { ...study, stages: withoutPosteriors(study.stages) };
  const targets = quickTargets(study.stages, headlineStages(frozen.stages), frozen.headlines);
  const { headlines: modeHeadlines } = await computeHeadlines(quick, targets, host);
  const content = { name, note, ...occasionNow(root, study.code.version), modeHeadlines, ...frozen };
  const manifest = await writeRelease(root, content, files, (folder) => checkCopy(folder, study, host));

  const unconverged = unconvergedStages(standing, frozen.headlines);
  if (unconverged.length > 0) {
    const among = frozen.headlines.some((it) => !it.converged) ? "Headline numbers are among them. " : "";
    host.warn(
      `Results of ${listed(unconverged, 6)} come from a fit that did not converge. ${among}` +
        "They are released, and marked so. Do not advise on them.",
    );
  }
  const simulated = frozen.stages.filter(({ origin }) => origin === "simulated").length;
  if (simulated > 0) host.warn(`${simulated} of its results rest on simulated input, and are marked so.`);
  if (checkLog(root).faults.some(({ path }) => path === LOG_PATH))
    host.warn(`${LOG_PATH} had been altered, and is pinned as it is. "demersus log" says where.`);
  return { manifest, unconverged };
}
