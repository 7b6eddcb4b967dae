import { existsSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { dirname, join, posix, relative, resolve, sep } from "node:path";
import { type Digest, digestOf } from "../digest.ts";
import { digestOfFile, type Edit, editsAmong } from "../store/checking.ts";

/** What a bundle was made from. While all of it is unchanged, bundling again would give the same code. */
export interface Ingredients {
  files: Record<string, Digest>;
  /** All in each folder that can steer an import: a new file can take over one that has no extension. */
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
  readonly #folders = new Map<string, Digest>();
  readonly #packages = new Map<string, PackageIdentity | undefined>();
  #indirect = false;

  constructor(readonly root: string) {}

  /** `path` is absolute, or relative to the root. */
  read(path: string): Uint8Array {
    const name = relative(this.root, resolve(this.root, path)).split(sep).join("/");
    let bytes = this.#files.get(name);
    if (bytes === undefined) {
      bytes = readFileSync(resolve(this.root, name));
      this.#files.set(name, bytes);
      for (let folder = posix.dirname(name); !this.#folders.has(folder); folder = posix.dirname(folder)) {
        this.#folders.set(folder, this.#listing(folder));
      }
    }
    return bytes;
  }

  /** Notes that `specifier`, in a file of the folder `from`, led to the file `found`. Paths are from the root. */
  noteImport(from: string, specifier: string, found: string): void {
    const named = posix.join(from, specifier).replace(/\/$/, "");
    const stem = (path: string): string => path.replace(/\.([cm]?[jt]sx?|json)$/, "");
    const direct = [stem(named), posix.join(named, "index")].includes(stem(found));
    if (!specifier.startsWith(".") || !direct) this.#indirect = true;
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

  /** Undefined if an import went to a package, out of the root, or by a link or an alias: it depends on too much. */
  ingredients(): Ingredients | undefined {
    const names = [...this.#files.keys()].sort();
    if (this.#indirect || names.some((name) => /^\.\.\/|node_modules\//.test(name) || this.packageOf(name)))
      return undefined;
    return {
      files: Object.fromEntries(names.map((name) => [name, digestOf(this.read(name))])),
      folders: Object.fromEntries([...this.#folders].sort()),
    };
  }

  matches({ files, folders }: Ingredients): boolean {
    try {
      return (
        Object.entries(files).every(([name, digest]) => digestOf(this.read(name)) === digest) &&
        Object.entries(folders).every(([folder, digest]) => this.#folders.get(folder) === digest)
      );
    } catch {
      return false;
    }
  }

  edits(): Edit[] {
    const folders = [...this.#folders.keys()].map((folder) => ({ path: folder, now: this.#listing(folder) }));
    const files = editsAmong(this.root, this.#files);
    return files.length > 0 ? files : folders.filter(({ path, now }) => now !== this.#folders.get(path));
  }

  #listing(folder: string): Digest {
    const path = resolve(this.root, folder);
    try {
      const entries = readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
        if (entry.isSymbolicLink()) return [`${entry.name} ${readlinkSync(join(path, entry.name))}`];
        if (entry.name === "package.json") return [`${entry.name} ${digestOfFile(join(path, entry.name))}`];
        return /\.([cm]?[jt]sx?|json)$/.test(entry.name) ? [entry.name] : [];
      });
      return digestOf(entries.sort().join("\n"));
    } catch {
      return digestOf("unreadable");
    }
  }
}
