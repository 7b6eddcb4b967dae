import { execFile } from "node:child_process";
import { tmpdir } from "node:os";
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
