import { type CodeRecord, codeId } from "./code/record.ts";
import { type CacheKey, type Digest, digestOf } from "./digest.ts";
import { encode, type Json } from "./encoding.ts";
import type { Origin } from "./origin.ts";
import type { MissingInput } from "./stage.ts";
import type { PlannedStage } from "./study/planned.ts";

/** Raise this when the engine changes what it hands to a stage, since that is not in any stage's own code. */
const FINGERPRINT_FORMAT = 1;

export interface InputRecord {
  /** The stage or file that gave it. This only explains: the same content from elsewhere is the same input. */
  from: string;
  digest: Digest;
  /** A stage labels its tables and figures with this. A branch is not told it, and a supplied input has none. */
  origin?: Origin;
  /** A reader names its file in messages, and checks whether a stand-in is still one. */
  file?: { path: string; standIn: boolean };
  /** Where the input is a file of the stage `from`, and not its value: the path of that file's copy. */
  resultFile?: string;
}

/** All that can affect a result. No machine path, clock or locale is here. */
export interface Fingerprint {
  format: number;
  stage: string;
  branch?: string;
  seed: string;
  code: CodeRecord;
  /** With defaults filled in. A function stands here as the digest of its record in `settingsCode`. */
  settings: Json;
  settingsCode: Record<string, CodeRecord>;
  inputs: Record<string, InputRecord>;
  missing?: MissingInput[];
}

/** A fingerprint must give the same key once it has been stored, and `JSON.stringify` writes minus zero as 0. */
export function storableSettings(text: string): Json {
  if (!/-0[,\]}]/.test(text)) return JSON.parse(text);
  return JSON.parse(text, (_key, value) => (Object.is(value, -0) ? { $: "number", value: "-0" } : value));
}

export function fingerprintOf(
  stage: PlannedStage,
  inputs: Record<string, InputRecord>,
  missing: MissingInput[],
): Fingerprint {
  return {
    format: FINGERPRINT_FORMAT,
    stage: stage.name,
    seed: stage.seed,
    code: stage.code.record,
    settings: storableSettings(stage.settings.text),
    settingsCode: Object.fromEntries(Object.entries(stage.settingsCode).map(([path, { record }]) => [path, record])),
    inputs,
    missing: missing.length > 0 ? missing : undefined,
  };
}

/** A branch is given its item and what the branches share, and none of the stage's own settings or inputs. */
export function branchFingerprint(parent: Fingerprint, key: string, given: Record<string, Digest>): Fingerprint {
  const inputs = Object.entries(given).map(([name, digest]) => [name, { from: parent.stage, digest }]);
  const seed = `${parent.seed}/${key}`;
  // Thousands of branches need not each repeat the list of source files, which only explains.
  const code = { ...parent.code, sources: {} };
  return {
    ...parent,
    branch: key,
    seed,
    code,
    settings: {},
    settingsCode: {},
    inputs: Object.fromEntries(inputs),
    missing: undefined,
  };
}

export function keyOf({ format, stage, branch, seed, code, settings, inputs, missing }: Fingerprint): CacheKey {
  const contents = Object.fromEntries(Object.entries(inputs).map(([name, { from: _, ...input }]) => [name, input]));
  const decisive = { format, stage, branch, seed, code: codeId(code), settings, inputs: contents, missing };
  return digestOf(encode(decisive).text) as string as CacheKey;
}
