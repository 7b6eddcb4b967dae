import { readColonyCounts } from "../../../stages/trends/read-colony-counts.ts";
import { trends } from "../../../stages/trends/trends.ts";
import { censusTitle } from "../../ecology/trends/census.ts";
import type { Trends } from "../../ecology/trends/fit-trend.ts";
import { categoryNames } from "../../ecology/trends/red-list.ts";
import { InputError } from "../../engine/errors.ts";
import { FileAnalysis, type FileOptions, fixed, formatOf, textTable } from "../one-file.ts";
import { wrapped } from "../terminal.ts";

export interface TrendOptions extends FileOptions {
  generation: number;
  colonies?: string[];
  region?: { name: string; colonies: string[] }[];
  ahead?: number[];
  countSd?: number;
  zero?: number;
  unit?: string;
  draws?: number;
  figure?: string;
}

export async function trend(path: string, options: TrendOptions): Promise<void> {
  const { generation, colonies, region: regions, ahead, countSd, zero, unit, draws, figure } = options;
  if (figure !== undefined && !/\.svg$/i.test(figure))
    throw new InputError("--figure draws SVG. Give a name that ends in .svg.");
  const analysis = new FileAnalysis(path, options);
  const counts = await analysis.run(readColonyCounts, { file: analysis.file }, formatOf(options));
  const settings = { generation, colonies, regions, ahead, countSd, zero, unit, draws };
  const result = await analysis.run<Trends>(trends, { counts }, settings);
  if (figure !== undefined) {
    const [{ drawChart }, { totalChart }] = await Promise.all([
      import("../../report/draw.ts"),
      import("../../../stages/trends/sections/figures.ts"),
    ]);
    analysis.save(figure, await drawChart(totalChart(result, analysis.origin === "simulated")));
  }
  analysis.finish(["decline.csv", "totals.csv", "colonies.csv", "trajectories.csv"], () => summary(analysis, result));
}

function summary(analysis: FileAnalysis, { fits }: Trends): string[] {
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
