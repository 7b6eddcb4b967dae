import { sameName } from "../../../src/ecology/colony.ts";
import { seasonLabel } from "../../../src/ecology/moult/season.ts";
import type { MoultSeries } from "../../../src/ecology/moult/series.ts";
import type { MoultTotal } from "../../../src/ecology/moult/totals.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { optional } from "../../../src/engine/stage.ts";
import { type Block, figure, list, paragraph } from "../../../src/report/blocks.ts";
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
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { labelled } from "../../report/labelled.ts";
import { capitalised, percent, simulatedCaution, whole } from "../../report/wording.ts";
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
      height: 60,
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

function seriesFigure({ colony, seasons }: MoultSeries, simulated: boolean): Block[] {
  if (seasons.length < 2) return [];
  const rows = seasons.map(({ season, adults, adultsCv, source }) => ({
    season,
    source,
    adults,
    lower: adults * Math.exp(-1.96 * adultsCv),
    upper: adults * Math.exp(1.96 * adultsCv),
  }));
  const axes = { x: yearOf("season", "First year of season"), y: amount("adults", "Adults moulting") };
  return figure({
    id: "moult-series",
    ...plot(rows, intervals("y", axes), { height: 160 }),
    cautions: simulatedCaution({ simulated }),
    caption: `The adults that moulted at ${colony} in each season of the moult series, with 95% limits.`,
    alt: "The number of adults moulting in each season.",
    from: ["series"],
  });
}

/** The last season beside the highest. */
function course(colony: string, seasons: readonly { season: number; adults: number }[]): string {
  const last = seasons.at(-1);
  if (!last) return `${colony} has no finished season with a total of adults.`;
  const peak = seasons.reduce((most, it) => (it.adults > most.adults ? it : most));
  const latest = `About ${whole(Number(last.adults.toPrecision(3)))} adults moulted at ${colony} in ${seasonLabel(last.season)}`;
  if (seasons.length === 1) return `${latest}.`;
  if (peak === last) return `${latest}, the most of the ${seasons.length} seasons.`;
  return `${latest}. That is ${percent(last.adults / peak.adults)} of the peak of ${whole(Number(peak.adults.toPrecision(3)))} in ${seasonLabel(peak.season)}.`;
}

function seriesNotes({ seasons, unusable }: MoultSeries): string[] {
  const sources = (["table", "counts"] as const).flatMap((source) => {
    const years = seasons.filter((it) => it.source === source).map(({ season }) => season);
    const from = source === "table" ? "the table of totals" : "the counts";
    return years.length > 0 ? `The seasons that start in ${listYears(years)} are taken from ${from}.` : [];
  });
  return [...sources, ...unusable.map(({ season, reason }) => `Season ${seasonLabel(season)} is left out: ${reason}.`)];
}

export const moultSection = defineSection({
  name: "section-moult",
  about: "Writes the report's section on moult counts and each season's total.",
  inputs: { totals: optional(kinds.moultTotals), series: optional(kinds.moultSeries) },
  ownMarks: true,
  write(context) {
    const title = "Moult counts";
    const [totals, series] = [labelled(context, "totals"), labelled(context, "series")];
    const colony = series?.value.colony ?? totals?.value[0]?.colony;
    if (colony === undefined) return { title, blocks: [] };
    const own = totals?.value.filter((total) => sameName(total.colony, colony)) ?? [];
    const counted = own.flatMap(({ plumage, finished, season, total }) =>
      plumage === "adult" && finished && total ? { season, adults: total } : [],
    );
    const doubts = own
      .filter((total) => total.finished && total.doubts.length > 0)
      .map(
        ({ season, plumage, doubts }) =>
          `${totals!.simulated ? "Simulated counts" : "Counts"} of ${plumage}s in ${seasonLabel(season)}: ${doubts.join("; ")}.`,
      );
    return {
      title,
      finding: series
        ? { text: course(colony, series.value.seasons), from: ["series"], cautions: simulatedCaution(series) }
        : { text: course(colony, counted), from: ["totals"], cautions: curveCautions(own, totals!.simulated) },
      blocks: [
        paragraph(
          "Every penguin comes ashore once a year to moult, so counts of moulting birds, added up over a season, " +
            "measure the colony. A season runs from July to June.",
        ),
        list([...(series ? seriesNotes(series.value) : []), ...doubts]),
        series && seriesFigure(series.value, series.simulated),
        own.length > 0 && [latestFigure, totalsFigure, seasonsFigure].map((draw) => draw(own, totals!.simulated)),
      ],
    };
  },
});
