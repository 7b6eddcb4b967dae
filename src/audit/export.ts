import { statSync } from "node:fs";
import { dirname, posix, resolve } from "node:path";
import { digestOf } from "../engine/digest.ts";
import { InputError } from "../engine/errors.ts";
import { exists, ifReadable, readIfPresent, writeAtomically } from "../engine/store/files.ts";
import { zipOf } from "./archive.ts";
import { crateOf } from "./crate.ts";
import type { Host } from "./host.ts";
import type { RawFileSummary } from "./manifest.ts";
import { CRATE_FILE, MANIFEST_FILE } from "./names.ts";
import { openRelease } from "./release.ts";
import { asWritten } from "./seal.ts";
import { withheldRawFiles } from "./withheld.ts";

export interface Exported {
  name: string;
  file: string;
  bytes: number;
  sha256: string;
  /** The raw files that were left out. */
  withheld: Pick<RawFileSummary, "path" | "sha256" | "address">[];
  /** The results that were left out because they repeat those files. */
  withheldCopies: string[];
}

export function exportRelease(name: string, file: string, host: Host): Exported {
  const release = openRelease(host.folder().root, name);
  const { manifest } = release;
  const path = resolve(file);
  if (!/\.zip$/i.test(file)) throw new InputError(`${file} does not end in .zip. Name a zip file.`);
  if (!ifReadable(() => statSync(dirname(path)))?.isDirectory())
    throw new InputError(`There is no folder ${dirname(file)}. Make it first.`);

  const shared = Object.keys(manifest.files).filter((it) => !manifest.withheld?.includes(it));
  const files = new Map(shared.map((it) => [it, release.read(it)!]));
  files.set(MANIFEST_FILE, Buffer.from(asWritten(release.read(MANIFEST_FILE)!)));
  files.set(CRATE_FILE, Buffer.from(crateOf({ manifest, read: (it) => files.get(it) })));
  const zip = zipOf(files);
  if (exists(path) && !readIfPresent(path)?.equals(zip))
    throw new InputError(`${file} is there already, and differs. Move it, or name another file.`);
  writeAtomically(path, zip, dirname(path));

  if (!manifest.licence)
    host.warn(
      'The release has no licence, and the crate says so. "licenses" in datapackage.json gives one to later releases.',
    );
  const withheld = withheldRawFiles(manifest).map(({ path, sha256, address }) => ({ path, sha256, address }));
  const raw = withheld.map((it) => posix.join(manifest.root, it.path));
  const withheldCopies = (manifest.withheld ?? []).filter((it) => !raw.includes(it));
  return { name, file: path, bytes: zip.length, sha256: digestOf(zip), withheld, withheldCopies };
}
