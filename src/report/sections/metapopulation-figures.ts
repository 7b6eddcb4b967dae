import type { FittedCase } from "../../ecology/metapopulation/comparison.ts";
import { type Observable, observables } from "../../ecology/metapopulation/structure.ts";
import type { Block } from "../blocks.ts";
import { colours, INK, yearAxis } from "../theme.ts";
import { spaced } from "../wording.ts";

const titles: Record<Observable, string> = {
  moulters: "Female moulters",
  breeders: "Breeding pairs",
  juvenileShare: "Juvenile share of moulters",
};

export const areaTitle = (name: string): string => spaced(name).replace(/\b[a-z]/g, (letter) => letter.toUpperCase());

const x = { ...yearAxis, field: "year", title: null, axis: { ...yearAxis.axis, tickCount: 5 } };
const y = { type: "quantitative", title: null, axis: { tickCount: 4 } };
const inOrder = (field: string, values: readonly string[]): object => ({ field, sort: [...new Set(values)] });

/** A row of panels for each area, and a column for each quantity. */
function grid(rows: readonly { area: string; quantity: string }[], layer: object[]): Record<string, unknown> {
  return {
    facet: {
      row: inOrder(
        "area",
        rows.map(({ area }) => area),
      ),
      column: inOrder(
        "quantity",
        rows.map(({ quantity }) => quantity),
      ),
    },
    spec: { width: 205, height: 115, layer },
    resolve: { scale: { y: "independent" as const } },
  };
}

const projectionShade = {
  transform: [
    { filter: "datum.projected" },
    {
      aggregate: [
        { op: "min", field: "year", as: "first" },
        { op: "max", field: "year", as: "last" },
      ],
      groupby: ["area"],
    },
    { calculate: "datum.first - 0.5", as: "year" },
  ],
  mark: { type: "rect", color: INK, opacity: 0.07 },
  encoding: { x, x2: { field: "last" } },
};

export function fitFigure(cases: readonly FittedCase[], number: number, cautions: string[]): Block {
  const rows = cases.flatMap(({ name, years }) =>
    years.flatMap((it) =>
      observables.map((observable) => ({
        case: name,
        area: areaTitle(it.area),
        quantity: titles[observable],
        year: it.year,
        projected: it.projected,
        modelled: observable === "moulters" ? (it.moultersSeen ?? it.moulters) : it[observable],
        observed: it.observed[observable],
      })),
    ),
  );
  const byCase = {
    field: "case",
    title: null,
    scale: { domain: cases.map(({ name }) => name) },
    legend: { symbolType: "stroke", symbolSize: 400, columns: 3 },
  };
  const layer = [
    projectionShade,
    { mark: "line", encoding: { x, y: { ...y, field: "modelled" }, color: byCase, strokeDash: byCase } },
    { mark: { type: "circle", color: INK, size: 16, opacity: 1 }, encoding: { x, y: { ...y, field: "observed" } } },
  ];
  const title = cases[0]!.figure!;
  return {
    type: "figure",
    chart: { id: `metapopulation-${number}`, rows, spec: grid(rows, layer), cautions },
    caption: `${title}: counts (points) and each case (lines). Where moulters are counted, the lines show the share q that the counts see. Projected years are shaded.`,
    alt: `${title}: observed and modelled moulters, breeding pairs and juvenile share, by area and year.`,
  };
}

export function ageFigure({ name, years }: FittedCase, cautions: string[]): Block {
  const rows = years.flatMap(({ area, year, females }) =>
    females.map((number, i) => ({
      area: areaTitle(area),
      year,
      age: `${i + 1}${i === females.length - 1 ? "+" : ""}`,
      order: i,
      females: number,
    })),
  );
  const encoding = {
    x,
    y: { ...y, field: "females", title: "Females" },
    color: { field: "age", type: "ordinal", title: "Age", sort: null, scale: { scheme: "cividis", reverse: true } },
    order: { field: "order", sort: "descending" },
  };
  const spec = {
    facet: inOrder(
      "area",
      rows.map(({ area }) => area),
    ),
    columns: 2,
    spec: { width: 320, height: 130, mark: { type: "bar", size: 9 }, encoding },
    resolve: { scale: { y: "independent" as const } },
  };
  return {
    type: "figure",
    chart: { id: "metapopulation-ages", rows, spec, cautions },
    caption: `Females by age on 1 April in “${name}”, with the oldest at the bottom. The projection is included.`,
    alt: "Stacked numbers of females by age and year, for each area.",
  };
}

export function rateFigure({ name, years }: FittedCase, cautions: string[]): Block {
  const rows = years.flatMap((it) => {
    const at = { area: areaTitle(it.area), year: it.year, projected: it.projected };
    return [
      { ...at, quantity: "Survival", series: "adult survival", value: it.adultSurvival },
      { ...at, quantity: "Survival", series: "juvenile survival", value: it.juvenileSurvival },
      { ...at, quantity: "Chicks per pair", series: "chicks", value: it.chicksPerPair },
      { ...at, quantity: "Arrivals less departures", series: "females", value: it.immigrants - it.emigrants },
    ];
  });
  const strokeDash = {
    field: "series",
    title: null,
    legend: { values: ["adult survival", "juvenile survival"] },
    scale: {
      domain: ["adult survival", "juvenile survival", "chicks", "females"],
      range: [
        [1, 0],
        [4, 2],
        [1, 0],
        [1, 0],
      ],
    },
  };
  const lines = { mark: { type: "line", color: colours[0] }, encoding: { x, y: { ...y, field: "value" }, strokeDash } };
  return {
    type: "figure",
    chart: { id: "metapopulation-rates", rows, spec: grid(rows, [projectionShade, lines]), cautions },
    caption: `What drives “${name}”, apart from oil: survival, fledging success and the movement of first-time breeders.`,
    alt: "Survival rates, chicks per pair and net movement by area and year.",
  };
}
