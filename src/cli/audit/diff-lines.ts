import type { Diff } from "../../audit/diff/diff.ts";
import { decimalsApart, figure, signed } from "../../audit/figures.ts";
import { titlesOf } from "../../audit/headlines.ts";
import { listed } from "../../audit/wording.ts";
import type { RowChanges } from "../../tables/row-changes.ts";
import type { SnapshotRow } from "../../tables/snapshot.ts";
import { cautionsOn } from "../headlines.ts";
import { columns, printable, wrapped } from "../terminal.ts";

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
    return `${cells(after, key)}${key.length > 0 ? ": " : ""}${changed.map((name) => `${name} from ${cell(before[name])} to ${cell(after[name])}`).join(", ")}`;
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

function changeLines({ name, detail, kind, stages, rows }: Diff["changes"][number], most: number): string[] {
  const users = `used by ${listed(stages, 4)}`;
  const said = kind === "code" ? `edited, and ${users}` : kind === "package" ? `${detail}, and ${users}` : detail;
  return [
    ...wrapped(`${name}: ${said}`, "  "),
    ...(rows ? rowLines(rows, most) : []).flatMap((row) => wrapped(row, "    ")),
  ];
}

function numberLines({ from, to, headlines }: Diff): string[] {
  const titles = titlesOf(headlines, ({ quantity }) => quantity);
  const moved = headlines.filter((it) => it.only || !Object.is(it.before, it.after));
  if (moved.length === 0) return [];
  // A caution that holds for every row is given once.
  const common = moved.length > 1 && new Set(moved.map(cautionsOn)).size === 1 ? cautionsOn(moved[0]!) : "";
  const rows = moved.map((it) => [
    titles.get(it)!,
    ...(["before", "after"] as const).map((end) =>
      it.only && it.only !== end ? "absent" : figure(it[end], decimalsApart(it.before, it.after, 4)),
    ),
    it.only ? "" : signed(it.change, 4),
    common ? "" : cautionsOn(it),
  ]);
  const still = headlines.length - moved.length;
  const lines = [
    ...columns([["", from, to, "change", common], ...rows]),
    ...(still > 0 ? [`${still} did not move.`] : []),
  ];
  return lines.map((line) => `  ${line}`);
}

export function diffLines(diff: Diff, { all }: { all?: boolean }): string[] {
  const { from, to, version, node, changes, stages, stale } = diff;
  const section = (title: string, lines: string[], otherwise: string): string[] => [
    "",
    title,
    ...(lines.length > 0 ? lines : [`  ${otherwise}`]),
  ];
  const list = (label: string, names: readonly string[]): string[] =>
    names.length > 0 ? wrapped(`${label}: ${names.join(", ")}`, "  ") : [];
  const withResult = (result: string): string[] => stages.filter((it) => it.result === result).map(({ name }) => name);
  const causes = [
    ...Object.entries({ demersus: version, Node: node }).flatMap(([name, it]) =>
      it ? printable(`  ${name}: from ${it.before} to ${it.after}`) : [],
    ),
    ...changes.flatMap((change) => changeLines(change, all ? Infinity : ROWS_SHOWN)),
    ...list("stages added", diff.added),
    ...list("stages removed", diff.removed),
    ...list("what these are told of the study and its last release", diff.toldOtherwise),
    ...list("nothing recorded, yet the same inputs gave another result in", diff.unrepeatable),
  ];
  const consequences = [
    ...list("with another result", withResult("changed")),
    ...list("with the same result", withResult("same")),
    ...list("for the first time", withResult("new")),
    ...list("not run yet", stale),
  ];
  return [
    `From ${from} to ${to}`,
    ...section("What changed", causes, "Nothing."),
    ...section("So these stages ran", consequences, "None."),
    ...section("So these headline numbers moved", numberLines(diff), stale.length > 0 ? "None so far." : "None."),
  ];
}
