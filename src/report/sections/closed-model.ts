import type { ClosedFit } from "../../ecology/closed-model/fit.ts";
import { fishIndices } from "../../ecology/closed-model/model.ts";
import { type RateName, rateNames } from "../../ecology/closed-model/names.ts";
import { listYears } from "../../ecology/years.ts";
import type { Assessment, NamedClosedModel } from "../assessment.ts";
import { type Block, list, paragraph, type Section } from "../blocks.ts";
import { colours, INK, yearAxis } from "../theme.ts";
import { cautionsAmong, fixed } from "../wording.ts";

const rateTitles: Record<RateName, string> = {
  survival: "survival against sardine",
  reproduction: "reproduction against anchovy",
};
const seriesTitles = {
  moulters: "adult females moulting",
  juvenile_proportion: "juvenile proportion",
  survival: "adult survival",
  reproduction: "chicks per pair",
};
const y = { type: "quantitative", title: null };

const atMode = ({ derived }: ClosedFit, name: string): number => derived[name]!.estimate;

function estimateTable(models: readonly NamedClosedModel[], cautions: string[]): Block {
  const names = ["ln_n0", "lambda", ...rateNames.flatMap((rate) => [`mu_${rate}`, `eta_${rate}`, `change_${rate}`])];
  const describe = ({ value }: NamedClosedModel, name: string): string[] => {
    const { median, q5, q95 } = value.summaries.find((summary) => summary.name === name)!;
    return [fixed(atMode(value.mode, name), 3), `${fixed(median, 2)} (${fixed(q5, 2)} to ${fixed(q95, 2)})`];
  };
  return {
    type: "table",
    caption:
      "Modes, and posterior medians with 90% intervals. A change is the rise of a rate's curve from the lowest " +
      "fish index to the highest.",
    columns: ["Parameter", ...models.flatMap(({ name }) => [`${name}, mode`, `${name}, posterior`])],
    rows: names.map((name) => [name, ...models.flatMap((model) => describe(model, name))]),
    textColumns: 1,
    cautions,
  };
}

function curveFigure(models: readonly NamedClosedModel[], cautions: string[]): Block {
  const rows = models.flatMap(({ name, value: { mode } }) =>
    rateNames.flatMap((rate) =>
      fishIndices(mode.data, rate).map((index, i) => {
        const { year } = mode.data.years[i]!;
        const [estimate, curve] = [atMode(mode, `${rate}_${year}`), atMode(mode, `expected_${rate}_${year}`)];
        return { method: name, rate: rateTitles[rate], year, index, estimate, curve };
      }),
    ),
  );
  const x = { field: "index", type: "quantitative", title: "Fish biomass, as a share of its maximum" };
  const layer = [
    {
      mark: { type: "line", color: colours[0], interpolate: "monotone" },
      encoding: { x, y: { ...y, field: "curve" } },
    },
    { mark: { type: "circle", color: INK, size: 24, opacity: 1 }, encoding: { x, y: { ...y, field: "estimate" } } },
  ];
  const spec = {
    facet: { row: { field: "rate", sort: null }, column: { field: "method", sort: null } },
    spec: { width: 310, height: 170, layer },
    resolve: { scale: { y: "independent" } },
  } as const;
  return {
    type: "figure",
    chart: { id: "closed-model-curves", rows, spec, cautions },
    caption: "Each year's rate at the mode (points), and the curve that they vary about.",
    alt: "Survival against the sardine index and reproduction against the anchovy index, for each method.",
  };
}

function trajectoryFigure(models: readonly NamedClosedModel[], cautions: string[]): Block {
  const rows = models.flatMap(({ name, value: { mode, summaries } }) =>
    Object.entries(seriesTitles).flatMap(([series, title]) =>
      mode.data.years.map(({ year, females, juvenileProportion }) => {
        const { q5, median, q95 } = summaries.find((summary) => summary.name === `${series}_${year}`)!;
        const observed = { moulters: females, juvenile_proportion: juvenileProportion }[series] ?? null;
        return {
          method: name,
          series: title,
          year,
          observed,
          mode: atMode(mode, `${series}_${year}`),
          q5,
          median,
          q95,
        };
      }),
    ),
  );
  const x = { ...yearAxis, field: "year", title: "Year" };
  const layer = [
    {
      mark: { type: "area", color: colours[0], opacity: 0.2 },
      encoding: { x, y: { ...y, field: "q5" }, y2: { field: "q95" } },
    },
    { mark: { type: "line", color: colours[0] }, encoding: { x, y: { ...y, field: "median" } } },
    { mark: { type: "line", color: colours[1], strokeDash: [4, 3] }, encoding: { x, y: { ...y, field: "mode" } } },
    { mark: { type: "circle", color: INK, size: 24, opacity: 1 }, encoding: { x, y: { ...y, field: "observed" } } },
  ];
  const spec = {
    facet: { row: { field: "series", sort: null }, column: { field: "method", sort: null } },
    spec: { width: 310, height: 135, layer },
    resolve: { scale: { y: "independent" } },
  } as const;
  return {
    type: "figure",
    chart: { id: "closed-model-trajectories", rows, spec, cautions },
    caption: "Posterior medians with 90% intervals, the mode (dashed) and the observations (points).",
    alt: "Moulters, juvenile proportion, survival and reproduction by year, for each method.",
  };
}

function remarks({ name, value: { mode, faults } }: NamedClosedModel): string[] {
  const bounded = mode.parameters.filter(({ atBound }) => atBound).map((parameter) => parameter.name);
  return [
    ...(mode.verdict.converged ? [] : [`The mode of “${name}” did not converge: ${mode.verdict.reason}.`]),
    ...(faults.length > 0 ? [`The posterior of “${name}” did not converge: ${faults.join("; ")}.`] : []),
    ...mode.rivals.map(
      ({ objective, slope }) =>
        `“${name}” has another minimum, ${fixed(objective - mode.objective, 1)} higher, with mu_survival ${fixed(slope, 2)}.`,
    ),
    ...(bounded.length > 0 ? [`At the mode of “${name}”, these are on a bound: ${bounded.join(", ")}.`] : []),
  ];
}

export function closedModelSection({ closedModels: models }: Assessment): Section {
  const section = { id: "closed-model", title: "The closed model", blocks: [] };
  if (models.length === 0) return section;
  const cautions = cautionsAmong(
    models.map((it) => ({ ...it, converged: it.value.mode.verdict.converged && it.value.faults.length === 0 })),
  );
  const years = listYears(models.flatMap(({ value }) => value.mode.data.years.map(({ year }) => year)));
  const blocks = [
    paragraph(
      `The model of Robinson and Butterworth (2010), fitted to ${years}. It has no immigration and no tags: sardine ` +
        "drive adult survival, and anchovy drive reproduction.",
    ),
    ...list(models.flatMap(remarks)),
    ...[estimateTable, curveFigure, trajectoryFigure].map((block) => block(models, cautions)),
  ];
  return { ...section, blocks };
}
