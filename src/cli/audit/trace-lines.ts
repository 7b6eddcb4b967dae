import type { CodeSummary, StageSummary } from "../../audit/manifest.ts";
import { valueInWords } from "../../audit/setting-changes.ts";
import type { Trace, TracedFile } from "../../audit/trace.ts";
import { timeInWords } from "../../audit/wording.ts";
import type { Json } from "../../engine/encoding.ts";
import { firstFew, paint, printable, wrapped } from "../terminal.ts";

function codeInWords({ bundle, builtIn, sources = {}, packages = {} }: CodeSummary): string {
  const own = Object.keys(sources).filter((name) => !name.startsWith("package "));
  const used = Object.entries(packages).map(([name, version]) => `${name} ${version}`);
  return `${builtIn ? `${builtIn}, built in` : firstFew([...own, ...used], 8)} (${bundle.slice(0, 12)})`;
}

function field(name: string, ...values: (string | undefined)[]): string[] {
  const given = values.filter((value): value is string => Boolean(value));
  return given.flatMap((value, i) => wrapped(value, `  ${(i === 0 ? name : "").padEnd(10)}`));
}

const heading = (name: string, origin?: string): string =>
  printable(name) +
  (origin === "simulated" ? ` ${paint(process.stdout, "yellow", "[simulated]")}` : origin ? ` [${origin}]` : "");

function stageLines({
  name,
  origin,
  summary,
  computed,
  code,
  settingsCode,
  seed,
  settings,
  inputs,
  warnings,
}: StageSummary): string[] {
  return [
    heading(name, origin),
    ...field("result", summary),
    ...field("computed", computed && `${timeInWords(computed.time)} by ${computed.who} (log record ${computed.line})`),
    ...field("from", [...new Set(Object.values(inputs).map(({ from }) => from))].join(", ")),
    ...field(
      "code",
      codeInWords(code),
      ...Object.entries(settingsCode).map(([path, it]) => `${path}: ${codeInWords(it)}`),
    ),
    ...field("seed", seed),
    ...field(
      "settings",
      ...Object.entries(settings as Record<string, Json>).map(
        ([setting, value]) =>
          `${setting}: ${valueInWords(value, Infinity).replace(/(\{|,)"(\w+)":/g, (_, before, key) => `${before === "," ? ", " : "{"}${key}: `)}`,
      ),
    ),
    ...field("warnings", ...warnings),
    "",
  ];
}

function fileLines({ path, origin, sha256, bytes, title, sources = [], credit }: TracedFile): string[] {
  return [
    heading(path, origin),
    ...field("sha256", sha256),
    ...field("size", bytes === undefined ? "unknown: the file has changed since" : `${bytes} bytes`),
    ...field("title", title),
    ...field("source", ...sources),
    ...field("credit", credit),
    "",
  ];
}

export const traceLines = ({ stages, rawFiles }: Trace): string[] =>
  [...stages.flatMap(stageLines), ...rawFiles.flatMap(fileLines)].slice(0, -1);
