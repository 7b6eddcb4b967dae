import { type Digest, digestOf } from "../digest.ts";
import { encode } from "../encoding.ts";

/** Identifies one export of a module, with all that it imports. */
export interface CodeRecord {
  /** Of its tree-shaken bundle. Comments, types, formatting and location do not count. */
  bundle: Digest;
  /** The version of each package that it uses. */
  packages: Record<string, string>;
  /**
   * A digest of each source file and package, to name what changed. These decide nothing: an edit to a part of a file
   * that the export does not use changes that file's digest, but not the bundle.
   */
  sources: Record<string, Digest>;
}

/** Where a worker finds the code: among the library's exports, or as a bundle in the store. */
export type CodeLocation = { builtIn: string } | { bundle: Digest };

export type Library = Readonly<Record<string, unknown>>;

/** The running copy of demersus, which is what a study's `import … from "demersus"` means. */
export interface Install {
  /** Its version and the digest of its build. */
  version: string;
  /** These are slow to load, and a run with nothing to do has no need of them. */
  library(): Promise<Library>;
  builtInCode(): BuiltIns["builtInCode"];
}

export interface BuiltIns {
  library: Library;
  /** Made at build time, for each export of the library that is a stage or a harvest rule. */
  builtInCode: Readonly<Record<string, CodeRecord>>;
}

export const LIBRARY_NAME = "demersus";

export function codeId({ bundle, packages }: CodeRecord): Digest {
  return digestOf(encode({ bundle, packages }).text);
}
