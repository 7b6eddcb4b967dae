import { groupBy } from "../../ecology/group-by.ts";
import { type ComparedCell, countStatuses, errataEvidence, statuses } from "../../ecology/reproduction/compare.ts";
import type { Failure } from "../../ecology/reproduction/drift.ts";
import { firstFew, printable } from "../terminal.ts";

/** One altered input can move hundreds of cells. */
const MOST_NAMED = 20;

const countsOf = (cells: readonly ComparedCell[]): object => ({ cells: cells.length, ...countStatuses(cells) });
const byPaper = (cells: readonly ComparedCell[]): ComparedCell[][] => groupBy(cells, ({ paper }) => paper);

export function countsTable(cells: readonly ComparedCell[]): string[] {
  const row = (name: string, of: readonly ComparedCell[]): string[] =>
    [printable(name), ...Object.values(countStatuses(of)), of.length].map(String);
  const rows = [["paper", ...statuses, "all"], ...byPaper(cells).map((of) => row(of[0]!.paper, of)), row("all", cells)];
  const widths = rows[0]!.map((_, i) => Math.max(...rows.map((cells) => cells[i]!.length)));
  return rows.map((cells) =>
    cells.map((cell, i) => (i ? cell.padStart(widths[i]!) : cell.padEnd(widths[i]!))).join("  "),
  );
}

export function errataLines(cells: readonly ComparedCell[]): string[] {
  return errataEvidence(cells)
    .filter(({ repeated }) => repeated > 0)
    .map(({ paper, erratum, repeated, returned }) =>
      printable(`${paper} ${erratum}: repeating the slip brings back ${returned} of ${repeated} printed numbers.`),
    );
}

const headings: Record<Failure["kind"], string> = {
  comparison: "Cells that should reproduce and do not",
  drift: "Cells that differ from the baseline",
};

const placeOf = ({ paper, source }: Failure): string => (source === null ? paper : `${paper}, ${source}`);

export function failureLines(failures: readonly Failure[]): string[] {
  return Object.entries(headings).flatMap(([kind, heading]) => {
    const ofKind = failures.filter((failure) => failure.kind === kind);
    if (ofKind.length === 0) return [];
    const rest = groupBy(ofKind.slice(MOST_NAMED), placeOf).map((group) => `${placeOf(group[0]!)} (${group.length})`);
    const lines = [
      ...ofKind.slice(0, MOST_NAMED).map((it) => `  ${placeOf(it)}, ${it.quantity}: ${it.reason}`),
      ...(rest.length > 0 ? [`  and more, which --json and --junit name, in ${firstFew(rest, 10)}`] : []),
    ];
    return ["", `${heading} (${ofKind.length}):`, ...lines.map(printable)];
  });
}

export function countsJson(cells: readonly ComparedCell[]): object {
  return {
    papers: byPaper(cells).map((of) => ({ paper: of[0]!.paper, ...countsOf(of) })),
    total: countsOf(cells),
    errata: errataEvidence(cells),
  };
}
