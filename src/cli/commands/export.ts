import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { zipOf } from "../../audit/archive.ts";
import { crateOf } from "../../audit/crate.ts";
import { MANIFEST_FILE } from "../../audit/manifest.ts";
import { CRATE_FILE, openRelease } from "../../audit/release.ts";
import { asWritten } from "../../audit/seal.ts";
import { notify } from "../../audit/wording.ts";
import { digestOf } from "../../engine/digest.ts";
import { InputError } from "../../engine/errors.ts";
import { exists, readIfPresent, writeAtomically } from "../../engine/store/files.ts";
import { type CommonOptions, studyFolder } from "../open-study.ts";
import { printable, printJson, printResult } from "../terminal.ts";

export function exportRelease(name: string, file: string, options: CommonOptions): void {
  const release = openRelease(studyFolder(options).root, name);
  const path = resolve(file);
  if (!/\.zip$/i.test(file)) throw new InputError(`${file} does not end in .zip. Name a zip file.`);
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`There is no folder ${dirname(file)}. Make it first.`);

  const files = new Map(Object.keys(release.manifest.files).map((it) => [it, release.read(it)!]));
  files.set(MANIFEST_FILE, Buffer.from(asWritten(release.read(MANIFEST_FILE)!)));
  files.set(CRATE_FILE, Buffer.from(crateOf({ ...release, read: (it) => files.get(it) })));
  const zip = zipOf(files);
  if (exists(path) && !readIfPresent(path)?.equals(zip))
    throw new InputError(`${file} is there already, and differs. Move it, or name another file.`);
  writeAtomically(path, zip, dirname(path));

  if (!release.manifest.licence)
    notify(
      "warning",
      'The release has no licence, and the crate says so. "licenses" in datapackage.json gives one to later releases.',
    );
  const sha256 = digestOf(zip);
  if (options.json) printJson({ name, file: path, bytes: zip.length, sha256 });
  else printResult(printable(`Wrote ${file}, ${(zip.length / 1e6).toFixed(1)} MB. Its SHA-256 is ${sha256}.`));
}
