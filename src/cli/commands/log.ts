import { type LogRecord, logBytes, parseLog } from "../../audit/log.ts";
import { manifestOf, pinFaults, releaseFolder, releaseNames } from "../../audit/release.ts";
import { counted, occasionInWords, printFaults } from "../../audit/wording.ts";
import { type CommonOptions, studyFolder } from "../open-study.ts";
import { columns, exitStatus, firstFew, paint, printable, printJson, printResult } from "../terminal.ts";

const FIRST_RUN = "it has not run yet";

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

export function log(options: CommonOptions & { last?: number }): void {
  const { root } = studyFolder(options);
  const bytes = logBytes(root);
  const { records, faults } = parseLog(bytes);
  for (const name of releaseNames(root)) {
    const holder = releaseFolder(root, name);
    const manifest = manifestOf(holder);
    const found =
      "stages" in manifest ? pinFaults(bytes, { place: holder.place, read: holder.read, manifest }) : [manifest];
    faults.push(...found.filter(({ path, line }) => !faults.some((it) => it.path === path && it.line === line)));
  }
  if (faults.length > 0) process.exitCode = exitStatus.failed;

  if (options.json) printJson({ intact: faults.length === 0, faults, records: records.slice(-(options.last ?? 0)) });
  else {
    const shown = records.slice(-(options.last ?? 20));
    const earlier = shown.length < records.length ? ` The last ${shown.length} are shown; --last N shows more.` : "";
    const verdict = faults.length > 0 ? "It has been altered." : "Its chain is intact.";
    const empty = records.length + faults.length === 0;
    printResult(
      [
        ...shown.flatMap((record) => [...recordLines(record), ""]),
        empty ? "Nothing has run yet." : `The log has ${counted(records.length, "record")}. ${verdict}${earlier}`,
      ].join("\n"),
    );
  }
  printFaults(faults);
}
