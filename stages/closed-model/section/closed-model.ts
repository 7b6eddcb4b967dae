import type { ClosedFit } from "../../../src/ecology/closed-model/fit.ts";
import { fishIndices } from "../../../src/ecology/closed-model/model.ts";
import { type RateName, rateNames } from "../../../src/ecology/closed-model/names.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { type Block, figure, list, paragraph, table } from "../../../src/report/blocks.ts";
import { amount, band, bars, dashed, guide, line, points, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import type { Assessment, NamedClosedModel, Section } from "../../report/assessment.ts";
import { CHICKS, cautionsAmong, fixed, JUVENILES, MOULTERS, SURVIVAL, withInterval } from "../../report/wording.ts";

const rateTitles: Record<RateName, string> = {
  survival: "Survival, by sardine",
  reproduction: `${CHICKS}, by anchovy`,
};
const seriesTitles = { moulters: MOULTERS, juvenile_proportion: JUVENILES, survival: SURVIVAL, reproduction: CHICKS };

const atMode = ({ derived }: ClosedFit, name: string): number => derived[name]!.estimate;

function estimateTable(models: readonly NamedClosedModel[], cautions: string[]): Block[] {
  const names = ["ln_n0", "lambda", ...rateNames.flatMap((rate) => [`mu_${rate}`, `eta_${rate}`, `change_${rate}`])];
  const describe = ({ value }: NamedClosedModel, name: string): string[] => {
    const { median, q5, q95 } = value.summaries.find((summary) => summary.name === name)!;
    return [fixed(atMode(value.mode, name), 3), withInterval(median, q5, q95, 2)];
  };
  return table({
    caption:
      "Modes, and posterior medians with 90% intervals. A change is the rise of a rate's curve from the lowest " +
      "fish index to the highest.",
    columns: ["Parameter", ...models.flatMap(({ name }) => [`${name}, mode`, `${name}, posterior`])],
    rows: names.map((name) => [name, ...models.flatMap((model) => describe(model, name))]),
    textColumns: 1,
    cautions,
  });
}

function curveFigure(models: readonly NamedClosedModel[], cautions: string[]): Block[] {
  const rows = models.flatMap(({ name, value: { mode } }) =>
    rateNames.flatMap((rate) =>
      fishIndices(mode.data, rate).map((index, i) => {
        const { year } = mode.data.years[i]!;
        const [estimate, curve] = [atMode(mode, `${rate}_${year}`), atMode(mode, `expected_${rate}_${year}`)];
        return { method: name, rate: rateTitles[rate], year, index, estimate, curve };
      }),
    ),
  );
  const x = amount("index", "Fish biomass, as a share of its maximum");
  const y = amount("estimate", null, { axis: { tickCount: 4 }, scale: { nice: 4 } });
  const layers = [line(x, { ...y, field: "curve" }, undefined, { interpolate: "monotone" }), points(x, y)];
  return figure({
    id: "closed-model-curves",
    ...plot(rows, layers, { row: "rate", column: "method", height: 175, scaleByRow: true }),
    cautions,
    caption: "Each year's rate at the mode (points), and the curve that they vary about.",
    alt: "Survival against the sardine index and reproduction against the anchovy index, for each method.",
    from: ["closedModels"],
  });
}

function residualFigure(models: readonly NamedClosedModel[], cautions: string[]): Block[] {
  const rows = models.flatMap(({ name: method, value: { mode } }) =>
    mode.data.years.flatMap(({ year, females, juvenileProportion }) => {
      const at = (name: string): number => atMode(mode, `${name}_${year}`);
      return Object.entries({
        "Moulters, log": Math.log(females / at("moulters")),
        "Juveniles, log": juvenileProportion && Math.log(juvenileProportion / at("juvenile_proportion")),
        Survival: at("survival") - at("expected_survival"),
        [CHICKS]: at("reproduction") - at("expected_reproduction"),
      }).map(([series, residual]) => ({ method, series, year, residual }));
    }),
  );
  const y = amount("residual", null, { axis: { tickCount: 4 } });
  return figure({
    id: "closed-model-residuals",
    ...plot(rows, [bars(year, y, { width: 7 }), guide("y", y, 0)], { row: "series", column: "method", height: 90 }),
    cautions,
    caption: "At the mode, the log of each observation over its fitted value, and each year's rate less its curve.",
    alt: "Residuals by year of the moulters and the juvenile share, and the annual effects on survival and reproduction.",
    from: ["closedModels"],
  });
}

function trajectoryFigure(models: readonly NamedClosedModel[], cautions: string[]): Block[] {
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
          median,
          lower: q5,
          upper: q95,
        };
      }),
    ),
  );
  const y = amount("median", null);
  const layers = [
    band(year, y),
    line(year, y),
    line(year, { ...y, field: "mode" }, undefined, dashed),
    points(year, { ...y, field: "observed" }),
  ];
  return figure({
    id: "closed-model-trajectories",
    ...plot(rows, layers, { row: "series", column: "method", height: 160, scaleByRow: true }),
    cautions,
    caption: "Posterior medians (solid) with 90% intervals, the mode (dashed) and the observations (points).",
    alt: "Moulters, juvenile proportion, survival and reproduction by year, for each method.",
    from: ["closedModels"],
  });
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
  const section = { id: "closed-model", title: "The closed model (2010)", blocks: [] };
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
    ...[estimateTable, curveFigure, trajectoryFigure, residualFigure].flatMap((block) => block(models, cautions)),
  ];
  return { ...section, blocks };
}
