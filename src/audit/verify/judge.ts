// One stage's recomputed result, set against the one that was released.
import type { ResultRecord, Store } from "../../engine/store/store.ts";
import { HEADLINES } from "../headlines.ts";
import type { StageSummary } from "../manifest.ts";
import { type Release, resultPath, valuePath } from "../release.ts";
import { sketchOf } from "../sketch.ts";
import { compareFiles, type Difference } from "./compare.ts";
import { compareSampled, MOST_ERRORS } from "./sampled.ts";

export interface Judgement {
  /**
   * - `consistent`: another version drew another sample, which agrees within its Monte Carlo errors.
   * - `uncompared`: it is a page that another version lays out, or follows from such a sample and gives no errors.
   */
  outcome: "identical" | "equal" | "consistent" | "uncompared" | "differs";
  /** The largest. */
  difference?: Difference & { file: string };
  /** How many numbers were held to their Monte Carlo errors, and by how many errors the furthest moved. */
  sampled?: { numbers: number; errors: number };
}

export interface Circumstances {
  release: Release;
  store: Store;
  tolerance: number;
  /** Its code, Node or a package that it uses is not of the version that made the release. */
  otherVersion: boolean;
  /** A stage before it drew another sample. */
  resampled: boolean;
}

type Found = ReturnType<typeof compareFiles> & { file: string };

const lacking = (file: string, released: string, recomputed: string): Found => ({
  file,
  wholeNumbersDiffer: false,
  largest: { at: "the file", released, recomputed, relative: Infinity },
});

/** Undefined if none of its numbers that have a Monte Carlo error has moved. */
function bySampling(tables: readonly [string, Uint8Array, Uint8Array][], tolerance: number): Judgement | undefined {
  const compared = tables.map(([file, was, is]) => ({ file, ...compareSampled(was, is, tolerance) }));
  const unexcused = compared.find(({ file }) => file === HEADLINES)?.unexcused;
  if (unexcused) return { outcome: "differs", difference: { file: HEADLINES, ...unexcused } };
  const [worst] = compared
    .flatMap(({ file, furthest }) => (furthest ? [{ file, ...furthest }] : []))
    .sort((a, b) => Number(b.errors > a.errors) - Number(a.errors > b.errors));
  if (!worst) return undefined;
  const { errors, ...difference } = worst;
  const sampled = { numbers: compared.reduce((sum, { moved }) => sum + moved, 0), errors };
  return { outcome: errors <= MOST_ERRORS ? "consistent" : "differs", difference, sampled };
}

export function judge(stage: StageSummary, result: ResultRecord, circumstances: Circumstances): Judgement {
  const { release, store, tolerance, otherVersion, resampled } = circumstances;
  const { name, files, value, code } = stage;
  const changed = Object.keys(files).filter((file) => files[file] !== result.files[file]);
  const added = Object.keys(result.files).filter((file) => !(file in files));
  if (changed.length + added.length === 0 && value === result.value.digest) return { outcome: "identical" };

  // A later version may add files, reword and redraw, and shape what stages pass to each other as it likes.
  const rewritten = code.builtIn !== undefined && code.bundle !== result.fingerprint.code.bundle;
  if (rewritten && "index.html" in files) return { outcome: "uncompared" };
  const pairs = changed.map((file) => {
    const digest = result.files[file];
    return [file, release.read(resultPath(release.manifest, name, file)), digest && store.get(digest)] as const;
  });
  const found = pairs.map(([file, was, is]): Found => {
    if (!is) return lacking(file, "present", "absent");
    return was
      ? { file, ...compareFiles(file, was, is, { ignoreWording: rewritten }) }
      : lacking(file, "withheld, with one hash", "of another");
  });
  const sketch = release.read(valuePath(name));
  if (!rewritten && value !== result.value.digest) {
    const now = Buffer.from(sketchOf(result.value.digest, store));
    // A withheld value is known only by its hash, which the last bit of a number changes. Its files are then the test.
    if (sketch) found.push({ file: "its value", ...compareFiles(valuePath(name), sketch, now) });
    else if (!otherVersion && !resampled) found.push(lacking("its value", "withheld, with one hash", "of another"));
  }
  if (!rewritten) found.push(...added.map((file) => lacking(file, "absent", "present")));
  const [difference] = found
    .flatMap(({ file, largest }) => (largest ? [{ file, ...largest }] : []))
    .sort((a, b) => Number(b.relative > a.relative) - Number(a.relative > b.relative));
  if (tolerance > 0 && (difference?.relative ?? 0) <= tolerance && !found.some((it) => it.wholeNumbersDiffer))
    return { outcome: "equal", difference };

  if (!(otherVersion || resampled) || pairs.some(([, , is]) => !is)) return { outcome: "differs", difference };
  const tables = pairs.flatMap(([file, was, is]): [string, Uint8Array, Uint8Array][] =>
    was && is && file.endsWith(".csv") ? [[file, was, is]] : [],
  );
  return bySampling(tables, tolerance) ?? { outcome: resampled ? "uncompared" : "differs", difference };
}
