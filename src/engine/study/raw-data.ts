import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { findNodeAtLocation, type ParseError, parse, parseTree, printParseErrorCode } from "jsonc-parser";
import { type Digest, digestOf } from "../digest.ts";
import { joinPath } from "../encoding.ts";
import { errorCode, InputError, messageOf } from "../errors.ts";
import { type Origin, origins } from "../origin.ts";
import type { RawFile } from "../stage.ts";
import { type Edit, editsAmong } from "../store/checking.ts";
import { RAW_DATA } from "./folder.ts";

export const DATA_PACKAGE = `${RAW_DATA}/datapackage.json`;

/** From the study's folder. */
export const rawPath = (name: string): string => posix.join(RAW_DATA, name);

interface Resource {
  path?: string | string[];
  origin?: Origin;
  standIn?: boolean;
  /** These only describe the file, and are not checked. */
  title?: unknown;
  credit?: unknown;
  sources?: unknown;
}

interface Description {
  resources: Resource[];
  licenses?: unknown;
}

export interface RawInput extends RawFile {
  /** Of the bytes exactly as they are on disk. */
  digest: Digest;
  origin: Origin;
  described: boolean;
}

/** A study's raw files. Each is read once, so the bytes that are hashed are the bytes that are used. */
export class RawData {
  /** The exact bytes of datapackage.json, if there is one. */
  readonly dataPackage: Uint8Array | undefined;
  readonly description: Description;
  readonly #files = new Map<string, RawInput | undefined>();
  readonly #asRead = new Map<string, Uint8Array | undefined>();

  constructor(readonly root: string) {
    this.dataPackage = this.#bytes(DATA_PACKAGE);
    this.description = this.dataPackage ? parseDataPackage(this.dataPackage) : { resources: [] };
  }

  /** What datapackage.json says of a file, by its path from the study's folder. */
  entryOf(path: string): Resource {
    return (
      this.description.resources.find((entry) => [entry.path ?? []].flat().some((at) => rawPath(at) === path)) ?? {}
    );
  }

  /** Undefined if there is no such file. One that datapackage.json gives no origin is taken as observed. */
  read(name: string): RawInput | undefined {
    const path = rawPath(name);
    if (!this.#files.has(path)) {
      const bytes = this.#bytes(path);
      const { origin, standIn = false } = this.entryOf(path);
      const description = { origin: origin ?? "observed", standIn, described: origin !== undefined };
      this.#files.set(path, bytes && { path, bytes, digest: digestOf(bytes), ...description });
    }
    return this.#files.get(path);
  }

  /** What has changed since it was read, or has appeared since it was looked for. */
  edits(): Edit[] {
    return editsAmong(this.root, this.#asRead);
  }

  #bytes(path: string): Uint8Array | undefined {
    this.#asRead.set(path, undefined);
    try {
      return this.#asRead.set(path, readFileSync(join(this.root, path))).get(path);
    } catch (error) {
      if (errorCode(error) === "ENOENT") return undefined;
      throw new InputError(
        `${path} cannot be read (${errorCode(error) ?? messageOf(error)}). Make it a readable file.`,
      );
    }
  }
}

/** These three fields are checked by hand, because loading zod would add a quarter to a run with nothing to do. */
function parseDataPackage(bytes: Uint8Array): Description {
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  const fail = (offset: number, message: string): never => {
    const lines = text.slice(0, offset).split("\n");
    throw new InputError(`${DATA_PACKAGE}:${lines.length}:${lines.at(-1)!.length + 1}: ${message}`);
  };
  const errors: ParseError[] = [];
  const description: Description = parse(text, errors, { allowTrailingComma: true });
  const resources = description?.resources;
  if (errors[0]) {
    fail(errors[0].offset, `This is not JSON (${printParseErrorCode(errors[0].error)}). Check the commas and quotes.`);
  }
  const expect = (holds: boolean, path: (string | number)[], what: string): void => {
    if (holds) return;
    const offset = findNodeAtLocation(parseTree(text)!, path)?.offset ?? 0;
    fail(offset, `${joinPath(path)}: expected ${what}. Correct it and run again.`);
  };
  expect(Array.isArray(resources), ["resources"], "a list");
  for (const [i, resource] of resources.entries()) {
    expect(resource?.constructor === Object, ["resources", i], "an object");
    const { path = [], origin = origins[0], standIn = false } = resource;
    expect(
      [path].flat().every((name) => typeof name === "string"),
      ["resources", i, "path"],
      "a file's name, or a list of them",
    );
    expect(origins.includes(origin), ["resources", i, "origin"], `one of "${origins.join('", "')}"`);
    expect(typeof standIn === "boolean", ["resources", i, "standIn"], "true or false");
  }
  return description;
}
