// A release computed again in a scratch folder with an empty store, and compared stage by stage.
import { existsSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { openStudy } from "../cli/open-study.ts";
import { type RunStudyOptions, runStudy } from "../cli/run-study.ts";
import { type ResultRecord, Store } from "../engine/store/store.ts";
import type { PlannedStage } from "../engine/study/load.ts";
import { compareFiles, type Difference } from "./compare.ts";
import type { StageSummary } from "./manifest.ts";
import { type Release, resultPath, valuePath, writeFiles } from "./release.ts";
import { asReleased } from "./since.ts";
import { sketchOf } from "./sketch.ts";

export interface StageVerdict {
  name: string;
  outcome: "identical" | "equal" | "differs" | "failed" | "skipped";
  /** The largest. */
  difference?: Difference & { file: string };
  /** Why it failed. */
  error?: string;
  /** Calls in its own code that could give another answer each time. */
  impure: string[];
}

function impureCalls({ code, settingsCode }: PlannedStage): string[] {
  const texts = [code, ...Object.values(settingsCode)].flatMap(({ source }) => ("text" in source ? source.text : []));
  const calls =
    /\b(Math\.random|Date\.now|performance\.now|randomUUID|randomBytes|getRandomValues)\b|\bnew Date(?=\(\)|[^(\w])/g;
  return [...new Set(texts.flatMap((text) => text.match(calls) ?? []))];
}

function judge(
  stage: StageSummary,
  result: ResultRecord,
  { release, store, tolerance }: { release: Release; store: Store; tolerance: number },
): Pick<StageVerdict, "outcome" | "difference"> {
  const { name, files, value, code } = stage;
  const changed = Object.keys(files).filter((file) => files[file] !== result.files[file]);
  const added = Object.keys(result.files).filter((file) => !(file in files));
  if (changed.length + added.length === 0 && value === result.value.digest) return { outcome: "identical" };

  const lacking = (
    file: string,
    released: string,
    recomputed: string,
  ): ReturnType<typeof compareFiles> & { file: string } => ({
    file,
    wholeNumbersDiffer: false,
    largest: { at: "the file", released, recomputed, relative: Infinity },
  });
  const found = changed.map((file) => {
    const digest = result.files[file];
    if (digest === undefined) return lacking(file, "present", "absent");
    return { file, ...compareFiles(file, release.read(resultPath(release.manifest, name, file))!, store.get(digest)) };
  });
  // A later version may add files, and shape what stages pass to each other as it likes.
  if (code.builtIn === undefined || code.bundle === result.fingerprint.code.bundle) {
    const sketch = Buffer.from(sketchOf(result.value.digest, store));
    found.push(...added.map((file) => lacking(file, "absent", "present")), {
      file: "its value",
      ...compareFiles(valuePath(name), release.read(valuePath(name))!, sketch),
    });
  }
  const [difference] = found
    .flatMap(({ file, largest }) => (largest ? [{ file, ...largest }] : []))
    .sort((a, b) => Number(b.relative > a.relative) - Number(a.relative > b.relative));
  const equal = tolerance > 0 && (difference?.relative ?? 0) <= tolerance && !found.some((it) => it.wholeNumbersDiffer);
  return { outcome: equal ? "equal" : "differs", difference };
}

/** Packages are no part of a release, so its config is lent those that are installed at or above `near`. */
function lendPackages(scratch: string, near: string): void {
  if (existsSync(join(near, "node_modules")))
    symlinkSync(join(near, "node_modules"), join(scratch, "node_modules"), "junction");
  else if (near !== dirname(near)) lendPackages(scratch, dirname(near));
}

export async function recompute(
  release: Release,
  near: string,
  options: RunStudyOptions & { tolerance: number },
): Promise<StageVerdict[]> {
  const { manifest } = release;
  const scratch = mkdtempSync(join(tmpdir(), "demersus-verify-"));
  try {
    const results = `${posix.join(manifest.root, "artifacts")}/`;
    const folder = join(scratch, "release");
    writeFiles(
      folder,
      Object.keys(manifest.files).flatMap((path) =>
        path.startsWith(results) ? [] : [[path, release.read(path)!] as const],
      ),
    );
    lendPackages(scratch, near);
    const store = new Store(join(scratch, "store"));
    const study = await openStudy(
      { study: join(folder, manifest.root) },
      { store: store.root, copies: false, suppliers: { since: asReleased(manifest) } },
    );
    const reports = await runStudy(
      study,
      manifest.stages.map(({ name }) => name),
      { jobs: options.jobs, quiet: true },
    );

    return manifest.stages.map((stage): StageVerdict => {
      const { name } = stage;
      const report = reports.find((it) => it.name === name)!;
      const impure = impureCalls(study.stages.find((it) => it.name === name)!);
      if (!("key" in report))
        return { name, outcome: report.outcome, error: "error" in report ? report.error : undefined, impure };
      // A clock's reading changes by a tiny share of itself, which a tolerance would excuse.
      const tolerance = impure.length > 0 ? 0 : options.tolerance;
      return { name, ...judge(stage, store.peek(report.key) as ResultRecord, { release, store, tolerance }), impure };
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
