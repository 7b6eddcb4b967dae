import { execFile } from "node:child_process";
import { tmpdir } from "node:os";
import { InputError } from "../errors.ts";
import { type Language, NOT_INSTALLED, type Script, type Versions } from "./language.ts";
import { python } from "./python.ts";
import { r } from "./r.ts";

export const languages: Record<Script["language"], Language> = { R: r, Python: python };

const UTF8_LOCALE = process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8";

/** The user's own, so that installed packages are found, but without what makes one person's results differ. */
export function scriptEnvironment(): NodeJS.ProcessEnv {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(LC_|LANG|NODE_OPTIONS$|R_DEFAULT_PACKAGES$)/.test(name),
  );
  return {
    // A sum that is split among threads rounds differently for each number of them.
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
    MKL_NUM_THREADS: "1",
    ...Object.fromEntries(own),
    LANG: "C",
    LC_CTYPE: process.platform === "win32" ? undefined : UTF8_LOCALE,
    LC_COLLATE: "C",
    TZ: "UTC",
    PYTHONHASHSEED: "0",
    PYTHONUTF8: "1",
    // Matplotlib then needs no screen, and dates no figure.
    MPLBACKEND: "Agg",
    SOURCE_DATE_EPOCH: "0",
  };
}

const MOST_SECONDS = 120;

/** What is missing is `NOT_INSTALLED`, and no error: a colleague without R can still use the rest of the study. */
export function installedVersions(
  { language, interpreter }: Pick<Script, "language" | "interpreter">,
  packages: readonly string[],
): Promise<Versions> {
  const options = { cwd: tmpdir(), env: scriptEnvironment(), timeout: 1000 * MOST_SECONDS, windowsHide: true };
  return new Promise((resolve) => {
    const answer = (printed: string): void => {
      const [, version = NOT_INSTALLED, rest = ""] = /^version (\S+) *\r?\n(.*)/ms.exec(printed) ?? [];
      const lines = rest.split(/\r?\n/);
      resolve({
        interpreter: version,
        packages: Object.fromEntries(packages.map((name, i) => [name, lines[i]?.trim() || NOT_INSTALLED])),
      });
    };
    try {
      execFile(interpreter, languages[language].askVersions(packages), options, (error, printed) =>
        answer(error ? "" : printed),
      ).stdin?.end();
    } catch {
      answer("");
    }
  });
}

/** By the names that a fingerprint gives them: `R`, `R package lme4`. */
export function versionsByName(language: string, { interpreter, packages }: Versions): Record<string, string> {
  const named = Object.entries(packages).map(([name, version]) => [`${language} package ${name}`, version]);
  return { [language]: interpreter, ...Object.fromEntries(named) };
}

/** A cluster's node, or this machine after an upgrade, may not have what the fingerprint says. */
export async function checkInstalled(script: Script): Promise<void> {
  const { language, interpreter, main, versions } = script;
  const here = await installedVersions(script, Object.keys(versions.packages));
  const { howToInstall, howToInstallPackages } = languages[language];
  if (here.interpreter === NOT_INSTALLED) {
    throw new InputError(
      `${main} needs ${language}, and "${interpreter}" cannot be run here. ${howToInstall}, or give its full path as the setting interpreter.`,
    );
  }
  const absent = Object.keys(here.packages).filter((name) => here.packages[name] === NOT_INSTALLED);
  if (absent.length > 0) {
    throw new InputError(
      `${main} needs ${absent.join(", ")}, which ${language} does not have here. ${howToInstallPackages(absent)}.`,
    );
  }
  const [planned, found] = [versionsByName(language, versions), versionsByName(language, here)];
  const other = Object.keys(planned).find((name) => planned[name] !== found[name]);
  if (other) {
    throw new Error(
      `${other} was ${planned[other]} where the run began, but is ${found[other]} where ${main} was to run. ` +
        "Use the same versions in both places, and run again.",
    );
  }
}
