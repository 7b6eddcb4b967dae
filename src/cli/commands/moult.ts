import { analyseCounts, type MoultOptions } from "../one-file/moult-analysis.ts";
import { fixed, textTable } from "../one-file/text-table.ts";

export async function moult(path: string, options: MoultOptions): Promise<void> {
  const analysis = await analyseCounts(path, options);
  analysis.finish(["totals.csv"], () =>
    textTable(analysis.table("totals.csv"), {
      colony: (row) => row.colony,
      season: (row) => row.season,
      plumage: (row) => row.plumage,
      counts: (row) => row.n_counts,
      curves: (row) => row.components,
      total: (row) => fixed(row.total, 0),
      CV: (row) => fixed(row.cv, 3),
      linear: (row) => fixed(row.linear_total, 0),
      "": (row) =>
        row.converged === false ? "did not converge" : row.finished ? row.warning && "see warning" : "in progress",
    }),
  );
}
