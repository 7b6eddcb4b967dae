// The two ends of a comparison: a release, and another or the study as it is now. A release is known by what it
// recorded. Its config is not run, since that would take on today's packages, defaults and surroundings.
import { posix } from "node:path";
import type { Digest } from "../../engine/digest.ts";
import { manifest as install } from "../../engine/install.ts";
import { Store } from "../../engine/store/store.ts";
import { parseDataPackage, pathsOf } from "../../engine/study/data-package.ts";
import { RAW_DATA } from "../../engine/study/folder.ts";
import { type Study, selectStages } from "../../engine/study/load.ts";
import { DATA_PACKAGE, type RawInput } from "../../engine/study/raw-data.ts";
import { standingOf } from "../freeze.ts";
import { HEADLINES, type Headline, headlinesIn, parseHeadlines, withoutCells } from "../headlines.ts";
import type { Host } from "../host.ts";
import type { StagePlan, StageSummary } from "../manifest.ts";
import { openRelease, type Release, resultPath } from "../release.ts";
import { stagePlan } from "../summaries.ts";
import { withTodaysDefaults } from "./defaults.ts";

/** A file that an export left out has no bytes, unless the study's store happens to hold them. */
export type SideFile = Omit<RawInput, "bytes"> & { bytes: Uint8Array | undefined; size: number };

export interface Side {
  name: string;
  versions: { demersus: string; node: string };
  /** Each stage comes after those that it depends on. */
  plans: StagePlan[];
  /** The stages that it may have without our knowing: version 0.2.0 did not record those that had not run. */
  mayLack: boolean;
  /** The stages that run only on request. A release does not say. */
  onRequest: string[];
  results: StageSummary[];
  headlines: Headline[];
  /** The stages that have no result for the inputs as they are. */
  stale: string[];
  /** By its path from the study's folder. */
  file(path: string): SideFile | undefined;
  /** One of these two is there. */
  release?: Release;
  study?: Study;
}

async function now(host: Host): Promise<Side> {
  const study = await host.open({ copies: false });
  const { stages, results, store, stale } = standingOf(study);
  const wanted = new Set(selectStages(study, []));
  return {
    name: "now",
    study,
    versions: { demersus: study.code.version, node: process.versions.node },
    plans: study.stages.map((stage) => stagePlan(stage, study.rawData)),
    mayLack: false,
    onRequest: study.stages.flatMap((stage) => (wanted.has(stage) ? [] : stage.name)),
    results: stages,
    headlines: headlinesIn([...results.values()], store, host.warn),
    stale: stale.map(({ name }) => name),
    file(path) {
      const file = study.rawData.read(path.slice(RAW_DATA.length + 1));
      return file && { ...file, size: file.bytes.length };
    },
  };
}

function filesOf({ manifest, read }: Release, store: Store): Side["file"] {
  const description = read(posix.join(manifest.root, DATA_PACKAGE));
  const resources = description ? parseDataPackage(description).resources : [];
  const files = new Map<string, SideFile>();
  return (path) => {
    const found = manifest.rawFiles.find((it) => it.path === path);
    if (found && !files.has(path)) {
      const { origin, bytes: size } = found;
      const digest = found.sha256 as Digest;
      const bytes = read(posix.join(manifest.root, path)) ?? (store.has(digest) ? store.get(digest) : undefined);
      const standIn = resources.find((it) => pathsOf(it).includes(path))?.standIn ?? false;
      files.set(path, { path, digest, origin, standIn, described: true, size, bytes });
    }
    return files.get(path);
  };
}

async function released(name: string, host: Host): Promise<Side> {
  const { root, store } = host.folder();
  const release = openRelease(root, name);
  const { manifest, read } = release;
  const plans: StagePlan[] = [...manifest.stages, ...(manifest.unrun ?? [])];
  const library = manifest.versions.demersus === install.version ? undefined : (await host.code()).library;
  return {
    name,
    release,
    versions: manifest.versions,
    plans: library ? plans.map((plan) => withTodaysDefaults(plan, library)) : plans,
    mayLack: manifest.unrun === undefined,
    onRequest: [],
    results: manifest.stages,
    headlines: manifest.stages.flatMap(({ name, origin, files }) => {
      const bytes = HEADLINES in files && read(resultPath(manifest, name, HEADLINES));
      return bytes ? parseHeadlines(bytes, name, origin, host.warn).map(withoutCells) : [];
    }),
    stale: [],
    file: filesOf(release, new Store(store)),
  };
}

export const openSide = (name: string | undefined, host: Host): Promise<Side> =>
  name === undefined || name === "now" ? now(host) : released(name, host);

/** The stages that `side` has and that `other` is known to lack. */
export function stagesOnlyIn(side: Side, other: Side): string[] {
  const lacking = side.plans.map(({ name }) => name).filter((name) => !other.plans.some((it) => it.name === name));
  const unrun = (name: string): boolean =>
    side.onRequest.includes(name) || (side.release !== undefined && !side.results.some((it) => it.name === name));
  return lacking.filter((name) => !(other.mayLack && unrun(name)));
}
