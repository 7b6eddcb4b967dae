// A release is a folder that holds all that it needs: the study's files, its results and the log so far.
import { readdirSync, renameSync, rmSync } from "node:fs";
import { join, posix } from "node:path";
import { type Digest, digestOf } from "../engine/digest.ts";
import { InputError, suggestion, writeFailure } from "../engine/errors.ts";
import { exists, namesIn, readIfReadable, writeAtomically } from "../engine/store/files.ts";
import {
  appendRecord,
  type Fault,
  LOG_FILE,
  linesOf,
  logBytes,
  parseLog,
  RELEASES,
  releasesIn,
  withReleases,
} from "./log.ts";
import { type Manifest, manifestText, parseManifest } from "./manifest.ts";
import { CRATE_FILE, MANIFEST_FILE, SUMS_FILE } from "./names.ts";
import { noteMadeHere } from "./pins.ts";

/** The files of a release, in a folder or in an archive. */
export interface Holder {
  /** What messages put before a file's path. */
  place: string;
  paths: string[];
  read(path: string): Uint8Array | undefined;
}

export interface Release extends Holder {
  manifest: Manifest;
}

export const resultPath = ({ root }: Pick<Manifest, "root">, stage: string, file: string): string =>
  posix.join(root, "artifacts", stage, file);
export const valuePath = (stage: string): string => `values/${stage}.json`;

export function releaseNames(root: string): string[] {
  const folder = join(root, RELEASES);
  return namesIn(folder)
    .filter((name) => !name.startsWith(".") && exists(join(folder, name, MANIFEST_FILE)))
    .sort();
}

export function releaseFolder(root: string, name: string): Holder {
  const known = releaseNames(root);
  if (!known.includes(name)) {
    const advice = known.length > 0 ? ` It has ${known.join(", ")}.` : ' "demersus release NAME" makes one.';
    throw new InputError(`The study has no release "${name}".${suggestion(name, known) || advice}`);
  }
  return folderHolder(join(root, RELEASES, name), `${RELEASES}/${name}/`);
}

export function folderHolder(folder: string, place: string): Holder {
  const below = (path: string): string[] =>
    readdirSync(join(folder, path), { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? below(posix.join(path, entry.name)) : posix.join(path, entry.name),
    );
  return {
    place,
    get paths() {
      return below("");
    },
    read: (path) => readIfReadable(join(folder, path)),
  };
}

const CLUTTER = /(^|\/)(\.(?!\.\/)|Thumbs\.db$|desktop\.ini$)/;
const ALTERED = "It has been altered: it does not match its checksum.";

export function manifestOf({ place, read }: Pick<Holder, "place" | "read">): Manifest | Fault {
  const path = place + MANIFEST_FILE;
  const bytes = read(MANIFEST_FILE);
  const manifest = bytes && parseManifest(bytes, path);
  return typeof manifest === "object" ? manifest : { path, message: bytes ? ALTERED : "It is missing." };
}

/** `besides` are the files that its holder adds. Hidden files are let be, since file browsers leave them about. A withheld file may be absent. */
export function fileFaults({ manifest, place, paths, read }: Release, besides: readonly string[] = []): Fault[] {
  const listed = new Set([MANIFEST_FILE, ...besides, ...Object.keys(manifest.files)]);
  const withheld = new Set(manifest.withheld);
  const strays = paths.filter((path) => !listed.has(path) && !CLUTTER.test(path));
  return [
    ...Object.entries(manifest.files).flatMap(([path, digest]) => {
      const bytes = read(path);
      if (bytes ? digestOf(bytes) === digest : withheld.has(path)) return [];
      return [{ path: place + path, message: bytes ? ALTERED : "It is missing, or cannot be read." }];
    }),
    ...strays.map((path) => ({ path: place + path, message: "It was added: the manifest does not list it." })),
  ];
}

export const describeFault = ({ path, line, message }: Fault): string =>
  `${path}${line ? `, line ${line}` : ""}: ${message}`;

export function refuseManifestAlone({ paths, place }: Holder, name: string): void {
  if (paths.some((path) => path !== MANIFEST_FILE && !CLUTTER.test(path))) return;
  throw new InputError(
    `Only the manifest of release ${name} is here, as git keeps it. Unpack its export into ${place}.`,
  );
}

/** The release, whole and unaltered. */
export function openRelease(root: string, name: string): Release {
  const holder = releaseFolder(root, name);
  const manifest = manifestOf(holder);
  if ("stages" in manifest) refuseManifestAlone(holder, name);
  const [fault] = "stages" in manifest ? fileFaults({ ...holder, manifest }, EXPORT_FILES) : [manifest];
  if (fault === undefined) return { ...holder, manifest: manifest as Manifest };
  throw new InputError(
    `${describeFault(fault)} Restore the release; "demersus verify ${name} --hashes-only" lists all its faults.`,
  );
}

/** What an export adds, and so what an export that was unpacked in place of a release has too. */
export const EXPORT_FILES = [CRATE_FILE, SUMS_FILE];

export function checkNewName(root: string, name: string): void {
  if (!/^[a-z0-9]([\w.-]{0,78}[a-z0-9])?$/i.test(name) || /^(now|log\.jsonl|con|nul|aux|prn)$|\.zip$/i.test(name)) {
    throw new InputError(`"${name}" cannot name a release. Use letters, digits, dots and hyphens, as in 2026-final.`);
  }
  const logged = releasesIn(parseLog(logBytes(root)).records);
  const taken = [...namesIn(join(root, RELEASES)), ...logged].find((it) => it.toLowerCase() === name.toLowerCase());
  if (taken)
    throw new InputError(`The name ${taken} has been used for a release, which is never overwritten. Choose another.`);
}

export function writeFiles(folder: string, files: Iterable<[path: string, content: string | Uint8Array]>): void {
  for (const [path, content] of files) writeAtomically(join(folder, path), content, folder);
}

/** The release appears whole or not at all. `check` may refuse it once its files are in a draft folder. */
export function writeRelease(
  root: string,
  content: Omit<Manifest, "format" | "log" | "files">,
  given: ReadonlyMap<string, Uint8Array>,
  check: (folder: string) => Promise<void>,
): Promise<Manifest> {
  return withReleases(root, async () => {
    const { name, note, time, who, versions, git } = content;
    checkNewName(root, name);
    const log = logBytes(root);
    const files = [...given, [LOG_FILE, log] as const].sort(([a], [b]) => (a < b ? -1 : 1));
    const manifest: Manifest = {
      format: content.withheld ? 2 : 1,
      ...content,
      log: { records: linesOf(log).length, sha256: digestOf(log) },
      files: Object.fromEntries(files.map(([path, bytes]): [string, Digest] => [path, digestOf(bytes)])),
    };
    const text = manifestText(manifest);
    const [draft, folder] = [join(root, RELEASES, ".draft"), join(root, RELEASES, name)];
    try {
      rmSync(draft, { recursive: true, force: true });
      writeFiles(draft, [...files, [MANIFEST_FILE, text]] as [string, string | Uint8Array][]);
      await check(join(draft, content.root));
      renameSync(draft, folder);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
    try {
      appendRecord(root, { time, who, versions, git, type: "release", name, manifest: digestOf(text), note });
    } catch (error) {
      rmSync(folder, { recursive: true, force: true });
      throw writeFailure(folder, error);
    }
    noteMadeHere(root);
    return manifest;
  });
}
