// What raw-data/datapackage.json says of a study's raw files. The format is Frictionless's, with fields of our own.
import { posix } from "node:path";
import { findNodeAtLocation, type ParseError, parse, parseTree, printParseErrorCode } from "jsonc-parser";
import type { Digest } from "../digest.ts";
import { joinPath } from "../encoding.ts";
import { InputError, suggestion } from "../errors.ts";
import { type Origin, origins } from "../origin.ts";
import { RAW_DATA } from "./folder.ts";

export const DATA_PACKAGE = `${RAW_DATA}/datapackage.json`;

/** From the study's folder. */
export const rawPath = (name: string): string => posix.join(RAW_DATA, name);

export interface Resource {
  path?: string | string[];
  origin?: Origin;
  standIn?: boolean;
  /** Where `fetch` finds the file. With it, `bytes` and `hash` are required; without it, they are not looked at. */
  address?: string;
  bytes?: number;
  hash?: string;
  /** If false, the file stays out of git and out of exports. */
  redistribute?: boolean;
  /** Stages, beyond those that read it, whose result files repeat its rows. An export leaves those out with it. */
  copiedBy?: string[];
  /** These only describe the file, and are not checked. */
  title?: unknown;
  credit?: unknown;
  terms?: unknown;
  sources?: unknown;
}

export interface Description {
  resources: Resource[];
  licenses?: unknown;
}

export const pathsOf = (entry: Resource): string[] => [entry.path ?? []].flat().map(rawPath);

/** These fields change a result's label, or who gets a copy of a file. */
const WEIGHTY = ["origin", "standIn", "redistribute", "copiedBy", "address"];
const USUAL = [...WEIGHTY, "name", "path", "title", "description", "credit", "sources", "terms", "bytes", "hash"];

/** The format allows fields of any name, so a misspelt one would be passed over. `entries` are those of one file. */
export function doubtsAbout(path: string, entries: readonly Resource[]): string[] {
  const misspelt = Object.keys(entries[0] ?? {}).flatMap((field) => {
    const hint = USUAL.includes(field) ? "" : suggestion(field, WEIGHTY);
    return hint ? `The field "${field}" of ${path} in ${DATA_PACKAGE} is ignored.${hint}` : [];
  });
  const repeated = `${path} has ${entries.length} entries in ${DATA_PACKAGE}, and its origin is the first one's. Keep only one.`;
  return entries.length > 1 ? [...misspelt, repeated] : misspelt;
}

const SHA_256 = /^sha256:([0-9a-f]{64})$/i;

export const statedDigestOf = ({ hash }: Resource): Digest | undefined =>
  SHA_256.exec(String(hash))?.[1]?.toLowerCase() as Digest | undefined;

/** Whether a path leads to a file under the folder that it starts from, on every system. */
export const staysInside = (path: string): boolean =>
  path.split("/").every((part) => !/^\.{0,2}$|[\\:\p{Cc}]/u.test(part));

/** Comments and trailing commas are allowed. Most files have none, and the strict parser is far quicker to start. */
function parseLeniently(text: string, errors: ParseError[]): Description {
  try {
    return JSON.parse(text);
  } catch {
    return parse(text, errors, { allowTrailingComma: true });
  }
}

/** The fields are checked by hand, because loading zod would add a quarter to a run with nothing to do. */
export function parseDataPackage(bytes: Uint8Array): Description {
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  const fail = (offset: number, message: string): never => {
    const lines = text.slice(0, offset).split("\n");
    throw new InputError(`${DATA_PACKAGE}:${lines.length}:${lines.at(-1)!.length + 1}: ${message}`);
  };
  const errors: ParseError[] = [];
  const description = parseLeniently(text, errors);
  const resources = description?.resources;
  if (errors[0]) {
    fail(errors[0].offset, `This is not JSON (${printParseErrorCode(errors[0].error)}). Check the commas and quotes.`);
  }
  const expect = (holds: boolean, path: (string | number)[], what: string): void => {
    if (holds) return;
    const tree = parseTree(text)!;
    const node =
      findNodeAtLocation(tree, path) ?? (path.length > 1 ? findNodeAtLocation(tree, path.slice(0, -1)) : tree);
    fail(node?.offset ?? 0, `${joinPath(path)}: expected ${what}. Correct it and run again.`);
  };
  expect(Array.isArray(resources), ["resources"], "a list");
  for (const [i, resource] of resources.entries()) {
    expect(resource?.constructor === Object, ["resources", i], "an object");
    const field = (name: keyof Resource, holds: boolean, what: string): void =>
      expect(holds, ["resources", i, name], what);
    const { path = [], origin = origins[0], standIn = false, redistribute = true, address, bytes: size } = resource;
    field(
      "path",
      [path].flat().every((name) => typeof name === "string"),
      "a file's name, or a list of them",
    );
    field("origin", origins.includes(origin), `one of "${origins.join('", "')}"`);
    field("standIn", typeof standIn === "boolean", "true or false");
    field("redistribute", typeof redistribute === "boolean", "true or false");
    const { copiedBy = [] } = resource;
    field(
      "copiedBy",
      Array.isArray(copiedBy) && copiedBy.every((name) => typeof name === "string"),
      "a list of stages' names",
    );
    if (address === undefined) continue;
    field("address", typeof address === "string", "an address that starts with https://");
    field("path", typeof path === "string" && staysInside(path), `the name of one file under ${RAW_DATA}/`);
    field("bytes", Number.isSafeInteger(size) && size! >= 0, "the file's size in bytes");
    field("hash", statedDigestOf(resource) !== undefined, '"sha256:" and then the 64 digits of the file\'s SHA-256');
  }
  return description;
}
