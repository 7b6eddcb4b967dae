import { resolve } from "node:path";
import type { Host } from "../../audit/host.ts";
import type { Fault } from "../../audit/log.ts";
import { describeFault } from "../../audit/release.ts";
import { type CommonOptions, openStudy, studyFolder } from "../open-study.ts";
import { runStudy } from "../run-study.ts";
import { labelled, printable, printJson, printResult, printWarning } from "../terminal.ts";

export function hostFor(options: CommonOptions & { jobs?: number }, { quiet = true } = {}): Host {
  return {
    folder: () => studyFolder(options),
    near: resolve(options.study ?? "."),
    open: ({ root, ...placement } = {}) => openStudy(root === undefined ? options : { study: root }, placement),
    run: (study, stages) => runStudy(study, stages, { jobs: options.jobs, quiet }),
    code: async () => ({ library: await import("../../index.ts"), ...(await import("../stage-code.ts")) }),
    warn: printWarning,
    note: (message) => void process.stderr.write(`${printable(message)}\n`),
  };
}

export function print({ json }: CommonOptions, result: object, lines: () => readonly string[]): void {
  if (json) printJson(result);
  else printResult(lines().join("\n"));
}

const MOST_FAULTS = 50;

export function printFaults(faults: readonly Fault[]): void {
  const rest =
    faults.length > MOST_FAULTS ? [`There are ${faults.length - MOST_FAULTS} more, which --json lists.`] : [];
  for (const message of [...faults.slice(0, MOST_FAULTS).map(describeFault), ...rest])
    process.stderr.write(`${labelled("error", message)}\n`);
}
