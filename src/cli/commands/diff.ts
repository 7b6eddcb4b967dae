import { type Change, changesBetween, stagesOnlyIn } from "../../audit/changes.ts";
import { pairHeadlines } from "../../audit/headlines.ts";
import type { StageSummary } from "../../audit/manifest.ts";
import { openSide, resultsOf, versionOf } from "../../audit/sides.ts";
import { notify } from "../../audit/wording.ts";
import type { RowChanges } from "../../tables/row-changes.ts";
import type { SnapshotRow } from "../../tables/snapshot.ts";
import { cautionsOn, figure, signed } from "../headlines.ts";
import type { CommonOptions } from "../open-study.ts";
import { columns, printable, printJson, printResult, wrapped } from "../terminal.ts";

const ROWS_SHOWN = 10;

function rowLines({ key, appended, inserted, removed, revised }: RowChanges, most: number): string[] {
  const cell = (value: SnapshotRow[string] | undefined): string => String(value ?? "blank");
  const cells = (row: SnapshotRow, names: readonly string[]): string =>
    names.map((name) => `${name} ${cell(row[name])}`).join(", ");
  const whole = (row: SnapshotRow): string =>
    [key, Object.keys(row).filter((name) => !key.includes(name) && row[name] !== null)]
      .map((names) => cells(row, names))
      .filter(Boolean)
      .join(": ");
  const revision = ({ before, after }: RowChanges["revised"][number]): string => {
    const changed = Object.keys(after).filter((name) => before[name] !== after[name]);
    return `${cells(after, key)}: ${changed.map((name) => `${name} from ${cell(before[name])} to ${cell(after[name])}`).join(", ")}`;
  };
  const some = <T>(what: string, rows: readonly T[], describe: (row: T) => string): string[] => [
    ...rows.slice(0, most).map((row) => `${what.padEnd(8)}${describe(row)}`),
    ...(rows.length > most ? [`and ${rows.length - most} more ${what}; --all lists them`] : []),
  ];
  return [
    ...some("revised", revised, revision),
    ...some("added", [...inserted, ...appended], whole),
    ...some("removed", removed, whole),
  ];
}

function changeLines({ name, detail, kind, stages, rows }: Change, most: number): string[] {
  const line = `${name}: ${kind === "code" ? `edited, and used by ${stages.join(", ")}` : detail}`;
  return [line, ...(rows ? rowLines(rows, most).map((row) => `  ${row}`) : [])];
}

function stageChanges(
  before: readonly StageSummary[],
  after: readonly StageSummary[],
): { name: string; result: "changed" | "same" | "new" }[] {
  const content = ({ value, files }: StageSummary): string => JSON.stringify([value, files]);
  return after.flatMap((stage) => {
    const was = before.find(({ name }) => name === stage.name);
    if (was?.key === stage.key) return [];
    return [{ name: stage.name, result: !was ? "new" : content(was) === content(stage) ? "same" : "changed" } as const];
  });
}

export async function diff(
  from: string,
  to: string | undefined,
  options: CommonOptions & { all?: boolean },
): Promise<void> {
  const [before, after] = [await openSide(from, options), await openSide(to, options)];
  const changes = await changesBetween(before.study, after.study);
  const [was, is] = [resultsOf(before), resultsOf(after)];
  const version =
    versionOf(before) === versionOf(after) ? undefined : { before: versionOf(before), after: versionOf(after) };
  const [added, removed] = [stagesOnlyIn(after.study, before.study), stagesOnlyIn(before.study, after.study)];
  const stages = stageChanges(was.stages, is.stages);
  const stale = [...was.stale, ...is.stale];
  const headlines = pairHeadlines(was.headlines, is.headlines)
    .filter(({ headline }) => !stale.includes(headline.stage))
    .map(({ headline: { stage, quantity }, before: a, after: b }) => ({
      stage,
      quantity,
      before: a?.estimate ?? Number.NaN,
      after: b?.estimate ?? Number.NaN,
      change: (b?.estimate ?? Number.NaN) - (a?.estimate ?? Number.NaN),
      simulated: Boolean(a?.simulated || b?.simulated),
      converged: a?.converged !== false && b?.converged !== false,
    }));

  if (options.json) {
    const listed = changes.map(({ kind, name, detail, stages, rows }) => ({ kind, name, detail, stages, rows }));
    printJson({
      from: before.name,
      to: after.name,
      version,
      changes: listed,
      added,
      removed,
      stages,
      stale,
      headlines,
    });
  } else {
    const section = (title: string, lines: string[], otherwise: string): string[] => [
      "",
      title,
      ...(lines.length > 0 ? lines : [otherwise]).map((line) => `  ${printable(line)}`),
    ];
    const list = (label: string, names: readonly string[]): string[] =>
      names.length > 0 ? wrapped(names.join(", "), `${label}: `) : [];
    const withResult = (result: string): string[] =>
      stages.filter((it) => it.result === result).map(({ name }) => name);
    const moved = headlines.filter((it) => !Object.is(it.before, it.after));
    const still = headlines.length - moved.length;
    const causes = [
      ...(version ? [`demersus: from ${version.before} to ${version.after}`] : []),
      ...changes.flatMap((change) => changeLines(change, options.all ? Infinity : ROWS_SHOWN)),
      ...list("stages added", added),
      ...list("stages removed", removed),
    ];
    const consequences = [
      ...list("with another result", withResult("changed")),
      ...list("with the same result", withResult("same")),
      ...list("for the first time", withResult("new")),
      ...list("not run yet", stale),
    ];
    const rows = moved.map((it) => [
      it.quantity,
      figure(it.before, 4),
      figure(it.after, 4),
      signed(it.change, 4),
      cautionsOn(it),
    ]);
    const numbers =
      moved.length > 0
        ? [
            ...columns([["", before.name, after.name, "change"], ...rows]),
            ...(still > 0 ? [`${still} did not move.`] : []),
          ]
        : [];
    const lines = [
      `From ${before.name} to ${after.name}`,
      ...section("What changed", causes, "Nothing."),
      ...section("So these stages ran", consequences, "None."),
      ...section("So these headline numbers moved", numbers, stale.length > 0 ? "None so far." : "None."),
    ];
    printResult(lines.join("\n"));
  }
  if (stale.length > 0)
    notify("warning", 'Some results are stale, so their consequences are not known. Type "demersus run" first.');
}
