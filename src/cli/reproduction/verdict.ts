import { groupBy } from "../../ecology/group-by.ts";
import { countStatuses, errataEvidence, statuses } from "../../ecology/reproduction/compare.ts";
import { type CheckedCell, failureOf } from "../../ecology/reproduction/drift.ts";
import { printable } from "../terminal.ts";

/** One altered input can move hundreds of cells. */
const MOST_NAMED = 20;

const countsOf = (cells: readonly CheckedCell[]): object => ({ cells: cells.length, ...countStatuses(cells) });
const byPaper = (cells: readonly CheckedCell[]): CheckedCell[][] => groupBy(cells, ({ paper }) => paper);

export function countsTable(cells: readonly CheckedCell[]): string[] {
  const row = (name: string, of: readonly CheckedCell[]): string[] =>
    [printable(name), ...Object.values(countStatuses(of)), of.length].map(String);
  const rows = [["paper", ...statuses, "all"], ...byPaper(cells).map((of) => row(of[0]!.paper, of)), row("all", cells)];
  const widths = rows[0]!.map((_, i) => Math.max(...rows.map((cells) => cells[i]!.length)));
  return rows.map((cells) =>
    cells.map((cell, i) => (i ? cell.padStart(widths[i]!) : cell.padEnd(widths[i]!))).join("  "),
  );
}

export function errataLines(cells: readonly CheckedCell[]): string[] {
  return errataEvidence(cells)
    .filter(({ repeated }) => repeated > 0)
    .map(({ paper, erratum, repeated, returned }) =>
      printable(`${paper} ${erratum}: repeating the slip brings back ${returned} of ${repeated} printed numbers.`),
    );
}

function listed(heading: string, cells: readonly CheckedCell[]): string[] {
  if (cells.length === 0) return [];
  const line = (cell: CheckedCell): string =>
    printable(`  ${cell.paper}, ${cell.source}, ${cell.quantity}: ${failureOf(cell)}`);
  const rest = cells.slice(MOST_NAMED);
  const sources = groupBy(rest, ({ paper, source }) => [paper, source]).map(
    (group) => `${group[0]!.paper} ${group[0]!.source} (${group.length})`,
  );
  return [
    "",
    `${heading} (${cells.length}):`,
    ...cells.slice(0, MOST_NAMED).map(line),
    ...(rest.length > 0 ? [printable(`  and more in ${sources.join(", ")}. --json and --junit name them all.`)] : []),
  ];
}

export function failureLines(cells: readonly CheckedCell[]): string[] {
  return [
    ...listed(
      "Cells that should reproduce and do not",
      cells.filter(({ fault }) => fault),
    ),
    ...listed(
      "Cells that differ from the baseline",
      cells.filter(({ drift }) => drift),
    ),
  ];
}

export function verdictJson(cells: readonly CheckedCell[]): object {
  return {
    papers: byPaper(cells).map((of) => ({ paper: of[0]!.paper, ...countsOf(of) })),
    total: countsOf(cells),
    errata: errataEvidence(cells),
    failures: cells.filter(failureOf).map((cell) => ({
      paper: cell.paper,
      source: cell.source,
      quantity: cell.quantity,
      published: "value" in cell.printed ? cell.printed.value : null,
      computed: cell.computed?.value ?? null,
      status: cell.status,
      kind: cell.fault ? "comparison" : "drift",
      reason: failureOf(cell),
    })),
  };
}
