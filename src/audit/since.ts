// What a report is told of the last release. Every run asks, so this reads manifests alone, and loads no schema.
import { join } from "node:path";
import { decode, joinPath } from "../engine/encoding.ts";
import { manifest as install } from "../engine/install.ts";
import { namesIn, readIfReadable } from "../engine/store/files.ts";
import type { ResultRecord } from "../engine/store/store.ts";
import type { PlannedStage } from "../engine/study/load.ts";
import { withAncestors } from "../engine/study/planned.ts";
import type { Supplier } from "../engine/study/suppliers.ts";
import type { TrackedCode } from "../engine/study/tracked-code.ts";
import { codeChanges } from "./code-changes.ts";
import { headlinesIn, pairHeadlines } from "./headlines.ts";
import { RELEASES } from "./log.ts";
import type { CodeSummary, Manifest, StageSummary } from "./manifest.ts";
import { MANIFEST_FILE, RELEASE_FORMATS } from "./names.ts";
import { asWritten, isIntact } from "./seal.ts";
import { isCode, settingChanges, settingInWords } from "./setting-changes.ts";
import { codeSummary, sameResult, stageSummary } from "./summaries.ts";

function lastRelease(root: string): Manifest | undefined {
  const manifests = namesIn(join(root, RELEASES)).flatMap((name): Manifest[] => {
    const bytes = name.startsWith(".") ? undefined : readIfReadable(join(root, RELEASES, name, MANIFEST_FILE));
    const text = bytes ? asWritten(bytes) : "";
    return isIntact(text) ? [JSON.parse(text)] : [];
  });
  return manifests
    .filter(({ format }) => RELEASE_FORMATS.includes(format))
    .sort((a, b) => (a.time < b.time ? -1 : 1))
    .at(-1);
}

/** What the release's own report was told. */
export const asReleased =
  ({ since }: Manifest): Supplier =>
  ({ name }) =>
    decode(JSON.stringify(since[name] ?? null), { blob: () => new Uint8Array(), code: () => null });

function causesIn(stage: PlannedStage, result: ResultRecord, was: StageSummary, upgraded: boolean): string[] {
  const is = stageSummary(result, result.fingerprint, { planned: stage, log: [] });
  const wires = Object.keys({ ...is.inputs, ...was.inputs });
  const files = wires.flatMap((wire) => {
    const [then, now] = [was.inputs[wire], is.inputs[wire]];
    return (now ?? then)!.raw && then?.digest !== now?.digest ? (now ?? then)!.from : [];
  });
  const size =
    was.summary && is.summary && was.summary !== is.summary ? `: ${was.summary} then, ${is.summary} now` : "";
  const edited = (before: CodeSummary, code: TrackedCode): string[] => {
    const { files, packages } = codeChanges(before, codeSummary(code), upgraded);
    return [
      ...files.map((file) => `The code in ${file} changed.`),
      ...packages.map(({ name, detail }) => `The version of ${name} changed ${detail}.`),
    ];
  };
  const settings = settingChanges(was.settings, JSON.parse(stage.settings.text)).flatMap((change) => {
    const path = joinPath(change.path);
    if (isCode(change.before) && isCode(change.after))
      return edited(was.settingsCode[path]!, stage.settingsCode[path]!);
    // A new version brings new defaults.
    if (upgraded && change.before === undefined) return [];
    const { name, detail } = settingInWords(change, [stage.name]);
    return [`The ${name} changed ${detail}.`];
  });
  const sources = stage.inputs.flatMap((input) => ("from" in input ? input.from.name : []));
  const earlier = Object.values(was.inputs).flatMap(({ from, raw }) => (raw ? [] : from));
  const rewired = String(sources.sort()) !== String(earlier.sort());
  const relabelled = was.origin !== is.origin && sources.length === 0;
  return [
    ...(files.length > 0 && !sameResult(was, is) ? [`The data in ${files.join(" and ")} changed${size}.`] : []),
    ...(relabelled ? [`The result of ${stage.name} is now ${is.origin}, not ${was.origin}.`] : []),
    ...settings,
    ...edited(was.code, stage.code),
    ...(rewired ? [`The inputs of ${stage.name} changed.`] : []),
    ...(was.seed === stage.seed ? [] : ["The seed changed."]),
  ];
}

/** While nothing has changed, it is what the release itself was told, so that making a release makes nothing stale. */
export const since: Supplier = (last, results, store, rawData) => {
  const release = lastRelease(rawData.root);
  if (!release) return null;
  const behind = withAncestors([last]).filter((stage) => stage !== last && results.has(stage));
  const upgraded = release.versions.demersus !== install.version;

  const changes = behind.flatMap((stage) => {
    const was = release.stages.find(({ name }) => name === stage.name);
    if (was) return causesIn(stage, results.get(stage)!, was, upgraded);
    // A section of the report is no cause of a number.
    return stage.name.startsWith("section-") ? [] : [`The stage ${stage.name} was added.`];
  });
  if (upgraded) changes.unshift(`demersus changed from version ${release.versions.demersus} to ${install.version}.`);
  const then = release.headlines.filter(({ stage }) => behind.some(({ name }) => name === stage));
  const now = headlinesIn(
    behind.map((stage) => results.get(stage)!),
    store,
  );
  const leadsFirst = [...now.filter((it) => it.lead), ...now.filter((it) => !it.lead)];
  const headlines = pairHeadlines(then, leadsFirst).map(({ headline: { quantity, label, mcse }, before, after }) => ({
    quantity,
    label,
    before: before?.estimate ?? Number.NaN,
    after: after?.estimate ?? Number.NaN,
    mcse: mcse ?? Number.NaN,
    simulated: Boolean(before?.simulated || after?.simulated),
    converged: before?.converged !== false && after?.converged !== false,
  }));
  // They are compared as a manifest holds them, which has no infinity and no negative zero.
  if (changes.length === 0 && headlines.every(({ before, after }) => JSON.stringify(before) === JSON.stringify(after)))
    return asReleased(release)(last, results, store, rawData);
  return { release: release.name, date: release.time.slice(0, 10), changes: [...new Set(changes)], headlines };
};
