import { sameName } from "../../../src/ecology/colony.ts";
import { seasonLabel } from "../../../src/ecology/moult/season.ts";
import type { MoultTotal } from "../../../src/ecology/moult/totals.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { type Block, figure, list } from "../../../src/report/blocks.ts";
import {
  amount,
  dashed,
  distinct,
  intervals,
  line,
  markedLines,
  points,
  seriesOf,
  yearOf,
} from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import type { Assessment, Section } from "../../report/assessment.ts";
import { capitalised } from "../../report/wording.ts";
import { curveCautions, curveRows, dayAxis } from "./season-curves.ts";

const LATEST_SEASONS = 4;

const seasonTitle = ({ season, finished }: MoultTotal): string => seasonLabel(season) + (finished ? "" : " so far");
const plumageTitle = ({ plumage }: MoultTotal): string => capitalised(`${plumage}s`);

function latestFigure(totals: readonly MoultTotal[], simulated: boolean): Block[] {
  const seasons = distinct(totals, "season").slice(-LATEST_SEASONS);
  const drawn = totals.filter(({ season }) => seasons.includes(season));
  const rows = drawn.flatMap((total) =>
    curveRows(total).map((row) => ({ season: seasonTitle(total), plumage: plumageTitle(total), ...row })),
  );
  const [day, count] = [dayAxis("Day of season"), amount("count", "Birds in moult")];
  const layers = [
    line(day, count, undefined, { ...dashed, strokeWidth: 1.2 }),
    line(day, { ...count, field: "fitted" }),
    points(day, count, undefined, { size: 18 }),
  ];
  return figure({
    id: "moult-curves",
    ...plot(rows, layers, { row: "plumage", column: "season", height: 125 }),
    cautions: curveCautions(drawn, simulated),
    caption: `Moult counts (points) in the latest seasons at ${totals[0]!.colony}, with the fitted curve (solid) and linear interpolation (dashed). Day 1 is 1 July.`,
    alt: "Counts of moulting adults and juveniles through each recent season, with fitted curves.",
    from: ["totals"],
  });
}

function seasonsFigure(totals: readonly MoultTotal[], simulated: boolean): Block[] {
  if (distinct(totals, "season").length <= LATEST_SEASONS) return [];
  const rows = totals.flatMap((total) =>
    curveRows(total).map((row) => ({ season: seasonTitle(total), plumage: plumageTitle(total), ...row })),
  );
  const day = dayAxis(null);
  const count = amount("count", null, { axis: { tickCount: 2, grid: false } });
  const plumage = seriesOf(rows, "plumage");
  const layers = markedLines(day, { ...count, field: "fitted" }, count, plumage, 13);
  return figure({
    id: "moult-seasons",
    ...plot(rows, layers, {
      wrap: ["season", 4],
      height: 72,
      free: ["y"],
      heading: "Birds in moult, by day from 1 July",
    }),
    cautions: curveCautions(totals, simulated),
    caption: "The counts (points) and fitted curves (lines) of every season, each on its own scale.",
    alt: "A small panel for each season, with the counts of moulting adults and juveniles and their fitted curves.",
    from: ["totals"],
  });
}

function totalsFigure(totals: readonly MoultTotal[], simulated: boolean): Block[] {
  const finished = totals.filter((total) => total.finished);
  const rows = finished.flatMap((it) => {
    const { season, total, cv, linearTotal } = it;
    const limit = (sign: number): number | null =>
      total === null || cv === null ? null : total * Math.exp(sign * 1.96 * cv);
    return [
      { season, plumage: plumageTitle(it), method: "fitted curve", total, lower: limit(-1), upper: limit(1) },
      { season, plumage: plumageTitle(it), method: "linear interpolation", total: linearTotal },
    ];
  });
  const axes = { x: yearOf("season", "First year of season"), y: amount("total", "Birds moulting in the season") };
  const layers = intervals("y", axes, seriesOf(rows, "method"), { filled: false, strokeWidth: 1.3 });
  return figure({
    id: "moult-totals",
    ...plot(rows, layers, { column: "plumage", height: 190, free: ["y"] }),
    cautions: curveCautions(finished, simulated),
    caption:
      "Season totals from the counts by both methods, with 95% limits for the fitted curve. The panels have different scales.",
    alt: "Total adults and juveniles moulting in each season, by curve fitting and by linear interpolation.",
    from: ["totals"],
  });
}

export function moultSection({ totals, series }: Assessment): Section {
  const colony = series?.value.colony ?? totals?.value[0]?.colony;
  const own = totals?.value.filter((total) => sameName(total.colony, colony!)) ?? [];
  const sources = (["table", "counts"] as const).flatMap((source) => {
    const years = series?.value.seasons.filter((it) => it.source === source).map(({ season }) => season) ?? [];
    const from = source === "table" ? "the table of totals" : "the counts";
    return years.length > 0
      ? [`The moult series takes the seasons that start in ${listYears(years)} from ${from}.`]
      : [];
  });
  const doubts = own
    .filter((total) => total.finished && total.doubts.length > 0)
    .map(({ season, plumage, doubts }) => `Counts of ${plumage}s in ${seasonLabel(season)}: ${doubts.join("; ")}.`);
  const figures = own.length > 0 ? [latestFigure, totalsFigure, seasonsFigure] : [];
  const blocks = [...list([...sources, ...doubts]), ...figures.flatMap((draw) => draw(own, totals!.simulated))];
  return { id: "moult-counts", title: "Moult counts", blocks };
}
