// What a release says of itself. docs/audit-trail.md describes the format.
import { z } from "zod";
import { InputError } from "../engine/errors.ts";
import { origins } from "../engine/origin.ts";
import { staysInside } from "../engine/study/data-package.ts";
import { RELEASE_FORMATS } from "./names.ts";
import { asWritten, isIntact, sealText } from "./seal.ts";

const digest = z.string().regex(/^[0-9a-f]{64}$/);
const path = z.string().refine(staysInside);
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

/** From a stage by its name, or from a raw file by its path. `file` is the result file that it takes of a stage. */
const input = z.object({ from: z.string(), raw: z.boolean(), file: z.string().optional() });

/** What the config says of a stage. */
const plan = z.object({
  name: z.string().regex(/^[a-z0-9][a-z0-9_-]*$/),
  seed: z.string(),
  code,
  settings: z.json(),
  settingsCode: z.record(z.string(), code),
  inputs: z.record(z.string(), input),
});

const stage = plan.extend({
  key: digest,
  origin: z.enum(origins),
  inputs: z.record(z.string(), input.extend({ digest })),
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
  /** Where the same bytes can be had, and on what terms. */
  address: z.string().optional(),
  terms: z.string().optional(),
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
  words: z.string().optional(),
  lead: z.boolean().optional(),
  fit: z.string().optional(),
  years: z.string().optional(),
});

const manifest = z.object({
  format: z.literal(RELEASE_FORMATS),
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
  /** The same without the thesis's slow posterior, where a bridge starts. */
  modeHeadlines: z.array(headline),
  /** By stage: what it was told of the release before. */
  since: z.record(z.string(), z.json()),
  rawFiles: z.array(rawFile),
  stages: z.array(stage),
  /** The stages that had no result. Version 0.2.0 did not record them. */
  unrun: z.array(plan).optional(),
  /** The files that an export leaves out: raw files that may not be redistributed, and their parsed copies. */
  withheld: z.array(path).optional(),
  /** Every file of the release but this one. */
  files: z.record(path, digest),
});

export type Manifest = z.output<typeof manifest>;
export type CodeSummary = z.output<typeof code>;
export type StagePlan = z.output<typeof plan>;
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
  if (!RELEASE_FORMATS.some((known) => known === content.format)) {
    throw new InputError(
      `${place} has format ${content.format}, and this version of demersus reads format ${RELEASE_FORMATS.join(" or ")}. Upgrade demersus.`,
    );
  }
  const { data, error } = manifest.safeParse(content);
  if (data) return data;
  throw new InputError(
    `${place} is not a manifest that demersus wrote: see its field ${error.issues[0]!.path.join(".")}.`,
  );
}
