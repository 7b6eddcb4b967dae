import type { CheckedLog } from "../../audit/check-log.ts";
import type { LogRecord } from "../../audit/log.ts";
import { counted, listed, occasionInWords } from "../../audit/wording.ts";
import { FIRST_RUN } from "../../engine/explain.ts";
import { columns, firstFew, paint, printable, wrapped } from "../terminal.ts";

function recordLines(record: LogRecord): string[] {
  const what = record.type === "run" ? record.arguments.join(" ") : `release ${record.name}`;
  const head = [
    `${record.line}. ${printable(what)}`,
    paint(process.stdout, "dim", `   ${printable(occasionInWords(record))}`),
  ];
  if (record.type === "release") return [...head, ...(record.note ? [`   ${printable(record.note)}`] : [])];
  const first = record.stages.filter(({ reasons }) => String(reasons) === FIRST_RUN);
  const rows = record.stages
    .filter((it) => !first.includes(it))
    .map(({ name, outcome, reasons }) => [
      outcome === "cached" ? "restored" : outcome,
      name,
      firstFew(reasons.map((it) => it.split("\n")[0]!)),
    ]);
  const totals = [
    first.length > 0 && `${counted(first.length, "stage")} for the first time`,
    record.unchanged > 0 && `${record.unchanged} unchanged`,
  ].filter(Boolean);
  return [
    ...head,
    ...[...columns(rows), ...(totals.length > 0 ? [totals.join(", ")] : [])].map((line) => `   ${line}`),
  ];
}

export function logLines({ records, faults, elsewhere }: CheckedLog, last: number): string[] {
  const shown = records.slice(-last);
  const earlier = shown.length < records.length ? ` The last ${shown.length} are shown; --last N shows more.` : "";
  const verdict = faults.length > 0 ? "It has been altered." : "Its chain is intact.";
  const empty = records.length + faults.length === 0;
  return [
    ...shown.flatMap((record) => [...recordLines(record), ""]),
    ...(elsewhere.length > 0 ? wrapped(`Released in another copy of the study: ${listed(elsewhere)}.`) : []),
    ...wrapped(
      empty ? "Nothing has run yet." : `The log has ${counted(records.length, "record")}. ${verdict}${earlier}`,
    ),
  ];
}
