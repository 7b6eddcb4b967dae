import type { FittedCase } from "../../../src/ecology/metapopulation/comparison.ts";
import { type Observable, observables } from "../../../src/ecology/metapopulation/structure.ts";
import { type Block, figure } from "../../../src/report/blocks.ts";
import {
  amount,
  bars,
  type Channel,
  dashed,
  type Layer,
  line,
  points,
  seriesOf,
  year,
} from "../../../src/report/marks.ts";
import { type Layout, plot } from "../../../src/report/panels.ts";
import { INK } from "../../../src/report/theme.ts";
import { type Titles, titleOf } from "../../report/labelled.ts";
import { CHICKS, capitalised, quoted } from "../../report/wording.ts";
import { areaTitle } from "./quantity-title.ts";

const seriesTitles: Record<Observable, string> = {
  moulters: "Female moulters",
  breeders: "Breeding pairs",
  juvenileShare: "Juvenile share of moulters",
};

const x = { ...year, axis: { format: "d", tickCount: 5 } };
const axisOf = (field: string): Channel => amount(field, null, { axis: { tickCount: 4 } });

/** A row of panels for each area, and a column for each quantity. */
const grid: Layout<{ area_title: string; quantity: string }> = {
  row: "area_title",
  column: "quantity",
  height: 90,
  free: ["y"],
};

const areaColumns = (area: string, titles: Titles): { area: string; area_title: string } => ({
  area: capitalised(area),
  area_title: areaTitle(area, titles),
});

const projectionShade: Layer = {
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

export function fitFigure(cases: readonly FittedCase[], number: number, cautions: string[], titles: Titles): Block[] {
  const rows = cases.flatMap(({ name, years }) =>
    years.flatMap((it) =>
      observables.map((observable) => ({
        case: name,
        case_title: titleOf(name, titles),
        ...areaColumns(it.area, titles),
        quantity: seriesTitles[observable],
        year: it.year,
        projected: it.projected,
        modelled: observable === "moulters" ? (it.moultersSeen ?? it.moulters) : it[observable],
        observed: it.observed[observable],
      })),
    ),
  );
  const layers = [
    projectionShade,
    line(x, axisOf("modelled"), seriesOf(rows, "case_title")),
    points(x, axisOf("observed"), undefined, { size: 16 }),
  ];
  const title = cases[0]!.figure!;
  return figure({
    id: `metapopulation-${number}`,
    ...plot(rows, layers, grid),
    cautions,
    caption: `${title}: counts (points) and each case (lines). Where moulters are counted, the lines show the share of them that the counts see. Projected years are shaded.`,
    alt: `${title}: observed and modelled moulters, breeding pairs and juvenile share, by area and year.`,
    from: ["metapopulation"],
  });
}

export function ageFigure({ name, years }: FittedCase, cautions: string[], titles: Titles): Block[] {
  const rows = years.flatMap(({ area, year, females }) =>
    females.map((number, i) => ({
      ...areaColumns(area, titles),
      year,
      age: `${i + 1}${i === females.length - 1 ? "+" : ""}`,
      order: i,
      females: number,
    })),
  );
  const stacks = bars(x, { ...axisOf("females"), title: "Females" }, { size: 8 });
  // From light to dark with age, which greyscale keeps.
  stacks.encoding.color = {
    field: "age",
    type: "ordinal",
    title: "Age",
    sort: null,
    scale: { scheme: "cividis", reverse: true },
  };
  stacks.encoding.order = { field: "order", sort: "descending" };
  return figure({
    id: "metapopulation-ages",
    ...plot(rows, [stacks], { wrap: ["area_title", 2], height: 120, free: ["y"] }),
    cautions,
    caption: `Females by age on 1 April in ${quoted(titleOf(name, titles))}, with the oldest at the bottom. The projection is included.`,
    alt: "Stacked numbers of females by age and year, for each area.",
    from: ["metapopulation"],
  });
}

export function rateFigure({ name, years }: FittedCase, cautions: string[], titles: Titles): Block[] {
  const rows = years.flatMap((it) => {
    const at = { ...areaColumns(it.area, titles), year: it.year, projected: it.projected };
    return [
      { ...at, quantity: "Survival, per year", value: it.adultSurvival, juvenile_survival: it.juvenileSurvival },
      { ...at, quantity: CHICKS, value: it.chicksPerPair },
      { ...at, quantity: "Females arriving less leaving", value: it.immigrants - it.emigrants },
    ];
  });
  const layers = [projectionShade, line(x, axisOf("value")), line(x, axisOf("juvenile_survival"), undefined, dashed)];
  return figure({
    id: "metapopulation-rates",
    ...plot(rows, layers, grid),
    cautions,
    caption: `What drives ${quoted(titleOf(name, titles))}, apart from oil: the survival of adults (solid) and juveniles (dashed), fledging success, and the movement of first-time breeders. Projected years are shaded.`,
    alt: "Survival rates, chicks per pair and net movement by area and year.",
    from: ["metapopulation"],
  });
}
