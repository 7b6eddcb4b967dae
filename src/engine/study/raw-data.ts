import { existsSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { type Digest, digestOf } from "../digest.ts";
import { errorCode, InputError, isBadInput, messageOf } from "../errors.ts";
import type { Origin } from "../origin.ts";
import type { RawFile } from "../stage.ts";
import { type Edit, editsAmong } from "../store/checking.ts";
import { exists, ifReadable } from "../store/files.ts";
import {
  DATA_PACKAGE,
  type Description,
  doubtsAbout,
  parseDataPackage,
  pathsOf,
  type Resource,
  rawPath,
  statedDigestOf,
} from "./data-package.ts";

export { DATA_PACKAGE, rawPath };

/** The most bytes in a file for a built-in reader, and in one for a user's own stage, which is all that Node can read. */
export const mostRawBytes = { table: 400_000_000, own: 2_147_000_000 } as const;

export interface RawInput extends RawFile {
  /** Of the bytes exactly as they are on disk. */
  digest: Digest;
  origin: Origin;
  described: boolean;
  /** About its entry in datapackage.json. */
  doubts?: string[];
}

/** A file that is known by its contents. */
export interface WantedFile {
  /** From the study's folder, with forward slashes. */
  path: string;
  bytes: number;
  sha256: string;
  address?: string;
}

export interface Sharing {
  redistribute: boolean;
  /** Where these very bytes are published. */
  address?: string;
  terms?: string;
}

/** A study's raw files. Each is read once, so the bytes that are hashed are the bytes that are used. */
export class RawData {
  /** The exact bytes of datapackage.json, if there is one. */
  readonly dataPackage: Uint8Array | undefined;
  readonly description: Description;
  readonly #entries = new Map<string, Resource[]>();
  readonly #files = new Map<string, RawInput | undefined>();
  readonly #asRead = new Map<string, Uint8Array | undefined>();
  /** What could not be read, with its stamp at the time. */
  readonly #refused = new Map<string, Digest | undefined>();
  readonly #forOwnStages: ReadonlySet<string>;

  /** `forOwnStages` names the files that a user's own code reads. They need not be tables, so they may be larger. */
  constructor(
    readonly root: string,
    forOwnStages: readonly string[] = [],
  ) {
    this.#forOwnStages = new Set(forOwnStages.map(rawPath));
    this.dataPackage = this.#bytes(DATA_PACKAGE);
    this.description = this.dataPackage ? parseDataPackage(this.dataPackage) : { resources: [] };
    for (const entry of this.description.resources)
      for (const path of pathsOf(entry)) this.#entries.set(path, [...(this.#entries.get(path) ?? []), entry]);
  }

  /** What datapackage.json says of a file, by its path from the study's folder. */
  entryOf(path: string): Resource {
    return this.#entries.get(path)?.[0] ?? {};
  }

  /**
   * Undefined if there is no such file. One that datapackage.json gives no origin is taken as observed. One that has
   * an address is never merely absent: a stage that can do without it would give another result until it was fetched.
   */
  read(name: string): RawInput | undefined {
    const path = rawPath(name);
    if (!this.#files.has(path)) {
      const bytes = this.#bytes(path);
      const { origin, standIn = false, address } = this.entryOf(path);
      if (!bytes && address !== undefined) {
        throw new InputError(
          `${path} has not been fetched. Type "demersus fetch" to download it, ` +
            'or "demersus fetch --from DIR" if you have a copy.',
        );
      }
      const doubts = doubtsAbout(path, this.#entries.get(path) ?? []);
      const description = { origin: origin ?? "observed", standIn, described: origin !== undefined, doubts };
      this.#files.set(path, bytes && { path, bytes, digest: digestOf(bytes), ...description });
    }
    return this.#files.get(path);
  }

  /** The files that datapackage.json gives by address. */
  published(): (WantedFile & { address: string })[] {
    return this.description.resources.flatMap((entry) =>
      entry.address === undefined
        ? []
        : { path: pathsOf(entry)[0]!, address: entry.address, bytes: entry.bytes!, sha256: statedDigestOf(entry)! },
    );
  }

  /** The paths of the files that may not be redistributed. */
  withheld(): string[] {
    return this.description.resources.filter((entry) => entry.redistribute === false).flatMap(pathsOf);
  }

  /** The terms follow a file's name, so that they outlast an edit, and its contents, so that they outlast a copy. */
  sharingOf({ path, digest }: Pick<RawInput, "path" | "digest">): Sharing {
    const same = this.description.resources.filter((entry) => statedDigestOf(entry) === digest);
    const entries = [...(this.#entries.get(path) ?? []), ...same];
    const strictest = entries.find((entry) => entry.redistribute === false);
    const { terms } = strictest ?? entries.find((entry) => entry.terms) ?? {};
    return {
      redistribute: strictest === undefined,
      address: same.find((entry) => entry.address)?.address,
      terms: typeof terms === "string" ? terms : undefined,
    };
  }

  /** What has changed since it was read, or has appeared since it was looked for. */
  edits(): Edit[] {
    const retouched = [...this.#refused].flatMap(([path, then]) => {
      const now = this.#stamp(path);
      return now === then ? [] : [{ path, now }];
    });
    return [...editsAmong(this.root, this.#asRead), ...retouched];
  }

  /** Tells one state of a refused file from the next, without reading it. */
  #stamp(path: string): Digest | undefined {
    const stats = ifReadable(() => statSync(join(this.root, path)));
    return stats && digestOf(`${stats.size} ${stats.ctimeMs}`);
  }

  #bytes(path: string): Uint8Array | undefined {
    try {
      const bytes = this.#isReadable(path) ? readFileSync(join(this.root, path)) : undefined;
      this.#asRead.set(path, bytes);
      return bytes;
    } catch (error) {
      this.#refused.set(path, this.#stamp(path));
      if (isBadInput(error)) throw error;
      throw new InputError(
        `${path} cannot be read (${errorCode(error) ?? messageOf(error)}). Make it a readable file.`,
      );
    }
  }

  /** False if nothing is there. It throws if something is there that must not be read. */
  #isReadable(path: string): boolean {
    const stats = statSync(join(this.root, path), { throwIfNoEntry: false });
    if (!stats) {
      refuseBrokenLink(this.root, path);
      return false;
    }
    // Reading a pipe or a device might never end. A folder fails as it is read.
    if (!stats.isFile() && !stats.isDirectory()) {
      throw new InputError(`${path} is a pipe or a device. Save its contents as a file.`);
    }
    const most = mostRawBytes[this.#forOwnStages.has(path) ? "own" : "table"];
    if (stats.size <= most) return true;
    throw new InputError(
      `${path}: The file has ${megabytes(stats.size)}, and the limit is ${megabytes(most)}. ` +
        "Export only the rows and columns that are needed.",
    );
  }
}

const megabytes = (bytes: number): string => `${String(Math.ceil(bytes / 1e6)).replace(/\B(?=(\d{3})+$)/g, " ")} MB`;

/** A link to a drive that is not mounted looks like no file, whether it stands for the file or a folder above it. */
function refuseBrokenLink(root: string, path: string): void {
  let nearest = path;
  while (nearest !== "." && !exists(join(root, nearest))) nearest = posix.dirname(nearest);
  if (nearest === "." || existsSync(join(root, nearest))) return;
  const subject = nearest === path ? path : `${path} cannot be read: ${nearest}`;
  throw new InputError(
    `${subject} is a link to ${readlinkSync(join(root, nearest))}, which is not there. ` +
      "Connect its drive, or mend or remove the link.",
  );
}
