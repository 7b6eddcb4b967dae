// The two ends of a comparison: a release, and another or the study as it is now.
import { join } from "node:path";
import { type CommonOptions, openStudy, studyFolder } from "../cli/open-study.ts";
import { InputError, messageOf } from "../engine/errors.ts";
import type { Study } from "../engine/study/load.ts";
import { standingOf } from "./freeze.ts";
import { type Headline, headlinesIn } from "./headlines.ts";
import { RELEASES } from "./log.ts";
import type { Manifest, StageSummary } from "./manifest.ts";
import { openRelease } from "./release.ts";

export interface Side {
  name: string;
  /** It shares the study's store, and writes nothing else. */
  study: Study;
  /** Absent for now. */
  manifest?: Manifest;
}

export async function openSide(name: string | undefined, options: CommonOptions): Promise<Side> {
  const { root, store } = studyFolder(options);
  if (name === undefined || name === "now") return { name: "now", study: await openStudy(options, { copies: false }) };
  const { manifest } = openRelease(root, name);
  try {
    return {
      name,
      manifest,
      study: await openStudy({ study: join(root, RELEASES, name, manifest.root) }, { store, copies: false }),
    };
  } catch (error) {
    throw new InputError(`The config of release ${name} does not load. ${messageOf(error)}`);
  }
}

export const versionOf = ({ manifest, study }: Side): string => manifest?.versions.demersus ?? study.code.version;

/** `stale` names the stages that have no result for the inputs as they are. */
export function resultsOf({ manifest, study }: Side): {
  stages: StageSummary[];
  headlines: Headline[];
  stale: string[];
} {
  if (manifest) return { ...manifest, stale: [] };
  const { stages, results, store, stale } = standingOf(study);
  return { stages, headlines: headlinesIn([...results.values()], store), stale: stale.map(({ name }) => name) };
}
