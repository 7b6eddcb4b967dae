import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { findNodeAtLocation, type ParseError, parse, parseTree, printParseErrorCode } from "jsonc-parser";
import { z } from "zod";
import { type Digest, digestOf } from "../digest.ts";
import { joinPath } from "../encoding.ts";
import { errorCode, InputError, messageOf } from "../errors.ts";
import { type Origin, origins } from "../origin.ts";
import type { RawFile } from "../stage.ts";
import { type Edit, editsAmong } from "../store/files.ts";
import { RAW_DATA } from "./folder.ts";

export const DATA_PACKAGE = `${RAW_DATA}/datapackage.json`;

const dataPackage = z.object({
  resources: z.array(
    z.object({
      path: z.union([z.string(), z.array(z.string())]).optional(),
      origin: z.enum(origins).optional(),
      standIn: z.boolean().default(false),
    }),
  ),
});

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
  readonly #resources: z.output<typeof dataPackage>["resources"];
  readonly #files = new Map<string, RawInput | undefined>();
  readonly #asRead = new Map<string, Uint8Array | undefined>();

  constructor(readonly root: string) {
    this.dataPackage = this.#bytes(DATA_PACKAGE);
    this.#resources = this.dataPackage ? parseDataPackage(this.dataPackage).resources : [];
  }

  /** Undefined if there is no such file. One that datapackage.json gives no origin is taken as observed. */
  read(name: string): RawInput | undefined {
    const path = posix.join(RAW_DATA, name);
    if (!this.#files.has(path)) {
      const bytes = this.#bytes(path);
      const { origin, standIn = false } =
        this.#resources.find((entry) => [entry.path ?? []].flat().some((at) => posix.join(RAW_DATA, at) === path)) ??
        {};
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

function parseDataPackage(bytes: Uint8Array): z.output<typeof dataPackage> {
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  const fail = (offset: number, message: string): never => {
    const lines = text.slice(0, offset).split("\n");
    throw new InputError(`${DATA_PACKAGE}:${lines.length}:${lines.at(-1)!.length + 1}: ${message}`);
  };
  const errors: ParseError[] = [];
  const parsed = dataPackage.safeParse(parse(text, errors, { allowTrailingComma: true }));
  if (errors[0]) {
    fail(errors[0].offset, `This is not JSON (${printParseErrorCode(errors[0].error)}). Check the commas and quotes.`);
  }
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0]!;
  const offset = findNodeAtLocation(parseTree(text)!, path as (string | number)[])?.offset ?? 0;
  return fail(offset, `${joinPath(path) || "The file"}: ${message}. Correct it and run again.`);
}
