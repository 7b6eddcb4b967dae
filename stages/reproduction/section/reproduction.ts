import { computedText, unprovenBecause } from "../../../src/ecology/reproduction/agreement.ts";
import {
  type ComparedCell,
  countStatuses,
  type Reproduction,
  scoreOf,
  statuses,
} from "../../../src/ecology/reproduction/compare.ts";
import { errataEvidence, evidenceInWords } from "../../../src/ecology/reproduction/errata.ts";
import { isClaim, printedText } from "../../../src/ecology/reproduction/printed.ts";
import { groupBy } from "../../../src/numerics/group-by.ts";
import { type Block, figure, list, paragraph, type Section, table } from "../../../src/report/blocks.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { sentenceCase, spaced, whole } from "../../report/wording.ts";

/** Blues for agreement, and grey for what cannot be checked. They differ in lightness too. */
const statusColours = ["#08306b", "#4f9bd0", "#f2b63c", "#e6e6e6", "#b5420a"];

const statusTitle = (status: string): string => sentenceCase(status.replaceAll("-", " "));

/** A table's panels count as one: `Table 3.1a` is in `Table 3.1`. */
const tableOf = (source: string): string => source.replace(/(?<=\d)[a-z]$/, "");
/** Puts Table 3.10 after Table 3.9. */
const sortKey = (source: string): string => source.replace(/\d+/g, (digits) => digits.padStart(4, "0"));

function placesOf(cells: readonly ComparedCell[]): string {
  const places = [...new Set(cells.map(({ source }) => tableOf(source)))];
  return places.sort((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1)).join(", ");
}

function scorecard({ papers, cells }: Reproduction): Block[] {
  const rows = papers.flatMap(({ paper, title }) =>
    groupBy(
      cells.filter((cell) => cell.paper === paper),
      ({ source }) => tableOf(source),
    )
      .sort(([a], [b]) => (sortKey(a!.source) < sortKey(b!.source) ? -1 : 1))
      .flatMap((group) =>
        Object.entries(countStatuses(group)).map(([status, count], order) => ({
          paper: title,
          source: `${tableOf(group[0]!.source)} (${group.length})`,
          status,
          status_title: statusTitle(status),
          order,
          cells: count,
        })),
      ),
  );
  const spec = {
    facet: {
      row: {
        field: "paper",
        sort: papers.map(({ title }) => title),
        header: { labelOrient: "top", labelAnchor: "start" },
      },
    },
    spacing: 10,
    resolve: { scale: { y: "independent" } },
    spec: {
      width: 480,
      height: { step: 15 },
      mark: { type: "bar", stroke: "white", strokeWidth: 0.5 },
      encoding: {
        y: {
          field: "source",
          type: "nominal",
          sort: null,
          title: null,
          axis: { ticks: false, domain: false, labelLimit: 400, labelPadding: 6 },
        },
        x: { field: "cells", type: "quantitative", stack: "normalize", title: "Share of the printed cells" },
        order: { field: "order" },
        color: {
          field: "status_title",
          title: null,
          scale: { domain: statuses.map(statusTitle), range: statusColours },
        },
      },
    },
  } as const;
  return figure({
    id: "reproduction-scorecard",
    rows: rows.filter((row) => row.cells > 0),
    spec,
    cautions: [],
    caption:
      "What comes back from each table or passage, with its number of cells. Statuses run in the legend's order.",
    alt: "A bar for each table of each paper, divided by the status of its cells.",
    from: ["reproduction"],
  });
}

const plainTable = (caption: string, columns: string[], rows: string[][], textColumns: number): Block[] =>
  table({ caption, columns, rows, textColumns, cautions: [] });

const nameOf = ({ quantity }: ComparedCell): string => spaced(quantity).replaceAll("/", ", ");

function computedOf(cell: ComparedCell): string {
  if (cell.computed === null) return "not computed";
  const unproven = cell.tooLoose ? "within a tolerance too wide to count" : unprovenBecause(cell);
  return computedText(cell.computed.value, cell.printed) + (unproven ? ` (${unproven})` : "");
}

