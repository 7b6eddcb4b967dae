// What `trend` prints on a terminal.
import { censusTitle } from "../../ecology/trends/census.ts";
import type { Trends } from "../../ecology/trends/fit-trend.ts";
import { categoryNames } from "../../ecology/trends/red-list.ts";
import { wrapped } from "../terminal.ts";
import type { FileAnalysis } from "./analysis.ts";
import { fixed, textTable } from "./text-table.ts";

export function trendSummary(analysis: FileAnalysis, { fits }: Trends): string[] {
  const { colonyCount, category, total, lastYear } = fits[0]!;
  const { estimate, lower, upper } = total.find(({ year }) => year === lastYear)!;
  const size = (value: number): string => value.toFixed(estimate < 10 ? 2 : 0);
  const declines = analysis.table("decline.csv").map((row, i) => ({ ...row, region: censusTitle(fits[i]!) }));
  return [
    ...textTable(declines, {
      "": (row) => row.region,
      years: (row) => `${row.from}-${row.to}`,
      "change %": (row) => fixed(row.change, 1),
      lower: (row) => fixed(row.lower, 1),
      upper: (row) => fixed(row.upper, 1),
      CR: (row) => fixed(row.critical, 2),
      EN: (row) => fixed(row.endangered, 2),
      VU: (row) => fixed(row.vulnerable, 2),
    }),
    "",
    ...wrapped(
      `The total${colonyCount > 1 ? ` of ${colonyCount} colonies` : ""} in ${lastYear} is ${size(estimate)} ` +
        `(${size(lower)} to ${size(upper)}). By its median change it is ${categoryNames[category]}. Intervals hold ` +
        "95%. CR, EN and VU are the probabilities of Critically Endangered, Endangered and Vulnerable.",
    ),
    "--out DIR writes the numbers of every colony and year.",
  ];
}
