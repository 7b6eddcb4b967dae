import { unprovenBecause } from "../../src/ecology/reproduction/agreement.ts";
import { countStatuses, type Reproduction } from "../../src/ecology/reproduction/compare.ts";
import { errataEvidence } from "../../src/ecology/reproduction/errata.ts";
import { isClaim, printedText } from "../../src/ecology/reproduction/printed.ts";
import { toCsv } from "../../src/tables/write-csv.ts";

export function reproductionTables({ papers, cells }: Reproduction): Record<string, string> {
  const counts = papers.flatMap(({ paper }) =>
    Object.entries(countStatuses(cells.filter((cell) => cell.paper === paper))).map(([status, count]) => ({
      paper,
      status,
      count,
    })),
  );
  return {
    "cells.csv": toCsv(cells, {
      paper: (row) => row.paper,
      source: (row) => row.source,
      quantity: (row) => row.quantity,
      published: ({ printed }) => (isClaim(printed) ? null : printed.value),
      computed: (row) => row.computed?.value,
      status: (row) => row.status,
      decimals: ({ printed }) => (isClaim(printed) ? null : printed.decimals),
      tolerance: ({ printed }) => (isClaim(printed) ? null : printed.tolerance),
      claim: ({ printed }) => (isClaim(printed) ? printedText(printed) : null),
      mcse: (row) => row.computed?.mcse,
      erratum: (row) => row.erratum,
      with_slip: (row) => row.computed?.withSlip,
      origin: (row) => row.computed?.origin,
      unproven: (row) => (row.tooLoose ? "its tolerance is as large as its value" : unprovenBecause(row)),
      fault: (row) => row.fault,
      method: (row) => row.computed?.note,
      note: (row) => row.note,
      evidence: (row) => row.evidence,
      reprint: (row) => row.reprint,
    }),
    "summary.csv": toCsv(counts, { paper: (row) => row.paper, status: (row) => row.status, cells: (row) => row.count }),
    "errata.csv": toCsv(errataEvidence(cells), {
      paper: (row) => row.paper,
      erratum: (row) => row.erratum,
      cells: (row) => row.cells,
      slip_repeated: (row) => row.repeated,
      printed_value_returns: (row) => row.returned,
      copies: (row) => row.copied,
      corrected: (row) => row.corrected,
      unchecked: (row) => row.unchecked,
    }),
  };
}
