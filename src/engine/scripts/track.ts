// A script is tracked as a function among the settings is, so that whatever explains or releases code does so for it too.
import { readFileSync } from "node:fs";
import { codeId, LIBRARY_NAME } from "../code/record.ts";
import type { StudyCode } from "../code/study-code.ts";
import { digestOf } from "../digest.ts";
import { encode } from "../encoding.ts";
import { errorCode, InputError } from "../errors.ts";
import type { TrackedCode } from "../study/planned.ts";
import { installedVersions, languages, versionsByName } from "./interpreter.ts";
import type { Script, Versions } from "./language.ts";

/** The settings of a stage that `runsScript`. The first four become its code, and the others stay settings. */
interface ScriptSettings {
  script: string;
  sources: string[];
  interpreter?: string;
  packages: string[];
}

type Declared = Omit<Script, "versions"> & { packages: string[] };

/** Git and editors on Windows add carriage returns and a byte order mark, which must rerun nothing. */
function portable(path: string, bytes: Uint8Array): Buffer {
  const text = Buffer.from(bytes).toString("latin1");
  const isCode = /\.(r|py|cpp|h|hpp|stan|bugs?|jags|tpl)$/i.test(path);
  return Buffer.from(isCode ? text.replace(/^\xEF\xBB\xBF/, "").replaceAll("\r\n", "\n") : text, "latin1");
}

/** Every built file sits in `dist/` itself. */
const rPrelude = (): string =>
  portable("demersus.R", readFileSync(new URL("../r/demersus.R", import.meta.url))).toString();

/** The scripts of one study. */
export class Scripts {
  readonly #declared = new Map<object, Declared>();

  constructor(readonly code: StudyCode) {}

  /** Reads the script, and gives the settings with a function standing for it. */
  declare(settings: unknown): unknown {
    const { script: main, sources, interpreter, packages, ...rest } = settings as ScriptSettings;
    const language = /\.py$/i.test(main) ? "Python" : "R";
    const standIn = (): void => {};
    this.#declared.set(standIn, {
      language,
      interpreter: interpreter ?? languages[language].defaultInterpreter,
      main,
      files: Object.fromEntries([main, ...sources].sort().map((path) => [path, this.#read(path).toString("base64")])),
      prelude: language === "R" ? rPrelude() : "",
      packages: [...packages].sort(),
    });
    return { ...rest, script: standIn };
  }

  /** By the function that stands for each. An interpreter is started once, however many scripts it runs. */
  async track(): Promise<[object, TrackedCode][]> {
    const all = [...this.#declared.values()];
    const asked = new Map<string, Promise<Versions>>();
    const keyOf = ({ language, interpreter }: Declared): string => `${language} ${interpreter}`;
    for (const one of all) {
      const packages = all.flatMap((other) => (keyOf(other) === keyOf(one) ? other.packages : []));
      if (!asked.has(keyOf(one))) asked.set(keyOf(one), installedVersions(one, [...new Set(packages)]));
    }
    return Promise.all(
      [...this.#declared].map(async ([standIn, declared]): Promise<[object, TrackedCode]> => {
        const found = await asked.get(keyOf(declared))!;
        const { packages: names, ...script } = declared;
        const packages = Object.fromEntries(names.map((name) => [name, found.packages[name]!]));
        return [standIn, tracked({ ...script, versions: { ...found, packages } })];
      }),
    );
  }

  #read(path: string): Buffer {
    try {
      return portable(path, this.code.readScript(path));
    } catch (error) {
      const fault = errorCode(error) === "ENOENT" ? "is missing" : `cannot be read (${errorCode(error)})`;
      throw new InputError(`${path} ${fault}. Give the path of a file, starting from the study's folder.`);
    }
  }
}

function tracked(script: Script): TrackedCode {
  const { language, main, files, prelude, versions } = script;
  const sources = Object.entries(files).map(([path, text]) => [path, digestOf(Buffer.from(text, "base64"))]);
  if (prelude) sources.push([`package ${LIBRARY_NAME}`, digestOf(prelude)]);
  const record = {
    bundle: digestOf(encode({ main, files, prelude }).text),
    packages: versionsByName(language, versions),
    sources: Object.fromEntries(sources),
  };
  // In base64, lest a search of bundles for calls that read a clock find one in a comment of the script's.
  const packed = Buffer.from(JSON.stringify(script)).toString("base64");
  const text = `module.exports.default = JSON.parse(Buffer.from("${packed}", "base64").toString());`;
  return { id: codeId(record), record, source: { text, sourceMap: "" } };
}
