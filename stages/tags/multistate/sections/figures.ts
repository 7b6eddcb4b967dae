import type { MultistateFit } from "../../../../src/ecology/tags/multistate/posterior.ts";
import type { Parameter } from "../../../../src/ecology/tags/multistate/rates.ts";
import { type Block, figure } from "../../../../src/report/blocks.ts";
import { amount, asShare, intervals, yearOf } from "../../../../src/report/marks.ts";
import { plot } from "../../../../src/report/panels.ts";

/** Up to this many colonies stand side by side. More get a row each. */
const MOST_ACROSS = 4;
const KNOWN = "estimated";
const UNKNOWN = "the data say little";

interface Panels {
  id: string;
  titles: Partial<Record<Parameter, string>>;
  x: string;
  y: string;
  caption: string;
}

function ratesFigure({ rates, colonies }: MultistateFit, { id, titles, x, y, caption }: Panels): Block[] {
  const rows = Object.entries(titles).flatMap(([parameter, birds]) =>
    rates
      .filter((rate) => rate.parameter === parameter && rate.flag !== "no birds")
      .map(({ colony, year, mean, q5, q95, flag }) => ({
        birds,
        colony,
        year,
        mean,
        lower: q5,
        upper: q95,
        standing: flag ? UNKNOWN : KNOWN,
      })),
  );
  const axes = { x: yearOf("year", x), y: amount("mean", y, asShare) };
  const layers = intervals("y", axes, { field: "standing", values: [KNOWN, UNKNOWN], title: null }, { size: 30 });
  const layout =
    colonies.length > MOST_ACROSS
      ? ({ row: "colony", column: "birds", height: 70 } as const)
      : ({ row: "birds", column: "colony", height: 120 } as const);
  return figure({
    id,
    ...plot(rows, layers, layout),
    caption: `${caption} Points are posterior means, with 90% intervals. A year with no marked birds is left out.`,
    alt: `${y} by year, for each colony and age.`,
    from: ["survival"],
  });
}

export const survivalFigure = (fit: MultistateFit): Block[] =>
  ratesFigure(fit, {
    id: "multistate-survival",
    titles: { phi_ad: "Adults", phi_jv: "First year" },
    x: "From this year to the next",
    y: "Survival",
    caption: "Yearly survival at each colony, of birds aged one or more (adults) and of birds in their first year.",
  });

export const detectionFigure = (fit: MultistateFit): Block[] =>
  ratesFigure(fit, {
    id: "multistate-detection",
    titles: { p_ad: "Two or older", p_im: "One year old" },
    x: "Year",
    y: "Detection",
    caption: "The chance that a living bird is recorded at its colony in a year.",
  });
