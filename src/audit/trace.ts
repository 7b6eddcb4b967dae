// A result, followed back to the settings, code, seeds and raw files that it rests on.
import type { CacheKey } from "../engine/digest.ts";
import { InputError, suggestion } from "../engine/errors.ts";
import { keyOf } from "../engine/fingerprint.ts";
import { Workspace } from "../engine/lookup.ts";
import { statusOf } from "../engine/status.ts";
import { RAW_DATA } from "../engine/study/folder.ts";
import { type Study, selectStages } from "../engine/study/load.ts";
import type { Host } from "./host.ts";
import { logBytes, parseLog } from "./log.ts";
import type { RawFileSummary, StageSummary } from "./manifest.ts";
import { describeFault, manifestOf, releaseFolder } from "./release.ts";
import { rawFileSummary, stageSummary } from "./summaries.ts";

/** A raw file that has changed since it was used is known only by its hash. */
export type TracedFile = Pick<RawFileSummary, "path" | "sha256"> & Partial<RawFileSummary>;

interface Archive {
  /** The result of this stage that has this value, or this file, or else its latest. */
  stage(name: string, value?: string, file?: string): StageSummary | undefined;
  file(path: string): RawFileSummary | undefined;
}

function releaseArchive(root: string, release: string, name: string): Archive {
  const manifest = manifestOf(releaseFolder(root, release));
  if (!("stages" in manifest)) throw new InputError(`${describeFault(manifest)} Restore it.`);
  const known = manifest.stages.map((it) => it.name);
  if (!known.includes(name))
    throw new InputError(`Release ${release} has no stage "${name}".${suggestion(name, known)}`);
  return {
    stage: (wanted) => manifest.stages.find((it) => it.name === wanted),
    file: (path) => manifest.rawFiles.find((it) => it.path === path),
  };
}

/** What `artifacts/` shows. An input that has since been computed again is found through the log. */
function shownArchive(study: Study): Archive {
  const { store, artifacts, rawData } = new Workspace(study);
  const log = parseLog(logBytes(study.folder.root)).records;
  return {
    stage(name, value, file) {
      const shown = artifacts.shown(name)?.fingerprint;
      const earlier =
        value === undefined
          ? []
          : log.flatMap((it) => (it.type === "run" ? it.stages : [])).filter((it) => it.name === name);
      for (const key of [shown && keyOf(shown), ...earlier.reverse().map((it) => it.key as CacheKey)]) {
        const result = key && store.peek(key);
        if (typeof result !== "object") continue;
        if (value !== undefined && value !== (file === undefined ? result.value.digest : result.files[file])) continue;
        const fingerprint = shown && keyOf(shown) === key ? shown : result.fingerprint;
        return stageSummary(result, fingerprint, { planned: study.stages.find((it) => it.name === name), log });
      }
      return undefined;
    },
    file: (path) => rawFileSummary(rawData, path.slice(RAW_DATA.length + 1)),
  };
}

/** From the result back to the first stages. `lost` are those whose records are gone. */
function lineage(
  last: StageSummary,
  archive: Archive,
): { stages: StageSummary[]; rawFiles: TracedFile[]; lost: string[] } {
  const found = { stages: [] as StageSummary[], rawFiles: [] as TracedFile[], lost: [] as string[] };
  const seen = new Set<string>();
  const visit = (stage: StageSummary): void => {
    for (const { from, digest, raw, file: resultFile } of Object.values(stage.inputs)) {
      if (seen.has(from + digest)) continue;
      seen.add(from + digest);
      const file = raw ? archive.file(from) : undefined;
      const before = raw ? undefined : archive.stage(from, digest, resultFile);
      if (raw) found.rawFiles.push(file?.sha256 === digest ? file : { path: from, sha256: digest });
      else if (!before) found.lost.push(from);
      else if (!found.stages.some(({ key }) => key === before.key)) visit(before);
    }
    found.stages.unshift(stage);
  };
  visit(last);
  return found;
}

export type Trace = { stage: string; release?: string; stale: boolean } & ReturnType<typeof lineage>;

/** `given` is a stage's name, or the path of one of its files. */
export async function traceResult(given: string, release: string | undefined, host: Host): Promise<Trace> {
  const name = given.replace(/^(.*[\\/])?artifacts[\\/]/, "").split(/[\\/]/)[0]!;
  let archive: Archive;
  let stale = false;
  if (release === undefined) {
    const study = await host.open();
    const { state, key } = statusOf(study, selectStages(study, [name]), new Set()).at(-1)!;
    archive = shownArchive(study);
    stale = (state !== "current" && state !== "restorable") || key !== archive.stage(name)?.key;
  } else archive = releaseArchive(host.folder().root, release, name);

  const last = archive.stage(name);
  if (!last) throw new InputError(`Stage ${name} has no result to trace. "demersus run ${name}" makes one.`);
  const found = lineage(last, archive);
  if (stale) host.warn(`This is the result under artifacts/, which is stale. "demersus status ${name}" says why.`);
  if (found.lost.length > 0) host.warn(`The store no longer has the results of ${found.lost.join(", ")} that it used.`);
  return { stage: name, release, stale, ...found };
}
