import type { Headline } from "../../src/ecology/advice/headlines.ts";
import { toCsv } from "../../src/tables/write-csv.ts";

/** `own` is the fit whose fishing ratios lead. */
export function headlineTable(headlines: readonly Headline[], own: string | null): string {
  return toCsv(headlines, {
    quantity: (row) => row.quantity,
    estimate: (row) => row.estimate,
    lower: (row) => row.lower,
    upper: (row) => row.upper,
    origin: (row) => row.basis.origin,
    mcse: (row) => row.mcse,
    interval: (row) => row.interval,
    label: (row) => row.label,
    fit: (row) => row.basis.fit,
    rule: (row) => row.basis.rule,
    distribution: (row) => row.basis.distribution,
    horizon: (row) => row.basis.horizon,
    sardine_source: (row) => row.basis.sardineSource,
    converged: (row) => row.basis.converged,
    caveats: (row) => row.caveats.join(" | "),
    words: (row) => row.words,
    lead: (row) => row.basis.fit === own && row.statistic === "fishing_ratio",
    first_year: (row) => row.years.from,
    last_year: (row) => row.years.to,
  });
}
