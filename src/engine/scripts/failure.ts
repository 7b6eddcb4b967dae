// Why a script failed, in its own words where it left any.
import type { Ending } from "./keeper.ts";
import type { Script } from "./language.ts";

const MOST_LINES_SHOWN = 12;

interface Said {
  /** The error that stopped it, if the driver saw one. */
  error: string | undefined;
  warnings: string[];
  /** Its standard output and its standard error. */
  printed: string;
  complaints: string;
}

export function whyItFailed(script: Script, ending: Ending, { error, warnings, printed, complaints }: Said): string {
  if (!error) return [stopped(script, ending), ...lastLines(printed + complaints)].join("\n");
  // R says which file it cannot open in a warning, just before the error.
  const lastWarnings = warnings.slice(-3).map((it) => `Warning: ${it}`);
  return [error, ...lastWarnings, ...lastLines(printed), ...undeclaredHint(error)].join("\n");
}

function stopped({ main }: Script, { status, signal, error }: Ending): string {
  if (error) return `${main} could not be run: ${error}.`;
  if (signal) return `${main} was ended by ${signal}${signal === "SIGKILL" ? ", perhaps for want of memory" : ""}.`;
  return `${main} ended with status ${status}.`;
}

function lastLines(printed: string): string[] {
  const lines = printed.slice(-10_000).trimEnd().split("\n").slice(-MOST_LINES_SHOWN);
  return printed.trim() ? ["It last printed:", ...lines.map((line) => `  ${line.slice(0, 300)}`)] : [];
}

function undeclaredHint(error: string): string[] {
  return /cannot open|cannot change working|does not exist|No such file|ModuleNotFound/.test(error)
    ? ["A script sees only what its stage declares. List its data under files, and its own code under sources."]
    : [];
}
