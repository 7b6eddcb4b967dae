import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import type { Json } from "../encoding.ts";
import { InputError } from "../errors.ts";
import type { RawFile } from "../stage.ts";
import { whyItFailed } from "./failure.ts";
import { checkInstalled, languages, scriptEnvironment } from "./interpreter.ts";
import { keep } from "./keeper.ts";
import type { Script } from "./language.ts";
import { rPackagesIn } from "./r.ts";

export interface ScriptRun {
  script: Script;
  /** Each is put at its path, so that the script finds it where it lies in the study. */
  files: readonly RawFile[];
  settings: Record<string, Json>;
  outputs: readonly string[];
  seed: string;
  warn(message: string): void;
}

const MOST_WARNINGS = 10;

/** Runs a script in a scratch folder that holds only what it declared. Gives its outputs, and what it printed. */
export async function performScript(run: ScriptRun): Promise<{ files: Record<string, Uint8Array>; printed: string }> {
  const { script, outputs, settings, warn } = run;
  await checkInstalled(script);
  const given = new Map<string, Uint8Array>([
    ...Object.entries(script.files).map(([path, text]) => [path, Buffer.from(text, "base64")] as const),
    ...run.files.map(({ path, bytes }) => [path, bytes] as const),
  ]);
  const reused = outputs.find((path) => given.has(path));
  if (reused)
    throw new InputError(`${reused} is given to the script, so it cannot be an output too. Use another name.`);

  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "demersus-script-")));
  const within = (name: string): string => join(scratch, name);
  const [cwd, driver, notes] = [within("study"), within("driver"), within("notes")];
  const language = languages[script.language];
  // R takes a seed of 31 bits.
  const seed = createHash("sha256").update(run.seed).digest().readUInt32BE() >>> 1;
  try {
    for (const path of [...given.keys(), ...outputs]) mkdirSync(dirname(join(cwd, path)), { recursive: true });
    for (const [path, bytes] of given) writeFileSync(join(cwd, path), bytes);
    writeFileSync(driver, language.driver({ script, settings, seed, notes }));
  } catch (error) {
    rmSync(scratch, { recursive: true, force: true });
    throw error;
  }

  const job = {
    command: script.interpreter,
    args: language.runDriver(driver),
    cwd,
    scratch,
    printed: within("printed"),
    complaints: within("complaints"),
  };
  /** The scratch folder has a new name each time, which must reach no result. */
  const textOf = (path: string): string =>
    existsSync(path)
      ? readFileSync(path, "utf8")
          .replaceAll(cwd + sep, "")
          .replaceAll(cwd, ".")
          .replaceAll("\r\n", "\n")
      : "";
  const noted = (kind: string): string[] =>
    textOf(notes)
      .split("\n")
      .flatMap((line) => (line.startsWith(`${kind} `) ? line.slice(kind.length + 1).replaceAll("\t", "\n") : []));

  return keep(job, { ...scriptEnvironment(), TMPDIR: scratch }, (ending) => {
    if (ending.status !== 0) {
      const [printed, complaints] = [textOf(job.printed), textOf(job.complaints)];
      const said = { error: noted("error").at(-1), warnings: noted("warning"), printed, complaints };
      throw new Error(whyItFailed(script, ending, said));
    }
    const warnings = [...new Set(noted("warning"))];
    for (const warning of warnings.slice(0, MOST_WARNINGS)) warn(warning.replace(/\s*\n\s*/g, " "));
    if (warnings.length > MOST_WARNINGS) warn(`${script.main} gave ${warnings.length - MOST_WARNINGS} more warnings.`);
    for (const name of new Set([...noted("package"), ...unnamedRPackages(script)])) {
      warn(
        `${script.main} uses ${name}, which is not among its packages, so a new version would go unnoticed. Add it there.`,
      );
    }
    return { files: collect(run, cwd, given), printed: textOf(job.printed) };
  });
}

function unnamedRPackages({ files, versions }: Script): string[] {
  return Object.entries(files)
    .flatMap(([path, text]) => (/\.r$/i.test(path) ? rPackagesIn(Buffer.from(text, "base64").toString()) : []))
    .filter((name) => !Object.hasOwn(versions.packages, name));
}

function collect(
  { script, outputs }: ScriptRun,
  cwd: string,
  given: ReadonlyMap<string, unknown>,
): Record<string, Uint8Array> {
  const isFile = (path: string): boolean => statSync(join(cwd, path), { throwIfNoEntry: false })?.isFile() === true;
  const absent = outputs.filter((path) => !isFile(path));
  if (absent.length === 0) return Object.fromEntries(outputs.map((path) => [path, readFileSync(join(cwd, path))]));
  const written = readdirSync(cwd, { recursive: true })
    .map((path) => String(path).replaceAll(sep, "/"))
    .filter((path) => isFile(path) && !given.has(path))
    .sort();
  throw new InputError(
    `${script.main} did not write ${absent.join(", ")}. It wrote ${written.slice(0, 20).join(", ") || "nothing"}. ` +
      "Correct the script, or the stage's outputs.",
  );
}
