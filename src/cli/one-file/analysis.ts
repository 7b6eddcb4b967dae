// What `moult`, `survival` and `trend` share: one file in, the study's own stages run on it, and their tables out.
import { closeSync, fstatSync, mkdirSync, openSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { errorCode, InputError } from "../../engine/errors.ts";
import { runDirectly } from "../../engine/execute/run-directly.ts";
import type { Origin } from "../../engine/origin.ts";
import type { Definition, RawFile, StageResult } from "../../engine/stage.ts";
import type { drawChart } from "../../report/draw.ts";
import { flagOf } from "../../tables/format.ts";
import { checkFileSize } from "../../tables/limits.ts";
import { printable, printJson, printResult, printWarning } from "../terminal.ts";
import type { FileOptions } from "./options.ts";
import type { Row } from "./text-table.ts";

export function readInput(path: string): RawFile {
  try {
    const handle = openSync(path, "r");
    try {
      const stats = fstatSync(handle);
      if (stats.isCharacterDevice()) throw new InputError(`${path} is a device. Name a file.`);
      checkFileSize(path, stats.size);
      return { path, bytes: readFileSync(handle), standIn: false };
    } finally {
      closeSync(handle);
    }
  } catch (error) {
    const reason = { ENOENT: "there is no such file", EISDIR: "it is a folder", EACCES: "permission is denied" }[
      String(errorCode(error))
    ];
    throw (error as NodeJS.ErrnoException).syscall
      ? new InputError(`${path} cannot be read: ${reason ?? errorCode(error)}. Name a readable file.`)
      : error;
  }
}

/** Columns that hold users' text, which stays text even if it looks like a number. */
const TEXT_COLUMNS = ["colony", "region", "group", "history", "band"];

export class FileAnalysis {
  readonly file: RawFile;
  readonly files: Record<string, string> = {};
  readonly #warnings: string[] = [];
  origin: Origin = "observed";

  constructor(
    path: string,
    readonly options: FileOptions,
  ) {
    if (options.figure !== undefined && !/\.svg$/i.test(options.figure))
      throw new InputError("--figure draws SVG. Give a name that ends in .svg.");
    this.file = readInput(path);
  }

  readonly warn = (message: string): void => {
    this.#warnings.push(message);
    printWarning(message);
  };

  /** Runs the next stage of the analysis. A setting that it refuses is named by its flag. */
  async run<T>({ definition }: { definition: Definition }, inputs: Record<string, unknown>, given: object): Promise<T> {
    const settings = definition.settings!.safeParse(given);
    if (!settings.success) {
      throw new InputError(
        settings.error.issues.map(({ path, message }) => `${flagOf(String(path[0]))}: ${message}.`).join("\n"),
      );
    }
    const context = {
      inputs,
      settings: settings.data,
      seed: "",
      origin: this.origin,
      originOf: () => this.origin,
      warn: this.warn,
    };
    const { value, files, origin = this.origin } = (await runDirectly(definition, context)) as StageResult<T>;
    this.origin = origin;
    Object.assign(this.files, files);
    return value;
  }

  table(name: string): Row[] {
    return parse(this.files[name]!, {
      columns: true,
      cast(text, { header, column }) {
        if (header) return text;
        // The apostrophe only keeps a spreadsheet from running the text as a formula.
        if (TEXT_COLUMNS.includes(String(column))) return text.replace(/^'(?=[=+\-@])/, "");
        if (text === "true" || text === "false") return text === "true";
        return text === "" ? null : Number.isFinite(Number(text)) ? Number(text) : text;
      },
    });
  }

  save(path: string, content: string): void {
    try {
      mkdirSync(dirname(path), { recursive: true });
      closeSync(openSync(path, "a"));
      if (realpathSync(path) === realpathSync(this.file.path))
        throw new InputError(`${path} is the file being read. Write to another.`);
      writeFileSync(path, content);
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new InputError(`${path} cannot be written (${errorCode(error)}). Choose another place.`);
    }
  }

  /** Draws the chart if --figure asks for it. Only then is the drawing code loaded, which is slow. */
  async draw(chart: (simulated: boolean) => Promise<Parameters<typeof drawChart>[0]>): Promise<void> {
    if (this.options.figure === undefined) return;
    const [drawing, made] = await Promise.all([import("../../report/draw.ts"), chart(this.origin === "simulated")]);
    this.save(this.options.figure, await drawing.drawChart(made));
  }

  /** On a terminal, the lines of `forPeople`; otherwise the first of the tables, or all of them as JSON. */
  finish(tables: readonly string[], forPeople: () => string[]): void {
    const { out, json } = this.options;
    if (out !== undefined)
      for (const [name, content] of Object.entries(this.files)) this.save(join(out, name), content);
    const { origin } = this;
    if (json) {
      const named = tables.map((name) => [name.replace(".csv", "").replaceAll("-", "_"), this.table(name)]);
      printJson({ file: this.file.path, origin, ...Object.fromEntries(named), warnings: this.#warnings });
    } else if (process.stdout.isTTY) {
      printResult(
        printable(
          [...(origin === "simulated" ? ["These results rest on simulated data.", ""] : []), ...forPeople()].join("\n"),
        ),
      );
    } else process.stdout.write(this.files[tables[0]!]!);
  }
}