function finding(cell: ComparedCell): string {
  const verdict = cell.status === "near" ? "Holds" : "Not reproduced";
  const evidence = `${nameOf(cell)} is ${computedOf(cell)}, where we ask for ${printedText(cell.printed)}`;
  return `${verdict}: ${cell.note || cell.source}. The ${evidence}.`;
}

export function comparisonSection(reproduction: Reproduction): Section {
  const { papers, cells } = reproduction;
  const titleOf = (paper: string): string => papers.find((it) => it.paper === paper)!.title;
  const counts = papers.map(({ paper, title }) => [
    title,
    ...Object.values(countStatuses(cells.filter((cell) => cell.paper === paper))).map(whole),
  ]);
  const errata = errataEvidence(cells).map((it) => [
    titleOf(it.paper),
    it.erratum,
    placesOf(cells.filter(({ paper, erratum }) => paper === it.paper && erratum === it.erratum)),
    sentenceCase(evidenceInWords(it)),
    whole(it.cells),
  ]);
  const faults = cells.filter(({ fault }) => fault !== null).length;
  const { numbers, reproduced, reprints, tooLoose } = scoreOf(cells);
  const text =
    `Of the ${whole(numbers)} distinct numbers and claims that the papers print, ${whole(reproduced)} come back exactly or nearly. ` +
    "The rest are misprints or slips, need data that were never published, or are known not to come back. " +
    (faults > 0
      ? `${whole(faults)} cells that should reproduce, or bear out an erratum, do not.`
      : "None fails unexpectedly.");
  const counting = [
    reprints > 0 && `The figure and the table also count ${whole(reprints)} cells that print a number again.`,
    tooLoose > 0 &&
      `${whole(tooLoose)} cells lie within a tolerance as large as their value, and count as not reproduced.`,
  ].filter(Boolean);
  const blocks = [
    paragraph([
      "Each printed number, or cell, is computed afresh on the paper's own years. It is exact if the digits agree, to " +
        "within any slack that its file is allowed in the last one, and near if it lies within its stated tolerance. A " +
        "value that rests on simulated input, or was calibrated to the printed one, counts as neither. ",
      { code: "demersus reproduce" },
      " lists each beside our value.",
    ]),
    ...(counting.length > 0 ? [paragraph([counting.join(" ")])] : []),
    ...plainTable("Cells by paper and status.", ["Paper", ...statuses.map(statusTitle)], counts, 1),
    ...plainTable(
      "Errata, with the evidence for them. The manual's page on reproduction describes each under its label.",
      ["Paper", "Label", "Where", "Evidence", "Cells"],
      errata,
      4,
    ),
    ...scorecard(reproduction),
  ];
  return { title: "Do the published numbers come back?", finding: { text, cautions: [] }, blocks };
}

export const reproductionSection = defineSection({
  name: "section-reproduction",
  about: "Writes the report's section on which of the papers' printed numbers come back.",
  inputs: { reproduction: kinds.reproduction },
  // A cell that rests on simulated input has a status that says so.
  ownMarks: true,
  write: ({ inputs }) => comparisonSection(inputs.reproduction),
});

/** For each paper that has any, its findings in words beside its numbers that do not come back. */
export function disagreementSections({ papers, cells }: Reproduction): (Section & { id: string })[] {
  return papers.flatMap(({ paper, title }, i) => {
    const own = cells.filter((cell) => cell.paper === paper);
    const rows = own
      .filter(({ printed, status }) => !isClaim(printed) && status === "not-reproduced")
      .map((cell) => [cell.source, nameOf(cell), printedText(cell.printed), computedOf(cell)]);
    const caption = "Numbers that are not reproduced. cells.csv, beside this page, says how each was computed.";
    const blocks = [
      ...list(own.filter(({ printed }) => isClaim(printed)).map(finding)),
      ...plainTable(caption, ["Source", "Quantity", "Printed", "Computed"], rows, 2),
    ];
    return blocks.length > 0 ? [{ id: `paper-${i + 1}`, title, blocks }] : [];
  });
}
