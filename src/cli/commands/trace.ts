import { logBytes, parseLog } from "../../audit/log.ts";
import type { CodeSummary, RawFileSummary, StageSummary } from "../../audit/manifest.ts";
import { describeFault, manifestOf, releaseFolder } from "../../audit/release.ts";
import { valueInWords } from "../../audit/setting-changes.ts";
import { rawFileSummary, stageSummary } from "../../audit/summaries.ts";
import { notify, timeInWords } from "../../audit/wording.ts";
import type { CacheKey } from "../../engine/digest.ts";
import type { Json } from "../../engine/encoding.ts";
import { InputError, suggestion } from "../../engine/errors.ts";
import { keyOf } from "../../engine/fingerprint.ts";
import { Workspace } from "../../engine/lookup.ts";
import { statusOf } from "../../engine/status.ts";
import { RAW_DATA } from "../../engine/study/folder.ts";
import { type Study, selectStages } from "../../engine/study/load.ts";
import { type CommonOptions, openStudy, studyFolder } from "../open-study.ts";
import { firstFew, paint, printable, printJson, printResult, wrapped } from "../terminal.ts";

/** A raw file that has changed since it was used is known only by its hash. */
type TracedFile = Pick<RawFileSummary, "path" | "sha256"> & Partial<RawFileSummary>;

interface Archive {
  /** The result of this stage that has this value or, without one, its latest. */
  stage(name: string, value?: string): StageSummary | undefined;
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
    stage(name, value) {
      const shown = artifacts.shown(name)?.fingerprint;
      const earlier =
        value === undefined
          ? []
          : log.flatMap((it) => (it.type === "run" ? it.stages : [])).filter((it) => it.name === name);
      for (const key of [shown && keyOf(shown), ...earlier.reverse().map((it) => it.key as CacheKey)]) {
        const result = key && store.peek(key);
        if (typeof result !== "object" || result.value.digest !== (value ?? result.value.digest)) continue;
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
    for (const { from, digest, raw } of Object.values(stage.inputs)) {
      if (seen.has(from + digest)) continue;
      seen.add(from + digest);
      const file = raw ? archive.file(from) : undefined;
      const before = raw ? undefined : archive.stage(from, digest);
      if (raw) found.rawFiles.push(file?.sha256 === digest ? file : { path: from, sha256: digest });
      else if (before) visit(before);
      else found.lost.push(from);
    }
    found.stages.unshift(stage);
  };
  visit(last);
  return found;
}

function codeInWords({ bundle, builtIn, sources = {}, packages = {} }: CodeSummary): string {
  const own = Object.keys(sources).filter((name) => !name.startsWith("package "));
  const used = Object.entries(packages).map(([name, version]) => `${name} ${version}`);
  return `${builtIn ? `${builtIn}, built in` : firstFew([...own, ...used], 8)} (${bundle.slice(0, 12)})`;
}

function field(name: string, ...values: (string | undefined)[]): string[] {
  const given = values.filter((value): value is string => Boolean(value));
  return given.flatMap((value, i) => wrapped(value, `  ${(i === 0 ? name : "").padEnd(10)}`));
}

const heading = (name: string, origin?: string): string =>
  printable(name) +
  (origin === "simulated" ? ` ${paint(process.stdout, "yellow", "[simulated]")}` : origin ? ` [${origin}]` : "");

function stageLines({
  name,
  origin,
  summary,
  computed,
  code,
  settingsCode,
  seed,
  settings,
  inputs,
  warnings,
}: StageSummary): string[] {
  return [
    heading(name, origin),
    ...field("result", summary),
    ...field("computed", computed && `${timeInWords(computed.time)} by ${computed.who} (log record ${computed.line})`),
    ...field("from", [...new Set(Object.values(inputs).map(({ from }) => from))].join(", ")),
    ...field(
      "code",
      codeInWords(code),
      ...Object.entries(settingsCode).map(([path, it]) => `${path}: ${codeInWords(it)}`),
    ),
    ...field("seed", seed),
    ...field(
      "settings",
      ...Object.entries(settings as Record<string, Json>).map(
        ([setting, value]) =>
          `${setting}: ${valueInWords(value, Infinity).replace(/(\{|,)"(\w+)":/g, (_, before, key) => `${before === "," ? ", " : "{"}${key}: `)}`,
      ),
    ),
    ...field("warnings", ...warnings),
    "",
  ];
}

function fileLines({ path, origin, sha256, bytes, title, sources = [], credit }: TracedFile): string[] {
  return [
    heading(path, origin),
    ...field("sha256", sha256),
    ...field("size", bytes === undefined ? "unknown: the file has changed since" : `${bytes} bytes`),
    ...field("title", title),
    ...field("source", ...sources),
    ...field("credit", credit),
    "",
  ];
}

export async function trace(given: string, options: CommonOptions & { release?: string }): Promise<void> {
  const name = given.replace(/^(.*[\\/])?artifacts[\\/]/, "").split(/[\\/]/)[0]!;
  let archive: Archive;
  let stale = false;
  if (options.release === undefined) {
    const study = await openStudy(options);
    const { state, key } = statusOf(study, selectStages(study, [name]), new Set()).at(-1)!;
    archive = shownArchive(study);
    stale = (state !== "current" && state !== "restorable") || key !== archive.stage(name)?.key;
  } else archive = releaseArchive(studyFolder(options).root, options.release, name);

  const last = archive.stage(name);
  if (!last) throw new InputError(`Stage ${name} has no result to trace. "demersus run ${name}" makes one.`);
  const found = lineage(last, archive);
  if (options.json) printJson({ stage: name, release: options.release, stale, ...found });
  else printResult([...found.stages.flatMap(stageLines), ...found.rawFiles.flatMap(fileLines)].join("\n").trimEnd());
  if (stale)
    notify("warning", `This is the result under artifacts/, which is stale. "demersus status ${name}" says why.`);
  if (found.lost.length > 0)
    notify("warning", `The store no longer has the results of ${found.lost.join(", ")} that it used.`);
}
