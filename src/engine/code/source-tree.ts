import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, posix, relative, resolve, sep } from "node:path";
import { type Digest, digestOf } from "../digest.ts";

/** What a bundle was made from. While all of it is unchanged, bundling again would give the same code. */
export interface Ingredients {
  files: Record<string, Digest>;
  /** The names in each folder, since a new file can take over an import that has no extension. */
  folders: Record<string, Digest>;
}

export interface PackageIdentity {
  name: string;
  version: string;
  folder: string;
}

/** Reads each source file once, so that a config and its stages see one version of it even if it is being edited. */
export class SourceTree {
  readonly #files = new Map<string, Uint8Array>();
  readonly #packages = new Map<string, PackageIdentity | undefined>();

  constructor(readonly root: string) {}

  /** `path` is absolute, or relative to the root. */
  read(path: string): Uint8Array {
    const name = relative(this.root, resolve(this.root, path)).split(sep).join("/");
    let bytes = this.#files.get(name);
    if (bytes === undefined) {
      bytes = readFileSync(resolve(this.root, name));
      this.#files.set(name, bytes);
    }
    return bytes;
  }

  /** The files read so far, by their path from the root, without those of packages. */
  ownFiles(): Map<string, Uint8Array> {
    return new Map([...this.#files].filter(([name]) => !this.packageOf(name)).sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  /** The package that a file belongs to, installed or linked. A package that holds the root itself does not count. */
  packageOf(path: string): PackageIdentity | undefined {
    const folder = dirname(resolve(this.root, path));
    if (join(this.root, sep).startsWith(join(folder, sep)) || folder === dirname(folder)) return undefined;
    if (!this.#packages.has(folder)) {
      const manifest = join(folder, "package.json");
      const { name, version = "unversioned" } = existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")) : {};
      this.#packages.set(folder, name === undefined ? this.packageOf(folder) : { name, version, folder });
    }
    return this.#packages.get(folder);
  }

  /** Undefined if a package or a file outside the root was read: where those imports lead depends on too much. */
  ingredients(): Ingredients | undefined {
    const ingredients: Ingredients = { files: {}, folders: {} };
    for (const [name, bytes] of this.#files) {
      if (/^\.\.\/|node_modules\//.test(name) || this.packageOf(name)) return undefined;
      ingredients.files[name] = digestOf(bytes);
      for (let folder = posix.dirname(name); !(folder in ingredients.folders); folder = posix.dirname(folder)) {
        ingredients.folders[folder] = this.#listing(folder);
      }
    }
    return ingredients;
  }

  matches({ files, folders }: Ingredients): boolean {
    try {
      return (
        Object.entries(files).every(([name, digest]) => digestOf(this.read(name)) === digest) &&
        Object.entries(folders).every(([folder, digest]) => this.#listing(folder) === digest)
      );
    } catch {
      return false;
    }
  }

  #listing(folder: string): Digest {
    const names = readdirSync(join(this.root, folder)).filter((name) => /\.([cm]?[jt]sx?|json)$/.test(name));
    return digestOf(names.sort().join("/"));
  }
}
