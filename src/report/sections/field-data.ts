import { sameName } from "../../ecology/colony.ts";
import { expectedCount } from "../../ecology/moult/curve.ts";
import { seasonLabel, seasonLength } from "../../ecology/moult/season.ts";
import type { MoultTotal } from "../../ecology/moult/totals.ts";
import { listYears } from "../../ecology/years.ts";
import { range } from "../../numerics/summaries.ts";
import type { Assessment } from "../assessment.ts";
import { type Block, list, type Section } from "../blocks.ts";
import { colours, INK, yearAxis } from "../theme.ts";
import { cautionsOf, simulatedCaution, spaced, whole } from "../wording.ts";

const SEASONS_DRAWN = 4;

function curvesFigure(totals: readonly MoultTotal[], simulated: boolean): Block {
  const seasons = [...new Set(totals.map(({ season }) => season))].slice(-SEASONS_DRAWN);
  const drawn = totals.filter(({ season }) => seasons.includes(season));
  const rows = drawn.flatMap(({ season, plumage, visits, fit, finished }) => {
    const panel = { season: seasonLabel(season) + (finished ? "" : " (in progress)"), plumage: `${plumage}s` };
    const days = range(1, seasonLength(season)).filter((day) => day % 2 === 1);
    const fitted = fit ? days.map((day) => ({ ...panel, day, fitted: expectedCount(fit.curve, day) })) : [];
    return [...visits.map(({ day, count }) => ({ ...panel, day, count })), ...fitted];
  });
  const x = {
    field: "day",
    type: "quantitative",
    title: "Day of season",
    scale: { domain: [0, 366], nice: false },
    axis: { values: [0, 100, 200, 300] },
  };
  const y = { type: "quantitative", title: "Moulting birds" };
  const spec = {
    facet: { row: { field: "plumage" }, column: { field: "season" } },
    spec: {
      width: 160,
      height: 130,
      layer: [
        {
          transform: [{ filter: "isValid(datum.fitted)" }],
          mark: { type: "line", color: colours[0] },
          encoding: { x, y: { ...y, field: "fitted" } },
        },
        { mark: { type: "circle", color: INK, size: 22, opacity: 1 }, encoding: { x, y: { ...y, field: "count" } } },
      ],
    },
  } as const;
  const converged = drawn.every(({ fit }) => fit?.verdict.converged ?? true);
  return {
    type: "figure",
    chart: { id: "moult-curves", rows, spec, cautions: cautionsOf({ simulated, converged }) },
    caption: `Moult counts (points) and the fitted double Gaussian (line) in the latest seasons at ${totals[0]!.colony}. Day 1 is 1 July.`,
    alt: "Counts of moulting adults and juveniles through each recent season, with fitted curves.",
  };
}

function totalsFigure(totals: readonly MoultTotal[], simulated: boolean): Block {
  const finished = totals.filter((total) => total.finished);
  const rows = finished.flatMap(({ season, plumage, total, cv, linearTotal }) => {
    const limit = (sign: number): number | null =>
      total === null || cv === null ? null : total * Math.exp(sign * 1.96 * cv);
    return [
      { season, plumage: `${plumage}s`, method: "double Gaussian", total, lower: limit(-1), upper: limit(1) },
      { season, plumage: `${plumage}s`, method: "linear interpolation", total: linearTotal },
    ];
  });
  const x = { ...yearAxis, field: "season", title: "First year of season" };
  const y = { type: "quantitative", title: "Birds moulting in the season" };
  const method = { field: "method", title: null };
  const spec = {
    facet: { column: { field: "plumage" } },
    spec: {
      width: 320,
      height: 200,
      layer: [
        {
          mark: { type: "rule", color: colours[0] },
          encoding: { x, y: { ...y, field: "lower" }, y2: { field: "upper" } },
        },
        {
          mark: { type: "point", opacity: 1, size: 36, strokeWidth: 1.4 },
          encoding: {
            x,
            y: { ...y, field: "total" },
            color: method,
            shape: { ...method, scale: { range: ["circle", "triangle-up"] } },
          },
        },
      ],
    },
    resolve: { scale: { x: "independent", y: "independent" } },
  } as const;
  const converged = finished.every(({ fit }) => fit?.verdict.converged ?? true);
  return {
    type: "figure",
    chart: { id: "moult-totals", rows, spec, cautions: cautionsOf({ simulated, converged }) },
    caption:
      "Season totals from the counts by both methods, with 95% limits for the double Gaussian. The panels have different scales.",
    alt: "Total adults and juveniles moulting in each season, by curve fitting and by linear interpolation.",
  };
}

function moultBlocks({ totals, series }: Assessment): Block[] {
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
  const figures =
    totals && own.length > 0 ? [curvesFigure(own, totals.simulated), totalsFigure(own, totals.simulated)] : [];
  return [...figures, ...list([...sources, ...doubts])];
}

function removalsTable({ histories }: Assessment): Block[] {
  if (!histories) return [];
  const { removals, occasions } = histories.value;
  return [
    {
      type: "table",
      caption: `What each rule removed, in order, on the way to encounter histories for ${listYears(occasions)}.`,
      columns: ["Rule", "Birds removed", "Records removed", "Birds left", "Records left"],
      rows: removals.map((it) => [
        spaced(it.rule),
        ...[it.birdsRemoved, it.recordsRemoved, it.birdsLeft, it.recordsLeft].map(whole),
      ]),
      textColumns: 1,
      cautions: simulatedCaution(histories),
    },
  ];
}

function biomassFigure({ indices }: Assessment): Block[] {
  if (!indices?.value.length) return [];
  const rows = indices.value.map(({ year, survey, region, species, tonnes }) => ({
    year,
    survey: `${survey}, ${region}`,
    species,
    million_tonnes: tonnes / 1e6,
  }));
  const species = { field: "species", title: null };
  const spec = {
    facet: { field: "survey" },
    columns: 2,
    spec: {
      width: 330,
      height: 130,
      mark: "line",
      encoding: {
        x: { ...yearAxis, field: "year", title: "Year" },
        y: { field: "million_tonnes", type: "quantitative", title: "Million tonnes" },
        color: species,
        strokeDash: species,
      },
    },
  };
  return [
    {
      type: "figure",
      chart: { id: "biomass", rows, spec, cautions: simulatedCaution(indices) },
      caption: "Surveyed biomass, summed over the strata of each region.",
      alt: "Fish biomass by year for each survey, region and species.",
    },
  ];
}

export function fieldDataSection(assessment: Assessment): Section {
  const blocks = [moultBlocks, removalsTable, biomassFigure].flatMap((part) => part(assessment));
  return { id: "field-data", title: "Field data", blocks };
}
