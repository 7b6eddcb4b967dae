// Gathers what a release holds from a study whose results are all up to date.
import { posix } from "node:path";
import { InputError } from "../engine/errors.ts";
import { Workspace } from "../engine/lookup.ts";
import { statusOf } from "../engine/status.ts";
import { caseClashes } from "../engine/store/names.ts";
import type { ResultRecord, Store } from "../engine/store/store.ts";
import { staysInside } from "../engine/study/data-package.ts";
import { type PlannedStage, type Study, selectStages } from "../engine/study/load.ts";
import { DATA_PACKAGE } from "../engine/study/raw-data.ts";
import { headlinesIn } from "./headlines.ts";
import { logBytes, parseLog } from "./log.ts";
import type { Manifest, StageSummary } from "./manifest.ts";
import { resultPath, valuePath } from "./release.ts";
import { sketchOf } from "./sketch.ts";
import { licenceOf, rawFileSummary, stagePlan, stageSummary } from "./summaries.ts";
import { withheldPaths } from "./withheld.ts";

export interface Standing {
  store: Store;
  /** The stages whose stored results stand, those on request included. */
  stages: StageSummary[];
  results: Map<PlannedStage, ResultRecord>;
  /** The stages of a plain run that are not up to date, each with why. */
  stale: { name: string; reasons: string[] }[];
}

export function standingOf(study: Study): Standing {
  const workspace = new Workspace(study);
  const { store } = workspace;
  const log = parseLog(logBytes(study.folder.root)).records;
  const wanted = new Set(selectStages(study, []).map(({ name }) => name));
  const standing: Standing = { store, stages: [], results: new Map(), stale: [] };
  for (const [i, { name, key, reasons }] of statusOf(study, study.stages, new Set()).entries()) {
    const planned = study.stages[i]!;
    const result = key && store.peek(key);
    if (typeof result === "object") {
      standing.stages.push(
        stageSummary(result, workspace.lookUp(planned, standing.results).fingerprint, { planned, log }),
      );
      standing.results.set(planned, result);
    } else if (wanted.has(name)) standing.stale.push({ name, reasons });
  }
  return standing;
}

export function freeze(
  study: Study,
  { store, stages, results }: Standing,
  warn: (message: string) => void,
): { files: Map<string, Uint8Array> } & Pick<
  Manifest,
  "root" | "licence" | "headlines" | "since" | "rawFiles" | "stages" | "unrun" | "withheld"
> {
  const { rawData, code } = study;
  const names = [
    ...new Set(study.stages.flatMap(({ inputs }) => inputs.flatMap((it) => ("file" in it ? it.file : [])))),
  ].sort();
  const own = new Map(code.sources());
  for (const file of names.flatMap((name) => rawData.read(name) ?? [])) own.set(file.path, file.bytes);
  if (rawData.dataPackage) own.set(DATA_PACKAGE, rawData.dataPackage);

  // The config sinks by as many folders as its imports climb.
  const climb = Math.max(...[...own.keys()].map((path) => /^(\.\.\/)*/.exec(path)![0].length / 3));
  const root = Array(climb).fill("study").join("/");
  const files = new Map([...own].map(([path, bytes]) => [posix.join(root, path), bytes]));
  for (const [{ name }, result] of results) {
    for (const [file, digest] of Object.entries(result.files))
      files.set(resultPath({ root }, name, file), store.get(digest));
    files.set(valuePath(name), Buffer.from(sketchOf(result.value.digest, store)));
  }
  const unsafe = [...files.keys()].find((path) => !staysInside(path));
  if (unsafe) throw new InputError(`The name of ${unsafe} is not valid on every system. Rename it, and run again.`);
  for (const [one, other] of caseClashes(files.keys()))
    warn(`${one} and ${other} are the same name on Windows or macOS, so this release cannot be unpacked whole there.`);
  const told = [...results].flatMap(([{ name, supplied }, { fingerprint }]) =>
    Object.keys(supplied)
      .filter((slot) => supplied[slot] === "since")
      .map((slot) => [name, JSON.parse(store.get(fingerprint.inputs[slot]!.digest).toString())]),
  );
  const kept = names.flatMap((name) => rawData.read(name) ?? []).filter((it) => !rawData.sharingOf(it).redistribute);
  const copiers = rawData.description.resources.flatMap((it) => (it.redistribute === false && it.copiedBy) || []);
  const unknown = copiers.find((name) => !study.stages.some((it) => it.name === name));
  if (unknown) warn(`${DATA_PACKAGE} has "${unknown}" under copiedBy, but the study has no such stage. Correct it.`);
  const withheld = withheldPaths(
    { root, stages },
    kept.map(({ path }) => path),
    copiers,
  );
  return {
    withheld: withheld.length > 0 ? withheld : undefined,
    since: Object.fromEntries(told),
    files,
    root,
    licence: licenceOf(rawData),
    headlines: headlinesIn([...results.values()], store, warn),
    rawFiles: names.flatMap((name) => rawFileSummary(rawData, name) ?? []),
    stages,
    unrun: study.stages.filter((stage) => !results.has(stage)).map((stage) => stagePlan(stage, rawData)),
  };
}
