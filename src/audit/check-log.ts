import { type Fault, type LogRecord, logBytes, parseLog } from "./log.ts";
import { isMadeHere, pinFaults } from "./pins.ts";
import { manifestOf, releaseFolder, releaseNames } from "./release.ts";

export interface CheckedLog {
  records: LogRecord[];
  faults: Fault[];
  /** The releases that were made in another copy of the study, and so are not in this log. */
  elsewhere: string[];
}

/** The log's own chain, and its agreement with each release that was made here. */
export function checkLog(root: string): CheckedLog {
  const bytes = logBytes(root);
  const { records, faults } = parseLog(bytes);
  const elsewhere: string[] = [];
  for (const name of releaseNames(root)) {
    const { place, read } = releaseFolder(root, name);
    const manifest = manifestOf({ place, read });
    if (!("stages" in manifest)) faults.push(manifest);
    else if (!isMadeHere(root, records, { name, manifest, place, read })) elsewhere.push(name);
    else {
      const found = pinFaults(bytes, records, { name, manifest, place, read });
      faults.push(...found.filter(({ path, line }) => !faults.some((it) => it.path === path && it.line === line)));
    }
  }
  return { records, faults, elsewhere };
}
