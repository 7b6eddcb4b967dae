// A release as one zip. An archive is read in memory: no name in it is ever used as a path on this machine unchecked.
import { type UnzipFileInfo, unzipSync, zipSync } from "fflate";
import { digestOf } from "../engine/digest.ts";
import { InputError } from "../engine/errors.ts";
import { staysInside } from "../engine/study/data-package.ts";
import { type Fault, linesOf } from "./log.ts";
import { MANIFEST_FILE, SUMS_FILE } from "./names.ts";
import type { Holder } from "./release.ts";
import { asWritten } from "./seal.ts";

const MOST_FILES = 100_000;
/** Each costs one more reading of the list of files. */
const MOST_DAMAGED = 10;
/** A zip ends with this record, and then with its comment. */
const END_RECORD = { signature: Buffer.from([0x50, 0x4b, 5, 6]), length: 22 };
const COMMENT_LENGTH = 71;

/** Covers the bytes of the zip that belong to none of its files. */
const commentFor = (zip: Uint8Array): string => `sha256:${digestOf(zip)}`;

const sumLine = (path: string, bytes: Uint8Array | string): string => `${digestOf(bytes)}  ${path}`;

/** The same files always give the same bytes. It adds their checksums, in the form that `sha256sum -c` reads. */
export function zipOf(files: ReadonlyMap<string, Uint8Array>): Buffer {
  const sorted = [...files].sort(([a], [b]) => (a < b ? -1 : 1));
  const sums = Buffer.from(sorted.map(([path, bytes]) => `${sumLine(path, bytes)}\n`).join(""));
  // A zip's dates have no zone, and are written from local time.
  const zip = Buffer.from(
    zipSync(Object.fromEntries([...sorted, [SUMS_FILE, sums]]), { mtime: new Date(2000, 0, 1, 12) }),
  );
  zip.writeUInt16LE(COMMENT_LENGTH, zip.length - 2);
  return Buffer.concat([zip, Buffer.from(commentFor(zip))]);
}

/** An archive that another program has packed again has no such comment. */
export function packingFaults(zip: Buffer, path: string): Fault[] {
  const end = zip.lastIndexOf(END_RECORD.signature) + END_RECORD.length;
  if (zip.length - end !== COMMENT_LENGTH || zip.subarray(end).toString() === commentFor(zip.subarray(0, end)))
    return [];
  return [{ path, message: "The zip has been altered since it was exported, outside the files that it holds." }];
}

export function sumFaults({ place, paths, read }: Holder): Fault[] {
  const sums = read(SUMS_FILE);
  if (sums === undefined) return [{ path: place + SUMS_FILE, message: "It is missing, or cannot be read." }];
  const lines = linesOf(Buffer.from(asWritten(sums)));
  const held = new Set(paths);
  const faults = lines.flatMap((line, i): Fault[] => {
    const path = line.slice(66);
    const bytes = held.has(path) ? read(path) : undefined;
    if (bytes && sumLine(path, path === MANIFEST_FILE ? asWritten(bytes) : bytes) === line) return [];
    const what = held.has(path)
      ? `${path} does not match it, so one of the two has been altered.`
      : "It names no file of the archive.";
    return [{ path: place + SUMS_FILE, line: i + 1, message: what }];
  });
  return faults.length > 0 || lines.length > 0 ? faults : [{ path: place + SUMS_FILE, message: "It is empty." }];
}

/** A file that cannot be unpacked reads as absent. Each is unpacked into the size that the zip states, and no more. */
export function openArchive(zip: Buffer, name: string, mostBytes: number): Holder {
  const entries: UnzipFileInfo[] = [];
  const refuse = (why: string): never => {
    throw new InputError(`${name} is refused, and nothing was unpacked: ${why}`);
  };
  try {
    unzipSync(zip, {
      filter: (entry) => entries.push(entry) > MOST_FILES && refuse(`it has over ${MOST_FILES} files.`),
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    refuse("it is not a zip, or its end is damaged. Get the file again.");
  }
  const paths = new Set<string>();
  let size = 0;
  for (const entry of entries) {
    const path = entry.name.replace(/\/$/, "");
    if (!staysInside(path)) refuse(`the name ${JSON.stringify(entry.name)} could lead outside its folder.`);
    if (paths.has(path)) refuse(`it holds ${path} twice.`);
    if (path === entry.name) paths.add(path);
    size += Math.max(entry.originalSize, entry.size);
    if (size > mostBytes)
      refuse(`with ${path} it unpacks to over ${mostBytes / 1e6} MB. If you expect that, raise --max-size.`);
  }

  const damaged = damagedAmong(zip) ?? refuse(`over ${MOST_DAMAGED} of its files are damaged. Get the file again.`);
  const files = unzipSync(zip, { filter: ({ name }) => !damaged.has(name) });
  const top = topFolder(paths);
  return {
    place: `${name}: ${top}`,
    paths: [...paths].flatMap((path) => (path.startsWith(top) ? path.slice(top.length) : `../${path}`)),
    read: (path) => (Object.hasOwn(files, top + path) ? files[top + path] : undefined),
  };
}

/** Each pass goes on from the file at which the last one failed. Undefined if there are too many. */
function damagedAmong(zip: Buffer): Set<string> | undefined {
  const [tried, damaged] = [new Set<string>(), new Set<string>()];
  for (let pass = 0; pass <= MOST_DAMAGED; pass++) {
    let last = "";
    try {
      unzipSync(zip, {
        filter({ name }) {
          last = name;
          return !tried.has(name) && tried.add(name).size > 0;
        },
      });
      return damaged;
    } catch {
      damaged.add(last);
    }
  }
  return undefined;
}

/** A file browser that zips a release's folder puts every file under that folder's name. */
function topFolder(paths: ReadonlySet<string>): string {
  const manifests = [...paths].filter((path) => /^[^/]+\/[^/]+$/.test(path) && path.endsWith(`/${MANIFEST_FILE}`));
  return paths.has(MANIFEST_FILE) || manifests.length !== 1 ? "" : manifests[0]!.slice(0, -MANIFEST_FILE.length);
}
