import { labelled } from "../cli/terminal.ts";
import type { Fault, Occasion } from "./log.ts";
import { describeFault } from "./release.ts";

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const timeInWords = (time: string): string => `${time.slice(0, 19).replace("T", " ")} UTC`;

export function occasionInWords({ time, who, versions, git }: Occasion): string {
  const commit = git
    ? `commit ${git.commit?.slice(0, 10) ?? "none"}${git.clean ? "" : " with uncommitted changes"}`
    : "not in git";
  return `${timeInWords(time)}, ${who}, demersus ${versions.demersus}, Node ${versions.node}, ${commit}`;
}

export function printFaults(faults: readonly Fault[]): void {
  for (const fault of faults) process.stderr.write(`${labelled("error", describeFault(fault))}\n`);
}

export function notify(label: "warning" | undefined, message: string): void {
  process.stderr.write(`${label ? labelled(label, message) : message}\n`);
}
