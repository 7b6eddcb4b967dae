// A release computed again in a scratch folder with an empty store, and compared stage by stage.
import { existsSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { InputError, messageOf } from "../../engine/errors.ts";
import { fetchFiles } from "../../engine/fetch/fetch-files.ts";
import { type ResultRecord, Store } from "../../engine/store/store.ts";
import type { PlannedStage, Study } from "../../engine/study/load.ts";
import type { Host } from "../host.ts";
import type { Manifest } from "../manifest.ts";
import { type Release, writeFiles } from "../release.ts";
import { asReleased } from "../since.ts";
import { withheldRawFiles } from "../withheld.ts";
import { listed } from "../wording.ts";
import { type Judgement, judge } from "./judge.ts";
import { type OtherVersion, otherPackages, otherPrograms } from "./versions.ts";

export interface StageVerdict extends Omit<Judgement, "outcome"> {
  name: string;
  outcome: Judgement["outcome"] | "failed" | "skipped";
  /** Why it failed. */
  error?: string;
  /** Calls in its own code that could give another answer each time. */
  impure: string[];
}

export interface RecomputeOptions {
  tolerance: number;
  /** A folder that holds the raw files which an export left out. Without it they are downloaded. */
  from?: string;
}

function impureCalls({ code, settingsCode }: PlannedStage): string[] {
  const texts = [code, ...Object.values(settingsCode)].flatMap(({ source }) => ("text" in source ? source.text : []));
  const calls =
    /\b(Math\.random|Date\.now|performance\.now|randomUUID|randomBytes|getRandomValues)\b|\bnew Date(?=\(\)|[^(\w])/g;
  return [...new Set(texts.flatMap((text) => text.match(calls) ?? []))];
}

/** Packages are no part of a release, so its config is lent those that are installed at or above `near`. */
function lendPackages(scratch: string, near: string): void {
  if (existsSync(join(near, "node_modules")))
    symlinkSync(join(near, "node_modules"), join(scratch, "node_modules"), "junction");
  else if (near !== dirname(near)) lendPackages(scratch, dirname(near));
}

/** Those that the study at `near` already has need no download. */
async function supplyWithheld(
  release: Release,
  root: string,
  near: string,
  from: string | undefined,
  host: Host,
): Promise<void> {
  const { manifest, read } = release;
  const wanted = withheldRawFiles(manifest).filter(({ path }) => !read(posix.join(manifest.root, path)));
  if (wanted.length === 0) return;
  const own = join(near, "raw-data");
  if (existsSync(own)) await fetchFiles(root, wanted, { from: own });
  const absent = wanted.filter(({ path }) => !existsSync(join(root, path)));
  for (const { path, address } of absent)
    if (address && from === undefined) host.note(`Fetching ${path} from ${address}`);
  const failed = (await fetchFiles(root, absent, { from })).filter(({ outcome }) => outcome === "failed");
  if (failed.length === 0) return;
  throw new InputError(
    "Nothing was recomputed. The export leaves out files that may not be redistributed, and these could not be had:\n" +
      `${failed.map(({ path, reason }) => `${path}: ${reason}`).join("\n")}\nName a folder that has them, with --from DIR.`,
  );
}

function cannotLoad({ stages }: Manifest, error: unknown): InputError {
  const used = stages.flatMap(({ code, settingsCode }) => [code, ...Object.values(settingsCode)]);
  const packages = new Set(used.flatMap(({ packages = {} }) => Object.entries(packages).map((it) => it.join(" "))));
  const made =
    packages.size > 0 ? `\nThe release was made with ${listed([...packages])}. Install those that are missing.` : "";
  return new InputError(`The release's config does not load. ${messageOf(error)}${made}`);
}

async function verdictsOn(study: Study, release: Release, tolerance: number, host: Host): Promise<StageVerdict[]> {
  const { manifest } = release;
  const planned = (name: string): PlannedStage | undefined => study.stages.find((it) => it.name === name);
  const reports = await host.run(
    study,
    manifest.stages.flatMap(({ name }) => (planned(name) ? name : [])),
  );
  const store = new Store(study.folder.store);
  const resampled = new Set<string>();
  return manifest.stages.map((stage): StageVerdict => {
    const { name } = stage;
    const report = reports.find((it) => it.name === name);
    if (!report) return { name, outcome: "failed", error: "the config no longer gives this stage", impure: [] };
    const impure = impureCalls(planned(name)!);
    if (!("key" in report))
      return { name, outcome: report.outcome, error: "error" in report ? report.error : undefined, impure };
    const follows = Object.values(stage.inputs).some(({ from }) => resampled.has(from));
    const judgement = judge(stage, store.peek(report.key) as ResultRecord, {
      release,
      store,
      // A clock's reading changes by a tiny share of itself, which a tolerance would excuse.
      tolerance: impure.length > 0 ? 0 : tolerance,
      otherVersion:
        impure.length === 0 && otherPrograms(manifest).length + otherPackages(stage, planned(name)!).length > 0,
      resampled: impure.length === 0 && follows,
    });
    if (judgement.sampled || (follows && judgement.outcome !== "identical")) resampled.add(name);
    return { name, ...judgement, impure };
  });
}

/** `near` is the folder whose packages and raw files may be borrowed. */
export async function recompute(
  release: Release,
  near: string,
  { tolerance, from }: RecomputeOptions,
  host: Host,
): Promise<{ stages: StageVerdict[]; packages: OtherVersion[] }> {
  const { manifest } = release;
  const scratch = mkdtempSync(join(tmpdir(), "demersus-verify-"));
  try {
    const results = `${posix.join(manifest.root, "artifacts")}/`;
    const folder = join(scratch, "release");
    const own = Object.keys(manifest.files).flatMap((path): [string, Uint8Array][] => {
      const bytes = !path.startsWith(results) && release.read(path);
      return bytes ? [[path, bytes]] : [];
    });
    writeFiles(folder, own);
    lendPackages(scratch, near);
    const root = join(folder, manifest.root);
    await supplyWithheld(release, root, near, from, host);
    const study = await host
      .open({ root, store: join(scratch, "store"), copies: false, suppliers: { since: asReleased(manifest) } })
      .catch((error) => Promise.reject(cannotLoad(manifest, error)));
    const packages = manifest.stages.flatMap((was) =>
      study.stages.flatMap((is) => (is.name === was.name ? otherPackages(was, is) : [])),
    );
    return {
      stages: await verdictsOn(study, release, tolerance, host),
      packages: [...new Map(packages.map((it) => [it.name, it])).values()],
    };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
