import type { ClosedFit } from "../../../src/ecology/closed-model/fit.ts";
import { fishIndices } from "../../../src/ecology/closed-model/model.ts";
import { type RateName, rateNames } from "../../../src/ecology/closed-model/names.ts";
import type { ClosedPosterior } from "../../../src/ecology/closed-model/posterior.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { keyed } from "../../../src/engine/stage.ts";
import { type Block, equation, figure, list, paragraph, table } from "../../../src/report/blocks.ts";
import { amount, band, guide, line, markedLines, points, seriesOf, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { type Named, named, titleSettings } from "../../report/labelled.ts";
import {
  CHICKS,
  cautionsAmong,
  fixed,
  inWords,
  JUVENILES,
  MOULTERS,
  quoted,
  SURVIVAL,
  spaced,
  withInterval,
  withSymbols,
} from "../../report/wording.ts";

type NamedClosedModel = Named<ClosedPosterior>;

const rateTitles: Record<RateName, string> = {
  survival: "Survival, by sardine",
  reproduction: `${CHICKS}, by anchovy`,
};
const seriesTitles = { moulters: MOULTERS, juvenile_proportion: JUVENILES, survival: SURVIVAL, reproduction: CHICKS };

const parameterTitles: Record<string, string> = {
  ln_n0: "Log of the first year's size",
  lambda: "Fall with age in the first year",
  mu_survival: "Survival: slope, μ",
  eta_survival: "Survival: level, η",
  change_survival: "Survival: change",
  mu_reproduction: "Chicks: slope, μ",
  eta_reproduction: "Chicks: level, η",
  change_reproduction: "Chicks: change",
};

/** The beta method's own parameters, which are named only when they end on a bound. */
function boundedTitle(name: string): string {
  const [, rate, end] = name.match(/^logit_(\w+)_at_(least|most)_fish$/) ?? [];
  if (rate) return `the curve of ${rate} at the ${end === "most" ? "highest" : "lowest"} fish biomass`;
  return parameterTitles[name] ?? spaced(name.replace(/^scaled_(\w+)_(\d+)$/, "$1 in $2"));
}

const atMode = ({ derived }: ClosedFit, name: string): number => derived[name]!.estimate;

function estimateTable(models: readonly NamedClosedModel[], cautions: string[]): Block[] {
  const describe = ({ value }: NamedClosedModel, name: string): string[] => {
    const { median, q5, q95 } = value.summaries.find((summary) => summary.name === name)!;
    return [fixed(atMode(value.mode, name), 3), withInterval(median, q5, q95, 2)];
  };
  return table({
    caption:
      "Best fits, and posterior medians with 90% intervals. A change is the rise of a rate's curve from the lowest " +
      "fish index to the highest.",
    columns: ["Parameter", ...models.flatMap(({ title }) => [`${title}: best fit`, `${title}: posterior`])],
    rows: Object.entries(parameterTitles).map(([name, title]) => [
      title,
      ...models.flatMap((model) => describe(model, name)),
    ]),
    textColumns: 1,
    cautions,
  });
}

function curveFigure(models: readonly NamedClosedModel[], cautions: string[]): Block[] {
  const rows = models.flatMap(({ name, title, value: { mode } }) =>
    rateNames.flatMap((rate) =>
      fishIndices(mode.data, rate).map((index, i) => {
        const { year } = mode.data.years[i]!;
        const [estimate, curve] = [atMode(mode, `${rate}_${year}`), atMode(mode, `expected_${rate}_${year}`)];
        return { method: name, method_title: title, rate: rateTitles[rate], year, index, estimate, curve };
      }),
    ),
  );
  const x = amount("index", "Fish biomass, as a share of its maximum");
  const y = amount("estimate", null, { axis: { tickCount: 4 }, scale: { nice: 4 } });
  const layers = markedLines(x, { ...y, field: "curve" }, y, seriesOf(rows, "method_title"), 30);
  return figure({
    id: "closed-model-curves",
    ...plot(rows, layers, { column: "rate", height: 190, free: ["y"] }),
    cautions,
    caption: "Each year's rate in the best fit (points), and the curve that they vary about.",
    alt: "Survival against the sardine index and reproduction against the anchovy index, for each method.",
    from: ["closedModels"],
  });
}

function residualFigure(models: readonly NamedClosedModel[], cautions: string[]): Block[] {
  const rows = models.flatMap(({ name: method, title, value: { mode } }) =>
    mode.data.years.flatMap(({ year, females, juvenileProportion }) => {
      const at = (name: string): number => atMode(mode, `${name}_${year}`);
      return Object.entries({
        "Moulters, log": Math.log(females / at("moulters")),
        "Juveniles, log": juvenileProportion && Math.log(juvenileProportion / at("juvenile_proportion")),
        Survival: at("survival") - at("expected_survival"),
        [CHICKS]: at("reproduction") - at("expected_reproduction"),
      }).map(([series, residual]) => ({ method, method_title: title, series, year, residual }));
    }),
  );
  const y = amount("residual", null, { axis: { tickCount: 4 } });
  return figure({
    id: "closed-model-residuals",
    ...plot(rows, [guide("y", y, 0), points(year, y, seriesOf(rows, "method_title"), { size: 28 })], {
      wrap: ["series", 2],
      height: 110,
      free: ["y"],
    }),
    cautions,
    caption: "In the best fit, the log of each observation over its fitted value, and each year's rate less its curve.",
    alt: "Residuals by year of the moulters and the juvenile share, and the annual effects on survival and reproduction.",
    from: ["closedModels"],
  });
}

function trajectoryFigure(models: readonly NamedClosedModel[], cautions: string[]): Block[] {
  const rows = models.flatMap(({ name, title: methodTitle, value: { mode, summaries } }) =>
    Object.entries(seriesTitles).flatMap(([series, title]) =>
      mode.data.years.map(({ year, females, juvenileProportion }) => {
        const { q5, median, q95 } = summaries.find((summary) => summary.name === `${series}_${year}`)!;
        const observed = { moulters: females, juvenile_proportion: juvenileProportion }[series] ?? null;
        return {
          method: name,
          method_title: methodTitle,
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
  const methods = seriesOf(rows, "method_title");
  const layers = [band(year, y, methods), line(year, y, methods), points(year, { ...y, field: "observed" })];
  return figure({
    id: "closed-model-trajectories",
    ...plot(rows, layers, { wrap: ["series", 2], height: 150, free: ["y"] }),
    cautions,
    caption:
      "Posterior medians (lines) with 90% intervals, and the observations (points). The figure's data file also gives the best fit.",
    alt: "Moulters, juvenile proportion, survival and reproduction by year, for each method.",
    from: ["closedModels"],
  });
}

function remarks({ title: name, value: { mode, faults } }: NamedClosedModel): string[] {
  const bounded = mode.parameters.filter(({ atBound }) => atBound).map(({ name }) => boundedTitle(name));
  return [
    ...(mode.verdict.converged ? [] : [`The best fit of “${name}” did not converge: ${mode.verdict.reason}.`]),
    ...(faults.length > 0 ? [`The posterior of “${name}” did not converge: ${faults.join("; ")}.`] : []),
    ...mode.rivals.map(
      ({ objective, slope }) =>
        `“${name}” has a second optimum, with a slope for survival of ${fixed(slope, 2)}. Its log density is ${fixed(objective - mode.objective, 1)} lower than the best fit's.`,
    ),
    ...(bounded.length > 0 ? [`In the best fit of “${name}”, these are on a bound: ${bounded.join("; ")}.`] : []),
  ];
}

function changeInWords(models: readonly NamedClosedModel[]): string {
  const changes = models.map(({ title, value }) => {
    const { median, q5, q95 } = value.summaries.find(({ name }) => name === "change_survival")!;
    return `${withInterval(median, q5, q95, 2)} under ${quoted(title)}`;
  });
  return `From the fewest sardine to the most, adult survival changes by ${inWords(changes)}. The intervals hold 90%.`;
}

export const closedModelSection = defineSection({
  name: "section-closed-model",
  about: "Writes the report's section on the closed model of Robinson and Butterworth (2010).",
  inputs: { closedModels: keyed(kinds.closedPosterior) },
  settings: titleSettings,
  ownMarks: true,
  write(context) {
    const title = "A closed colony (2010)";
    const models = named(context, "closedModels");
    if (models.length === 0) return { title, blocks: [] };
    const cautions = cautionsAmong(
      models.map(({ title, simulated, value }) => ({
        name: title,
        simulated,
        converged: value.mode.verdict.converged && value.faults.length === 0,
      })),
    );
    const years = listYears(models.flatMap(({ value }) => value.mode.data.years.map(({ year }) => year)));
    return {
      title,
      finding: { text: changeInWords(models), cautions },
      blocks: [
        paragraph(
          `The model of Robinson and Butterworth (2010) is fitted to ${years}. It has no immigration and no tags. ` +
            "Sardine drive adult survival, and anchovy drive the chicks per pair. Each rate varies about the curve",
        ),
        equation(String.raw`r = r_{\min} + \frac{r_{\max} - r_{\min}}{1 + \exp(-\mu \ln B - \eta)}`),
        paragraph(
          withSymbols(
            String.raw`where $B$ is the fish biomass over its maximum, $\mu$ is the curve's slope and $\eta$ its level. ` +
              "The methods differ in how each year's rate scatters about the curve.",
          ),
        ),
        list(models.flatMap(remarks)),
        [estimateTable, curveFigure, trajectoryFigure, residualFigure].map((block) => block(models, cautions)),
      ],
    };
  },
});
