// What a release says of itself. docs/audit-trail.md describes the format.
import { z } from "zod";
import { InputError } from "../engine/errors.ts";
import { origins } from "../engine/origin.ts";
import { asWritten, isIntact, sealText } from "./seal.ts";

export const MANIFEST_FILE = "manifest.json";
export const RELEASE_FORMAT = 1;

/** Stays below the folder that it is joined to, on any system. */
export const isSafePath = (path: string): boolean =>
  path.split("/").every((part) => !/^\.{0,2}$|[\\:\p{Cc}]/u.test(part));

const digest = z.string().regex(/^[0-9a-f]{64}$/);
const path = z.string().refine(isSafePath);
/** JSON has no NaN. */
const number = z
  .number()
  .nullable()
  .transform((value) => value ?? Number.NaN);

/** Built-in code is named, since the version of demersus says the rest. */
const code = z.object({
  bundle: digest,
  builtIn: z.string().optional(),
  sources: z.record(z.string(), digest).optional(),
  packages: z.record(z.string(), z.string()).optional(),
});

const stage = z.object({
  name: z.string().regex(/^[a-z0-9][a-z0-9_-]*$/),
  key: digest,
  origin: z.enum(origins),
  seed: z.string(),
  code,
  settings: z.json(),
  settingsCode: z.record(z.string(), code),
  /** From a stage by its name, or from a raw file by its path. */
  inputs: z.record(z.string(), z.object({ from: z.string(), digest, raw: z.boolean() })),
  value: digest,
  files: z.record(path, digest),
  summary: z.string().optional(),
  warnings: z.array(z.string()),
  /** From the log, if it has the run that computed this. */
  computed: z.object({ time: z.string(), who: z.string(), line: z.int() }).optional(),
});

const rawFile = z.object({
  path,
  sha256: digest,
  bytes: z.int(),
  origin: z.enum(origins),
  title: z.string().optional(),
  credit: z.string().optional(),
  sources: z.array(z.string()),
});

const headline = z.object({
  stage: z.string(),
  quantity: z.string(),
  label: z.string(),
  estimate: number,
  lower: number,
  upper: number,
  mcse: number,
  simulated: z.boolean(),
  converged: z.boolean(),
});

const manifest = z.object({
  format: z.literal(RELEASE_FORMAT),
  name: z.string(),
  note: z.string().optional(),
  time: z.string(),
  who: z.string(),
  versions: z.object({ demersus: z.string(), node: z.string(), platform: z.string() }),
  git: z.object({ commit: z.string().nullable(), clean: z.boolean() }).nullable(),
  /** The log as it stood, of which the release holds a copy. */
  log: z.object({ records: z.int(), sha256: digest }),
  licence: z.string().optional(),
  /** Where the config lies within the release: at its top, unless it imports files from above the study. */
  root: z.union([z.literal(""), path]),
  headlines: z.array(headline),
  /** The same without the posteriors, where a bridge starts. */
  modeHeadlines: z.array(headline),
  /** By stage: what it was told of the release before. */
  since: z.record(z.string(), z.json()),
  rawFiles: z.array(rawFile),
  stages: z.array(stage),
  /** Every file of the release but this one. */
  files: z.record(path, digest),
});

export type Manifest = z.output<typeof manifest>;
export type CodeSummary = z.output<typeof code>;
export type StageSummary = z.output<typeof stage>;
export type RawFileSummary = z.output<typeof rawFile>;

/** One line for each stage, file or headline, so that git shows what changed. */
export function manifestText(content: Manifest): string {
  const fields = Object.entries(content)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => {
      if (name === "files") return `"files":${JSON.stringify(value, null, 1)}`;
      if (!Array.isArray(value)) return `"${name}":${JSON.stringify(value)}`;
      return `"${name}":[${value.map((entry) => `\n ${JSON.stringify(entry)}`)}\n]`;
    });
  return sealText(`{\n${fields.join(",\n")}\n}\n`);
}

/** `place` names the file in messages. */
export function parseManifest(bytes: Uint8Array, place: string): Manifest | "altered" {
  const text = asWritten(bytes);
  if (!isIntact(text)) return "altered";
  let content: { format?: unknown };
  try {
    content = JSON.parse(text);
  } catch {
    return "altered";
  }
  if (content.format !== RELEASE_FORMAT) {
    throw new InputError(
      `${place} has format ${content.format}, and this version of demersus reads format ${RELEASE_FORMAT}. Upgrade demersus.`,
    );
  }
  const { data, error } = manifest.safeParse(content);
  if (data) return data;
  throw new InputError(
    `${place} is not a manifest that demersus wrote: see its field ${error.issues[0]!.path.join(".")}.`,
  );
}
