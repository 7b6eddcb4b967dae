// Immigration and transience, as each fit and each posterior has them.

import { moultersWithoutImmigration } from "../../../src/ecology/population/without-immigration.ts";
import { spanLabel } from "../../../src/ecology/years.ts";
import { type Block, figure } from "../../../src/report/blocks.ts";
import { amount, CUT_AT_FRAME, category, cutTo, intervals, line, year } from "../../../src/report/marks.ts";
import { type Plot, plot } from "../../../src/report/panels.ts";
import { MOULTERS } from "../../report/wording.ts";
import { byFit, fitCautions, fitColumns, type NamedFit, type NamedPosterior } from "./fits.ts";

type Fitted = NamedFit | NamedPosterior;
type Limits = { estimate: number; lower: number | null; upper: number | null };

/** The 95% point of the normal distribution. */
const Z_90 = 1.645;

const HOW_ESTIMATED = `A posterior gives its median and 90% interval, and any other fit its estimate and 90% limits. A value that is held or on a bound has no limits. ${CUT_AT_FRAME}`;

function limitsOf({ value }: Fitted, name: string): Limits {
  if ("summaries" in value) {
    const found = value.summaries.find((it) => it.name === name);
    return { estimate: found?.median ?? value.held[name]!, lower: found?.q5 ?? null, upper: found?.q95 ?? null };
  }
  const { estimate, se } = value.parameters.find((it) => it.name === name)!;
  return { estimate, lower: se && estimate - Z_90 * se, upper: se && estimate + Z_90 * se };
}

function byPeriod(rows: ({ fit_title: string; period: string } & Limits)[], periods: string, title: string): Plot {
  const most = 1.5 * Math.max(...rows.map(({ estimate }) => estimate)) || 1;
  const x = { ...category(rows, "period", periods), axis: { labelAngle: 0, labelPadding: 6 } };
  const y = amount("estimate", title, cutTo(0, most));
  return plot(rows, intervals("y", { x, y }, byFit(rows)), { height: 180 });
}

function immigrationFigure(fits: readonly Fitted[]): Block[] {
  const rows = fits.flatMap((fit) =>
    fit.value.structure.immigrationYears.map((span, i) => {
      const { estimate, lower, upper } = limitsOf(fit, `ln_immigration_${i + 1}`);
      const birds = (log: number | null): number | null => (log === null ? null : Math.exp(log));
      return {
        ...fitColumns(fit),
        period: spanLabel(span),
        estimate: Math.exp(estimate),
        lower: birds(lower),
        upper: birds(upper),
      };
    }),
  );
  return figure({
    id: "immigration",
    ...byPeriod(rows, "Years", "Females a year"),
    cautions: fitCautions(fits),
    caption: `Young females that immigrate in each year of each period. ${HOW_ESTIMATED}`,
    alt: "The yearly number of immigrants in each period, for each fit.",
    from: ["fits", "posteriors"],
  });
}

function transienceFigure(all: readonly Fitted[]): Block[] {
  // Without tags nothing bears on transience, and it is worth showing only if it was given.
  const fits = all.filter((fit) => fit.value.data.tags || limitsOf(fit, "transience_1").estimate > 0);
  const rows = fits.flatMap((fit) => {
    const spans = fit.value.structure.transienceYears;
    const periods = spans.map((span, i) => ({ period: spanLabel(span), name: `transience_${i + 2}` }));
    return [...periods, { period: spans.length > 0 ? "other years" : "all years", name: "transience_1" }].map(
      ({ period, name }) => ({ ...fitColumns(fit), period, ...limitsOf(fit, name) }),
    );
  });
  return figure({
    id: "transience",
    ...byPeriod(rows, "Year of banding", "Added mortality, per year"),
    cautions: fitCautions(fits),
    caption: `Transients are banded birds that never return. This is the apparent mortality that they add in the year after banding. ${HOW_ESTIMATED}`,
    alt: "Transient-related apparent mortality by year of banding, for each fit.",
    from: ["fits", "posteriors"],
  });
}

function closedColonyFigure(all: readonly NamedFit[]): Block[] {
  const fits = all.filter(({ value }) => value.annual.some(({ immigrants }) => immigrants > 0));
  const rows = fits.flatMap((fit) => {
    const closed = moultersWithoutImmigration(fit.value);
    return fit.value.annual.flatMap(({ year, moulters }, i) => [
      { ...fitColumns(fit), trajectory: "as fitted", year, moulters },
      { ...fitColumns(fit), trajectory: "without immigration", year, moulters: closed[i]! },
    ]);
  });
  const layer = line(year, amount("moulters", MOULTERS), byFit(rows));
  return figure({
    id: "without-immigration",
    ...plot(rows, [layer], { column: "trajectory", height: 170 }),
    cautions: fitCautions(fits),
    caption: "The fitted colony, and the colony with the same birth and death rates but no immigrants.",
    alt: "Adult females by year, with and without immigration.",
    from: fits.map(({ name }) => ["fits", name]),
  });
}

export function movementFigures(fits: readonly NamedFit[], posteriors: readonly NamedPosterior[]): Block[] {
  const all = [...fits, ...posteriors];
  return [...immigrationFigure(all), ...closedColonyFigure(fits), ...transienceFigure(all)];
}
