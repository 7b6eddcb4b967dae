// What a report is told of the last release. Every run asks, so this reads manifests alone, and loads no schema.
import { join } from "node:path";
import { decode, joinPath } from "../engine/encoding.ts";
import { manifest as install } from "../engine/install.ts";
import { namesIn, readIfReadable } from "../engine/store/files.ts";
import type { ResultRecord } from "../engine/store/store.ts";
import type { PlannedStage } from "../engine/study/load.ts";
import { rawPath } from "../engine/study/raw-data.ts";
import type { Supplier } from "../engine/study/suppliers.ts";
import type { TrackedCode } from "../engine/study/tracked-code.ts";
import { headlinesIn, pairHeadlines } from "./headlines.ts";
import { RELEASES } from "./log.ts";
import type { Manifest, StageSummary } from "./manifest.ts";
import { asWritten, isIntact } from "./seal.ts";
import { codeChanges, isCode, settingChanges, settingInWords } from "./setting-changes.ts";
import { codeSummary } from "./summaries.ts";

function lastRelease(root: string): Manifest | undefined {
  const manifests = namesIn(join(root, RELEASES)).flatMap((name): Manifest[] => {
    const bytes = name.startsWith(".") ? undefined : readIfReadable(join(root, RELEASES, name, "manifest.json"));
    const text = bytes ? asWritten(bytes) : "";
    return isIntact(text) ? [JSON.parse(text)] : [];
  });
  return manifests
    .filter(({ format }) => format === 1)
    .sort((a, b) => (a.time < b.time ? -1 : 1))
    .at(-1);
}

/** What the release's own report was told. */
export const asReleased =
  ({ since }: Manifest): Supplier =>
  ({ name }) =>
    decode(JSON.stringify(since[name] ?? null), { blob: () => new Uint8Array(), code: () => null });

function causesIn(stage: PlannedStage, result: ResultRecord, was: StageSummary, upgraded: boolean): string[] {
  const files = stage.inputs.flatMap((input) => ("file" in input ? rawPath(input.file) : []));
  const digests = (inputs: { digest: string }[]): string => String(inputs.map(({ digest }) => digest));
  const bytesDiffer =
    digests(Object.values(was.inputs).filter(({ raw }) => raw)) !==
    digests(Object.values(result.fingerprint.inputs).filter(({ file }) => file));
  const size =
    was.summary && result.summary && was.summary !== result.summary
      ? `: ${was.summary} then, ${result.summary} now`
      : "";
  const edited = (before: StageSummary["code"], code: TrackedCode): string[] =>
    codeChanges(before, codeSummary(code)).map((file) => `The code in ${file} changed.`);
  const settings = settingChanges(was.settings, JSON.parse(stage.settings.text)).flatMap((change) => {
    const path = joinPath(change.path);
    if (isCode(change.before) && isCode(change.after))
      return edited(was.settingsCode[path]!, stage.settingsCode[path]!);
    // A new version brings new defaults.
    if (upgraded && change.before === undefined) return [];
    const { name, detail } = settingInWords(change, [stage.name]);
    return [`The ${name} changed ${detail}.`];
  });
  return [
    ...(bytesDiffer && was.value !== result.value.digest ? [`The data in ${files.join(" and ")} changed${size}.`] : []),
    ...settings,
    ...edited(was.code, stage.code),
    ...(was.seed === stage.seed ? [] : ["The seed changed."]),
  ];
}

/** While nothing has changed, it is what the release itself was told, so that making a release makes nothing stale. */
export const since: Supplier = (last, results, store, rawData) => {
  const release = lastRelease(rawData.root);
  if (!release) return null;
  const ancestors = new Set([last]);
  for (const stage of ancestors) for (const input of stage.inputs) if ("from" in input) ancestors.add(input.from);
  const behind = [...ancestors]
    .slice(1)
    .reverse()
    .filter((stage) => results.has(stage));
  const upgraded = release.versions.demersus !== install.version;

  const changes = behind.flatMap((stage) => {
    const was = release.stages.find(({ name }) => name === stage.name);
    return was ? causesIn(stage, results.get(stage)!, was, upgraded) : [`The stage ${stage.name} was added.`];
  });
  if (upgraded) changes.unshift(`demersus changed from version ${release.versions.demersus} to ${install.version}.`);
  const then = release.headlines.filter(({ stage }) => behind.some(({ name }) => name === stage));
  const now = headlinesIn(
    behind.map((stage) => results.get(stage)!),
    store,
  );
  const headlines = pairHeadlines(then, now).map(({ headline: { quantity, label, mcse }, before, after }) => ({
    quantity,
    label,
    before: before?.estimate ?? Number.NaN,
    after: after?.estimate ?? Number.NaN,
    mcse: mcse ?? Number.NaN,
  }));
  if (changes.length === 0 && headlines.every(({ before, after }) => Object.is(before, after)))
    return asReleased(release)(last, results, store, rawData);
  return { release: release.name, date: release.time.slice(0, 10), changes: [...new Set(changes)], headlines };
};
