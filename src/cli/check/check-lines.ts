import { counted } from "../../audit/wording.ts";
import { describe } from "../../tables/problems.ts";
import { type Colour, labelled, paint, printable, wrapped } from "../terminal.ts";
import type { Checked, CheckedFile } from "./check-study.ts";

const stateColours: Record<CheckedFile["state"], Colour> = {
  refused: "red",
  read: "green",
  unchecked: "dim",
  absent: "dim",
};
const STATE_WIDTH = 9;
/** On a terminal, one long name must not push the details of every file over the edge. */
const MOST_PADDING = 33;

function fileLines({ file, state, summary, years, origin }: CheckedFile, width: number): string[] {
  const detail = [summary, years, origin === "simulated" ? origin : ""].filter(Boolean).join("; ");
  const start = `${"".padEnd(STATE_WIDTH)} ${file.padEnd(width)}  `;
  const [first = printable(start), ...rest] = wrapped(detail, start);
  const painted = paint(process.stdout, stateColours[state], state.padEnd(STATE_WIDTH));
  return [painted + first.slice(STATE_WIDTH).trimEnd(), ...rest];
}

export function checkLines({ files, findings, errors, warnings }: Checked): string[] {
  const widest = Math.max(...files.map(({ file }) => file.length));
  const width = process.stdout.isTTY ? Math.min(widest, MOST_PADDING) : widest;
  const present = new Set(files.filter(({ state }) => state !== "absent").map(({ file }) => file)).size;
  const some = (count: number, noun: string): string => (count > 0 ? counted(count, noun) : `no ${noun}s`);
  return [
    ...files.flatMap((file) => fileLines(file, width)),
    "",
    ...findings.map((it) =>
      labelled(it.severity === "warning" ? "warning" : "error", describe(it.file, it), process.stdout),
    ),
    ...(findings.length > 0 ? [""] : []),
    `Checked ${some(present, "file")}: ${some(errors, "error")}, ${some(warnings, "warning")}.`,
  ];
}
