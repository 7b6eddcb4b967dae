import { censusTitle } from "../../../src/ecology/trends/census.ts";
import type { TrendFit, Trends } from "../../../src/ecology/trends/fit-trend.ts";
import { thresholds } from "../../../src/ecology/trends/red-list.ts";
import { type Block, type Chart, figure } from "../../../src/report/blocks.ts";
import { amount, band, category, guide, intervals, line, points, year, yearOf } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { cautionsOf } from "../../../src/report/words.ts";
import { sentenceCase } from "../../report/wording.ts";

/** More panels than this cannot be read. */
const MOST_COLONIES = 32;

/** The years that the counts cover, and any projected ones that the change rests on. */
const drawnYears = <T extends { year: number }>(years: readonly T[], { to }: TrendFit): T[] =>
  years.filter(({ year }) => year <= to);

export function totalChart({ fits, unit }: Trends, simulated: boolean): Chart {
  const fit = fits[0]!;
  const counts = fit.colonies.length === 1 ? fit.colonies[0]!.years : [];
  const rows = drawnYears(fit.total, fit).map(({ year, estimate, lower, upper, projected }, t) => ({
    year,
    estimate,
    lower,
    upper,
    projected,
    count: counts[t]?.count,
  }));
  const y = amount("estimate", sentenceCase(unit));
  const layers = [
    band(year, y),
    line(year, y),
    ...(counts.length > 0 ? [points(year, { ...y, field: "count" })] : []),
    ...[fit.from, fit.to].map((at) => guide("x", year, at, { strokeDash: [4, 3] })),
  ];
  return {
    id: "trend-total",
    ...plot(rows, layers, { height: 190 }),
    cautions: cautionsOf({ simulated, converged: true }),
  };
}

export function totalFigure(trends: Trends): Block[] {
  const { from, to, lastYear, colonyCount } = trends.fits[0]!;
  return figure({
    // The section adds the marks.
    ...totalChart(trends, false),
    caption:
      `The estimated total of ${trends.unit}, with its 95% interval${colonyCount === 1 ? " and the counts (points)" : ""}. ` +
      `The change is measured between the dashed lines, at ${from} and ${to}.` +
      (to > lastYear ? ` Years after ${lastYear} are projected.` : ""),
    alt: `The total of ${trends.unit} in each year up to ${to}.`,
  });
}

export function changeFigure({ fits }: Trends): Block[] {
  if (fits.length === 1) return [];
  const rows = fits.map((fit) => {
    const { estimate, lower, upper } = fit.change;
    return { fit: censusTitle(fit), change: estimate, lower, upper };
  });
  const x = amount("change", "Change over three generations (%)", { scale: { domainMin: -100 } });
  const layers = [
    ...Object.values(thresholds).map((at) => guide("x", x, at, { strokeDash: [4, 3] })),
    intervals("x", { x, y: category(rows, "fit") }, undefined, { size: 44 }),
  ];
  return figure({
    id: "trend-changes",
    ...plot(rows, layers, { height: { step: 24 } }),
    caption:
      "The change with its 95% interval. From the left, the dashed lines are the thresholds for Critically " +
      "Endangered (−80%), Endangered (−50%) and Vulnerable (−30%).",
    alt: "The change over three generations in each fit, beside the Red List's thresholds.",
  });
}

export function coloniesFigure({ fits, unit }: Trends): Block[] {
  const fit = fits[0]!;
  if (fit.colonies.length === 1) return [];
  const sized = fit.colonies.map((it) => ({ ...it, most: Math.max(...it.years.map(({ count }) => count ?? 0)) }));
  const rows = sized
    .sort((a, b) => b.most - a.most)
    .slice(0, MOST_COLONIES)
    .flatMap(({ colony, years, most }) =>
      years
        .filter(({ projected }) => !projected)
        // One long gap would otherwise flatten the whole panel.
        .map(({ year, count, estimate, lower, upper }) => ({
          colony,
          year,
          count,
          estimate,
          lower: Math.min(lower, 1.5 * most),
          upper: Math.min(upper, 1.5 * most),
        })),
    );
  const x = yearOf("year", null);
  const y = amount("estimate", null, { axis: { tickCount: 2, grid: false } });
  const layers = [
    band(x, y),
    line(x, y, undefined, { strokeWidth: 1.2 }),
    points(x, { ...y, field: "count" }, undefined, { size: 7 }),
  ];
  const which = sized.length > MOST_COLONIES ? `the ${MOST_COLONIES} largest colonies` : "each colony";
  return figure({
    id: "trend-colonies",
    ...plot(rows, layers, { wrap: ["colony", 4], height: 50, free: ["y"], heading: sentenceCase(unit) }),
    caption:
      `Counts (points) and estimates (lines) at ${which}, largest first and each on its own scale. The 95% ` +
      "intervals are cut off at one and a half times the colony's highest count.",
    alt: "A small panel for each colony, with its counts and its estimated numbers by year.",
  });
}
