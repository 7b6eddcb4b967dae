import { readFileSync, statSync } from "node:fs";
import { openArchive, packingFaults, sumFaults } from "../../audit/archive.ts";
import { type Fault, logBytes, parseLog } from "../../audit/log.ts";
import type { Manifest } from "../../audit/manifest.ts";
import { recompute, type StageVerdict } from "../../audit/recompute.ts";
import {
  CRATE_FILE,
  EXPORT_FILES,
  fileFaults,
  type Holder,
  manifestOf,
  pinFaults,
  releaseFolder,
} from "../../audit/release.ts";
import { counted, notify, occasionInWords, printFaults } from "../../audit/wording.ts";
import { InputError } from "../../engine/errors.ts";
import { manifest as install } from "../../engine/install.ts";
import { type CommonOptions, studyFolder } from "../open-study.ts";
import { exitStatus, printable, printJson, printResult } from "../terminal.ts";

export interface VerifyOptions extends CommonOptions {
  hashesOnly?: boolean;
  tolerance: number;
  maxSize: number;
  jobs?: number;
}

interface Checked {
  holder: Holder;
  /** Absent if it is itself at fault. */
  manifest?: Manifest;
  faults: Fault[];
}

function checkFiles(holder: Holder): Checked {
  const manifest = manifestOf(holder);
  if (!("stages" in manifest)) return { holder, faults: [manifest] };
  return { holder, manifest, faults: fileFaults({ ...holder, manifest }, EXPORT_FILES) };
}

function checkArchive(file: string, { maxSize }: VerifyOptions): Checked {
  const found = statSync(file, { throwIfNoEntry: false });
  if (!found?.isFile())
    throw new InputError(`There is no file ${file}. Name an exported zip, or a release of the study.`);
  if (found.size > 1e6 * maxSize)
    throw new InputError(`${file} is over ${maxSize} MB. If you expect that, raise --max-size.`);
  const zip = readFileSync(file);
  const checked = checkFiles(openArchive(zip, file, 1e6 * maxSize));
  const { holder, faults } = checked;
  if (!holder.read(CRATE_FILE))
    faults.push({ path: holder.place + CRATE_FILE, message: "It is missing, or cannot be read." });
  // Each of these checks covers the one before, and locates less well.
  if (faults.length === 0) faults.push(...sumFaults(holder));
  if (faults.length === 0) faults.push(...packingFaults(zip, file));
  return checked;
}

function checkRelease(root: string, name: string): Checked {
  const checked = checkFiles(releaseFolder(root, name));
  const { holder, manifest, faults } = checked;
  // A release that was unpacked from an export belongs to another study's log.
  if (!manifest || holder.read(CRATE_FILE)) return checked;
  const log = logBytes(root);
  const pins = pinFaults(log, { ...holder, manifest });
  const later = parseLog(log).faults.filter(
    ({ line }) => line! > manifest.log.records && !pins.some((it) => it.line === line),
  );
  faults.push(...pins, ...later);
  return checked;
}

function differenceInWords({ name, outcome, difference, error, impure }: StageVerdict): string {
  if (outcome === "failed") return `${name}, which failed: ${error}`;
  const blame = impure.length > 0 ? ` Its code uses ${impure.join(" and ")}.` : "";
  if (!difference) return `${name}, whose bytes differ although no number that can be compared does.${blame}`;
  const { file, at, released, recomputed, relative } = difference;
  const size = Number.isFinite(relative)
    ? ` They differ by ${Math.abs(Number(released) - Number(recomputed)).toPrecision(2)}, or ${relative.toPrecision(2)} relatively.`
    : "";
  return `${name}. In ${file}, ${at} was ${released} and is now ${recomputed}.${size}${blame}`;
}

function recomputationLines(stages: readonly StageVerdict[], tolerance: number): string[] {
  const having = (...outcomes: string[]): StageVerdict[] => stages.filter(({ outcome }) => outcomes.includes(outcome));
  const [equal, [first, ...rest]] = [having("equal"), having("differs", "failed", "skipped")];
  const largest = Math.max(0, ...equal.map(({ difference }) => difference?.relative ?? 0));
  return [
    `Recomputed from nothing: ${having("identical").length} of ${counted(stages.length, "stage")} byte-identical.`,
    ...(equal.length > 0
      ? [
          `Not byte-identical, but equal within a relative tolerance of ${tolerance}: ${equal.map(({ name }) => name).join(", ")}. The largest difference is ${largest.toPrecision(2)}.`,
        ]
      : []),
    ...(first ? [`The first stage that differs is ${differenceInWords(first)}`] : []),
    ...(rest.length > 0
      ? [`After it, these differ or could not run: ${rest.map(({ name }) => name).join(", ")}.`]
      : []),
  ];
}

export async function verify(what: string, options: VerifyOptions): Promise<void> {
  const root = /\.zip$/i.test(what) ? undefined : studyFolder(options).root;
  const { holder, manifest, faults } = root === undefined ? checkArchive(what, options) : checkRelease(root, what);
  const lines = manifest ? [`Release ${manifest.name}: ${occasionInWords(manifest)}.`] : [];
  printFaults(faults);
  lines.push(
    faults.length > 0
      ? `The hashes show ${counted(faults.length, "fault")}.`
      : `All ${Object.keys(manifest!.files).length} files match their hashes.`,
  );

  let stages: StageVerdict[] | undefined;
  if (manifest && faults.length === 0 && !options.hashesOnly) {
    notify(
      undefined,
      "Recomputing runs the release's config, which is code, with your permissions. --hashes-only runs nothing.",
    );
    if (manifest.versions.demersus !== install.version)
      notify(
        "warning",
        `It was made with demersus ${manifest.versions.demersus}, and this is ${install.version}. Only the same version is sure to agree.`,
      );
    stages = await recompute({ ...holder, manifest }, root ?? process.cwd(), options);
    for (const { name, outcome, impure } of stages) {
      if (outcome === "identical" && impure.length > 0)
        notify("warning", `${name} uses ${impure.join(" and ")}, so it may differ another time.`);
    }
    lines.push(...recomputationLines(stages, options.tolerance));
  } else lines.push("Nothing was run.");

  const firstDifference = stages?.find(({ outcome }) => outcome !== "identical" && outcome !== "equal")?.name;
  const verified = faults.length === 0 && firstDifference === undefined;
  if (!verified) process.exitCode = exitStatus.failed;
  const { tolerance } = options;
  if (options.json)
    printJson({
      release: manifest?.name,
      verified,
      recomputed: stages !== undefined,
      tolerance,
      faults,
      firstDifference,
      stages,
    });
  else
    printResult(
      printable(
        [...lines, verified ? (stages ? "Verified." : "The hashes are verified.") : "NOT VERIFIED."].join("\n"),
      ),
    );
}
