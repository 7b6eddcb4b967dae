import type { Failure } from "../../audit/reproduction/drift.ts";
import { BASELINE_NAME } from "../../audit/reproduction/names.ts";
import type { Reproduced, ReproduceOptions } from "../../audit/reproduction/reproduce.ts";
import { type ComparedCell, countStatuses, scoreOf, statuses } from "../../ecology/reproduction/compare.ts";
import { errataEvidence, evidenceInWords } from "../../ecology/reproduction/errata.ts";
import { groupBy } from "../../numerics/group-by.ts";
import { firstFew, paint, printable, wrapped } from "../terminal.ts";

/** One altered input can move hundreds of cells. */
const MOST_NAMED = 20;

const countsOf = (cells: readonly ComparedCell[]): object => ({ cells: cells.length, ...countStatuses(cells) });
const byPaper = (cells: readonly ComparedCell[]): ComparedCell[][] => groupBy(cells, ({ paper }) => paper);

function countsTable(cells: readonly ComparedCell[]): string[] {
  const row = (name: string, of: readonly ComparedCell[]): string[] =>
    [printable(name), ...Object.values(countStatuses(of)), of.length].map(String);
  const rows = [["paper", ...statuses, "all"], ...byPaper(cells).map((of) => row(of[0]!.paper, of)), row("all", cells)];
  const widths = rows[0]!.map((_, i) => Math.max(...rows.map((cells) => cells[i]!.length)));
  return rows.map((cells) =>
    cells.map((cell, i) => (i ? cell.padStart(widths[i]!) : cell.padEnd(widths[i]!))).join("  "),
  );
}

function scoreLines(cells: readonly ComparedCell[]): string[] {
  const { numbers, reproduced, reprints, tooLoose } = scoreOf(cells);
  const sentences = [
    `${reproduced} of ${numbers} distinct numbers reproduce.`,
    reprints > 0 && `The table also counts ${reprints} cells that print one of them again.`,
    tooLoose > 0 && `${tooLoose} cells lie within a tolerance as large as their value, and count as not reproduced.`,
  ];
  return wrapped(sentences.filter(Boolean).join(" "));
}

const errataLines = (cells: readonly ComparedCell[]): string[] =>
  errataEvidence(cells).flatMap((it) => wrapped(`${it.paper} ${it.erratum}: ${evidenceInWords(it)}.`));

const headings: Record<Failure["kind"], string> = {
  comparison: "Cells that should reproduce and do not, or whose erratum is not borne out",
  drift: "Cells that differ from the baseline",
};

const placeOf = ({ paper, source }: Failure): string => (source === null ? paper : `${paper}, ${source}`);

function failureLines(failures: readonly Failure[]): string[] {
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
    distinct: scoreOf(cells),
    errata: errataEvidence(cells),
  };
}

function nextStep(failures: readonly Failure[], { updateBaseline }: ReproduceOptions, hasBaseline: boolean): string {
  const accept = '"demersus reproduce --update-baseline"';
  if (failures.some(({ kind }) => kind === "comparison")) {
    const kept = updateBaseline ? `${BASELINE_NAME} is left as it was. ` : "";
    return `${kept}Undo the change to the papers' data or settings, or record under "known" why these disagree.`;
  }
  if (updateBaseline) return `Wrote ${BASELINE_NAME}: commit it.`;
  if (failures.length === 0) return "All that should reproduce does, and nothing has drifted.";
  return hasBaseline
    ? `If the change is meant, accept it with ${accept}.`
    : `There is no ${BASELINE_NAME}: ${accept} writes it.`;
}

export function verdictLines(
  { passed, compared, stages }: Reproduced<ComparedCell>,
  options: ReproduceOptions,
): string[] {
  const failed = stages.filter(({ outcome }) => outcome === "failed").map(({ name }) => name);
  if (!compared) return wrapped(`Nothing was compared, since these stages failed: ${failed.join(", ")}.`);
  const { cells, failures, hasBaseline, page } = compared;
  const verdict = passed ? "Passed." : "Failed.";
  const ending = wrapped(`${verdict} ${nextStep(failures, options, hasBaseline)}`).join("\n");
  const lines = [
    ...countsTable(cells),
    "",
    ...scoreLines(cells),
    "",
    ...errataLines(cells),
    ...failureLines(failures),
    "",
  ];
  return [
    ...lines.filter((line, i) => line !== "" || lines[i - 1] !== ""),
    ending.replace(verdict, paint(process.stdout, passed ? "green" : "red", verdict)),
    `Open ${page}`,
  ];
}
