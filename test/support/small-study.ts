import { rawText } from "./papers.ts";
import { Study } from "./study.ts";

const config = (colony) => `
import { closureEffects, defineStudy, moultSeries, moultTotals, readClosureResponses, readMoultCounts, report } from "demersus";
const colony = ${JSON.stringify(colony)};
const totals = moultTotals({ counts: readMoultCounts({ file: "moult-counts.csv" }) });
const series = moultSeries({ counted: totals }, { colony });
const closures = closureEffects({ responses: readClosureResponses({ file: "closure-responses.csv" }) });
export default defineStudy({ seed: 1, stages: [report({ totals, series, closures }, { title: colony })] });
`;

/** One season of moult counts and an invented closure experiment: a report of three figures, in a second or two. */
export function smallStudy(colony = "Robben") {
  const [header, ...counts] = rawText("moult-counts.csv").trim().split("\n");
  const season = counts.filter((row) => "2010-07" < row && row < "2011-07").map((row) => row.replace("Robben", colony));
  const responses = Array.from({ length: 24 }, (_, i) => {
    const [year, second] = [2008 + Math.floor(i / 2), i % 2 === 1];
    const closed = year % 6 < 3 === second;
    return `chick_condition,${year},${second ? "Dassen" : colony},${closed},${0.1 * closed + Math.sin(year) + Math.cos(i * i) / 5}`;
  });
  return Study.with({
    "pipeline.config.ts": config(colony),
    "raw-data/moult-counts.csv": [header, ...season, ""].join("\n"),
    "raw-data/closure-responses.csv": ["response,year,colony,closed,value", ...responses, ""].join("\n"),
  });
}

/** What a reader sees of a page, without its figures' own text. */
export const wordsOf = (page) =>
  page
    .replace(/<(svg|style)[\s\S]*?<\/\1>/g, "")
    .replace(/<\/?code>/g, "")
    .replace(/<[^>]+>/g, " ")
    .replace(/\s+/g, " ");
