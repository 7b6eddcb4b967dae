import type { Fault } from "../../audit/log.ts";
import { describeFault } from "../../audit/release.ts";
import { printError } from "../terminal.ts";

const MOST_FAULTS = 50;

export function printFaults(faults: readonly Fault[]): void {
  const rest =
    faults.length > MOST_FAULTS ? [`There are ${faults.length - MOST_FAULTS} more, which --json lists.`] : [];
  for (const message of [...faults.slice(0, MOST_FAULTS).map(describeFault), ...rest]) printError(message);
}
