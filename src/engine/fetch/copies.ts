// Finds files by their contents under a folder, whatever they are called there.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { digestOf } from "../digest.ts";
import { InputError } from "../errors.ts";
import { ifReadable, readIfReadable } from "../store/files.ts";
import type { WantedFile } from "../study/raw-data.ts";

/** Links are followed, and each folder is entered once. What cannot be read is passed over. */
function filesUnder(top: string): { path: string; size: number }[] {
  const files: { path: string; size: number }[] = [];
  const folders = new Map([[realpathSync(top), top]]);
  for (const folder of folders.values()) {
    for (const name of ifReadable(() => readdirSync(folder).sort()) ?? []) {
      const path = join(folder, name);
      const stats = ifReadable(() => statSync(path));
      if (stats?.isFile()) files.push({ path, size: stats.size });
      else if (stats?.isDirectory() && !folders.has(realpathSync(path))) folders.set(realpathSync(path), path);
    }
  }
  return files;
}

/** Gives a function that returns a file's bytes, or throws the reason why not. Only files of the right size are read. */
export function copiesUnder(folder: string): (wanted: WantedFile) => Buffer {
  if (!ifReadable(() => statSync(folder))?.isDirectory()) {
    throw new InputError(`${folder} is not a folder. Give --from the folder that holds your copies.`);
  }
  let files: ReturnType<typeof filesUnder> | undefined;
  return (wanted) => {
    files ??= filesUnder(folder);
    for (const { path, size } of files) {
      const content = size === wanted.bytes && readIfReadable(path);
      if (content && digestOf(content) === wanted.sha256) return content;
    }
    const namesake = files.find(({ path }) => basename(path) === basename(wanted.path));
    throw new Error(
      namesake
        ? `${namesake.path} has other contents: it is another version, or its line ends have been changed`
        : `no file under ${folder} has its SHA-256`,
    );
  };
}
