import { total } from "../../numerics/summaries.ts";
import type { Assessment, NamedPosterior } from "../assessment.ts";
import { type Block, list, type Section } from "../blocks.ts";
import { colours, INK, yearAxis } from "../theme.ts";
import { cautionsAmong, fixed, whole } from "../wording.ts";

const ANNUAL = /_\d{4}$|^final_females/;

function summaryTable(posteriors: readonly NamedPosterior[], cautions: string[]): Block {
  const names = new Set(
    posteriors.flatMap(({ value }) => value.summaries.map(({ name }) => name)).filter((name) => !ANNUAL.test(name)),
  );
  const describe = ({ value: { summaries, held } }: NamedPosterior, name: string): string => {
    const found = summaries.find((summary) => summary.name === name);
    if (found) return `${fixed(found.median, 3)} (${fixed(found.q5, 3)} to ${fixed(found.q95, 3)})`;
    return name in held ? `${fixed(held[name]!, 3)} (held)` : "–";
  };
  return {
    type: "table",
    caption: "Posterior medians, with 90% intervals.",
    columns: ["Parameter", ...posteriors.map(({ name }) => name)],
    rows: [...names].map((name) => [name, ...posteriors.map((posterior) => describe(posterior, name))]),
    textColumns: 1,
    cautions,
  };
}

function samplingTable(posteriors: readonly NamedPosterior[], cautions: string[]): Block {
  const rows = posteriors.map(({ name, value: { summaries, chains, checks } }) => [
    name,
    fixed(Math.max(...summaries.map(({ rhat }) => rhat)), 3),
    whole(Math.min(...summaries.map(({ essBulk }) => essBulk))),
    whole(Math.min(...summaries.map(({ essTail }) => essTail))),
    `${whole(total(chains.map((it) => it.divergences)))} of ${whole(total(chains.map((it) => it.transitions)))}`,
    whole(total(chains.map((it) => it.treeDepthHits))),
    checks.map(({ p }) => fixed(p, 2)).join(", "),
  ]);
  return {
    type: "table",
    caption:
      "How well the chains mixed. The last column is the chance that replicated moult counts, and juvenile proportions, fit worse than the real ones.",
    columns: ["Posterior", "Worst R-hat", "Least bulk ESS", "Least tail ESS", "Divergent", "Cut short", "Predictive p"],
    rows,
    textColumns: 1,
    cautions,
  };
}

function predictiveFigure(posteriors: readonly NamedPosterior[], cautions: string[]): Block {
  const titles = { moult: "adult females moulting", juvenile: "juvenile proportion" };
  const rows = posteriors.flatMap(({ name, value }) =>
    value.checks.flatMap(({ series, years }) =>
      years.map((year) => ({ posterior: name, series: titles[series], ...year })),
    ),
  );
  const x = { ...yearAxis, field: "year", title: "Year" };
  const y = { type: "quantitative", title: null };
  const layer = [
    {
      mark: { type: "area", color: colours[0], opacity: 0.2 },
      encoding: { x, y: { ...y, field: "q5" }, y2: { field: "q95" } },
    },
    { mark: { type: "line", color: colours[0] }, encoding: { x, y: { ...y, field: "median" } } },
    { mark: { type: "circle", color: INK, size: 24, opacity: 1 }, encoding: { x, y: { ...y, field: "observed" } } },
  ];
  const spec = {
    facet: { row: { field: "series" }, column: { field: "posterior" } },
    spec: { width: 310, height: 150, layer },
    resolve: { scale: { x: "independent", y: "independent" } },
  } as const;
  return {
    type: "figure",
    chart: { id: "posterior-predictive", rows, spec, cautions },
    caption: "Observations (points) against the median and 90% interval of data replicated from each posterior.",
    alt: "Moult counts and juvenile proportions by year, within their posterior predictive intervals.",
  };
}

export function posteriorSection({ posteriors }: Assessment): Section {
  const cautions = cautionsAmong(posteriors.map((it) => ({ ...it, converged: it.value.faults.length === 0 })));
  const faults = posteriors.flatMap(({ name, value }) =>
    value.faults.length > 0
      ? [`“${name}” did not converge: ${value.faults.join("; ")}. Do not rely on its numbers.`]
      : [],
  );
  const shown = posteriors.length > 0 ? [summaryTable, samplingTable, predictiveFigure] : [];
  return {
    id: "posterior",
    title: "Full uncertainty",
    blocks: [...list(faults), ...shown.map((block) => block(posteriors, cautions))],
  };
}
