import { total } from "../../../src/numerics/summaries.ts";
import { type Block, figure, list, table } from "../../../src/report/blocks.ts";
import { amount, band, distinct, line, points, year } from "../../../src/report/marks.ts";
import { type Plot, plot } from "../../../src/report/panels.ts";
import type { Assessment, NamedPosterior, Section } from "../../report/assessment.ts";
import {
  fitCautions,
  fixed,
  JUVENILES,
  MOULTERS,
  quoted,
  SURVIVAL,
  whole,
  withInterval,
} from "../../report/wording.ts";
import { isAnnual, priorFigure, traceFigure } from "./draws.ts";

function summaryTable(posteriors: readonly NamedPosterior[]): Block[] {
  const names = distinct(
    posteriors.flatMap(({ value }) => value.summaries),
    "name",
  ).filter((name) => !isAnnual(name));
  const describe = ({ value: { summaries, held } }: NamedPosterior, name: string): string => {
    const found = summaries.find((summary) => summary.name === name);
    if (found) return withInterval(found.median, found.q5, found.q95, 3);
    return name in held ? `${fixed(held[name]!, 3)} (held)` : "–";
  };
  return table({
    caption: "Posterior medians, with 90% intervals.",
    columns: ["Parameter", ...posteriors.map(({ name }) => name)],
    rows: names.map((name) => [name, ...posteriors.map((posterior) => describe(posterior, name))]),
    textColumns: 1,
    cautions: fitCautions(posteriors),
  });
}

function samplingTable(posteriors: readonly NamedPosterior[]): Block[] {
  return table({
    caption:
      "How well the chains mixed. The last column is the chance that replicated moult counts, and juvenile proportions, fit worse than the real ones.",
    columns: ["Posterior", "Worst R-hat", "Least bulk ESS", "Least tail ESS", "Divergent", "Cut short", "Predictive p"],
    rows: posteriors.map(({ name, value: { summaries, chains, checks } }) => [
      name,
      fixed(Math.max(...summaries.map(({ rhat }) => rhat)), 3),
      whole(Math.min(...summaries.map(({ essBulk }) => essBulk))),
      whole(Math.min(...summaries.map(({ essTail }) => essTail))),
      `${whole(total(chains.map((it) => it.divergences)))} of ${whole(total(chains.map((it) => it.transitions)))}`,
      whole(total(chains.map((it) => it.treeDepthHits))),
      checks.map(({ p }) => fixed(p, 2)).join(", "),
    ]),
    textColumns: 1,
    cautions: fitCautions(posteriors),
  });
}

type BandRow = Record<"posterior" | "series", string> &
  Record<"year" | "median" | "lower" | "upper", number> & { observed: number | null };

function bands(rows: BandRow[]): Plot {
  const median = amount("median", null);
  const layers = [band(year, median), line(year, median), points(year, amount("observed", null))];
  return plot(rows, layers, { row: "series", column: "posterior", height: 160, scaleByRow: true });
}

function stateFigure(posteriors: readonly NamedPosterior[]): Block[] {
  const rows = posteriors.flatMap(({ name: posterior, value: { data, summaries } }) =>
    Object.entries({ moulters: MOULTERS, survival: SURVIVAL }).flatMap(([state, series]) =>
      data.years.map(({ year, females }) => {
        const { median, q5, q95 } = summaries.find(({ name }) => name === `${state}_${year}`)!;
        return {
          posterior,
          series,
          year,
          median,
          lower: q5,
          upper: q95,
          observed: state === "moulters" ? females : null,
        };
      }),
    ),
  );
  return figure({
    id: "posterior-states",
    ...bands(rows),
    cautions: fitCautions(posteriors),
    caption: "Posterior medians and 90% intervals of the modelled moulters and of survival, with the counts (points).",
    alt: "Adult females and adult survival by year, with their posterior intervals.",
    from: ["posteriors"],
  });
}

function predictiveFigure(posteriors: readonly NamedPosterior[]): Block[] {
  const titles = { moult: MOULTERS, juvenile: JUVENILES };
  const rows = posteriors.flatMap(({ name: posterior, value }) =>
    value.checks.flatMap(({ series, years }) =>
      years.map(({ q5, q95, ...year }) => ({ posterior, series: titles[series], ...year, lower: q5, upper: q95 })),
    ),
  );
  return figure({
    id: "posterior-predictive",
    ...bands(rows),
    cautions: fitCautions(posteriors),
    caption: "Observations (points) against the median and 90% interval of data replicated from each posterior.",
    alt: "Moult counts and juvenile proportions by year, beside their posterior predictive intervals.",
    from: ["posteriors"],
  });
}

export function posteriorSection({ posteriors, advice }: Assessment): Section {
  const faults = posteriors.flatMap(({ name, value }) =>
    value.faults.length > 0
      ? [`${quoted(name)} did not converge: ${value.faults.join("; ")}. Do not rely on its numbers.`]
      : [],
  );
  const main = posteriors.find(({ name }) => name === advice?.own) ?? posteriors[0];
  const blocks = [
    ...list(faults),
    ...[stateFigure, predictiveFigure, summaryTable].flatMap((part) => part(posteriors)),
    ...(main ? priorFigure(main) : []),
    ...[samplingTable, traceFigure].flatMap((part) => part(posteriors)),
  ];
  return { id: "posterior", title: "Full uncertainty", blocks };
}
