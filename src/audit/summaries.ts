// Stages, code and raw files as a manifest describes them, which is also what `trace` shows.
import type { CodeRecord } from "../engine/code/record.ts";
import { type Fingerprint, storableSettings } from "../engine/fingerprint.ts";
import type { ResultRecord } from "../engine/store/store.ts";
import type { PlannedStage } from "../engine/study/load.ts";
import { type RawData, rawPath } from "../engine/study/raw-data.ts";
import type { TrackedCode } from "../engine/study/tracked-code.ts";
import { wireName } from "../engine/study/wiring.ts";
import type { LogRecord } from "./log.ts";
import type { CodeSummary, RawFileSummary, StagePlan, StageSummary } from "./manifest.ts";

/** `record` is that of a stored result, where that may be older than the study's code. */
export function codeSummary(code: TrackedCode | undefined, record: CodeRecord = code!.record): CodeSummary {
  const { bundle, sources, packages } = record;
  return code && "builtIn" in code.source ? { bundle, builtIn: code.source.builtIn } : { bundle, sources, packages };
}

/** A raw file that is absent is no input, as in a fingerprint. */
export function stagePlan(stage: PlannedStage, rawData: RawData): StagePlan {
  const { name, seed, code, settings, settingsCode } = stage;
  const inputs = stage.inputs.flatMap((input): [string, StagePlan["inputs"][string]][] => {
    if ("from" in input) return [[wireName(input), { from: input.from.name, raw: false, file: input.resultFile }]];
    return rawData.read(input.file) ? [[wireName(input), { from: rawPath(input.file), raw: true }]] : [];
  });
  return {
    name,
    seed,
    code: codeSummary(code),
    settings: storableSettings(settings.text),
    settingsCode: Object.fromEntries(Object.entries(settingsCode).map(([path, it]) => [path, codeSummary(it)])),
    inputs: Object.fromEntries(inputs),
  };
}

/** Give the study's own fingerprint: that in a record names the stages and sources of whoever first computed it. */
export function stageSummary(
  { key, origin, value, files, summary, warnings }: ResultRecord,
  { stage: name, seed, code, settings, settingsCode, inputs }: Fingerprint,
  { planned, log }: { planned?: PlannedStage; log: readonly LogRecord[] },
): StageSummary {
  const run = log.findLast(
    (it) => it.type === "run" && it.stages.some((stage) => stage.key === key && stage.outcome === "ran"),
  );
  // An input with no origin is one that the engine supplied.
  const wired = Object.entries(inputs).filter(([, input]) => input.origin !== undefined);
  return {
    name,
    key,
    origin,
    seed,
    code: codeSummary(planned?.code, code),
    settings,
    settingsCode: Object.fromEntries(
      Object.entries(settingsCode).map(([path, record]) => [path, codeSummary(planned?.settingsCode[path], record)]),
    ),
    inputs: Object.fromEntries(
      wired.map(([wire, { from, digest, file, resultFile }]) => [
        wire,
        { from, digest, raw: file !== undefined, file: resultFile?.slice(`artifacts/${from}/`.length) },
      ]),
    ),
    value: value.digest,
    files,
    summary,
    warnings,
    computed: run && { time: run.time, who: run.who, line: run.line },
  };
}

/** A stage's files count as much as its value. */
export function sameResult(a: StageSummary, b: StageSummary): boolean {
  return a.value === b.value && Object.keys({ ...a.files, ...b.files }).every((it) => a.files[it] === b.files[it]);
}

const textOf = (value: unknown): string | undefined => (typeof value === "string" && value ? value : undefined);

/** Frictionless gives a source or a licence as an object with any of these fields. */
function namesIn(list: unknown): string[] {
  const entries: Record<string, unknown>[] = Array.isArray(list) ? list : [];
  return entries.flatMap(
    (it) => textOf(it) ?? ([it?.name ?? it?.title, it?.path].flatMap((part) => textOf(part) ?? []).join(", ") || []),
  );
}

export const licenceOf = (rawData: RawData): string | undefined =>
  namesIn(rawData.description.licenses).join("; ") || undefined;

export function rawFileSummary(rawData: RawData, name: string): RawFileSummary | undefined {
  const file = rawData.read(name);
  if (file === undefined) return undefined;
  const { path, digest, bytes, origin } = file;
  const { address, terms } = rawData.sharingOf(file);
  const { title, credit, sources } = rawData.entryOf(path);
  return {
    path,
    sha256: digest,
    bytes: bytes.length,
    origin,
    title: textOf(title),
    credit: textOf(credit),
    sources: namesIn(sources),
    address,
    terms,
  };
}
