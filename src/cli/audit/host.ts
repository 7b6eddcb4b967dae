import { resolve } from "node:path";
import type { Host } from "../../audit/host.ts";
import { type CommonOptions, openStudy, studyFolder } from "../open-study.ts";
import { runStudy } from "../run-study.ts";
import { printable, printWarning } from "../terminal.ts";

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
