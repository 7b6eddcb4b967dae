import { sardineMortality } from "../../ecology/population/mortality.ts";
import { asNumber } from "../../numerics/autodiff/scalar.ts";
import { lookupAt, type ParameterEstimate } from "../../numerics/model/fit.ts";
import { range } from "../../numerics/summaries.ts";
import type { Assessment, NamedFit } from "../assessment.ts";
import { type Block, list, type Section } from "../blocks.ts";
import { colours, INK, yearAxis } from "../theme.ts";
import { cautionsAmong, fixed } from "../wording.ts";

const panels = { facet: { field: "fit" }, columns: 3 };
const panel = { width: 230, height: 200 };
const line = { type: "line", color: colours[0] };
const points = { type: "circle", color: INK, size: 28, opacity: 1 };

function countsFigure(fits: readonly NamedFit[], cautions: string[]): Block {
  const rows = fits.flatMap(({ name, value: { annual, data } }) =>
    annual.map(({ year, moulters }, i) => ({ fit: name, year, observed: data.years[i]!.females, fitted: moulters })),
  );
  const x = { ...yearAxis, field: "year", title: "Year" };
  const y = { type: "quantitative", title: "Adult females moulting" };
  const layer = [
    { mark: line, encoding: { x, y: { ...y, field: "fitted" } } },
    { mark: points, encoding: { x, y: { ...y, field: "observed" } } },
  ];
  return {
    type: "figure",
    chart: { id: "fit-counts", rows, spec: { ...panels, spec: { ...panel, layer } }, cautions },
    caption: "Half the adult moult total (points) and the model's prediction of it (line), for each fit.",
    alt: "Observed and fitted numbers of adult females by year.",
  };
}

function mortalityFigure(fits: readonly NamedFit[], cautions: string[]): Block {
  const rows = fits.flatMap(({ name: fit, value: { annual, data, parameters, structure } }) => {
    const value = lookupAt({ parameters });
    const curve = range(0, 100).map((i) => ({
      fit,
      index: i / 100,
      curve: structure.leastMortality + asNumber(sardineMortality(i / 100, value, structure)),
    }));
    return [
      ...annual.map(({ year, mortality }, i) => ({ fit, index: data.years[i]!.index, year, mortality })),
      ...curve,
    ];
  });
  const x = { field: "index", type: "quantitative", title: "Sardine index" };
  const y = { type: "quantitative", title: "Adult mortality, per year" };
  const layer = [
    { transform: [{ filter: "isValid(datum.curve)" }], mark: line, encoding: { x, y: { ...y, field: "curve" } } },
    { mark: points, encoding: { x, y: { ...y, field: "mortality" } } },
  ];
  return {
    type: "figure",
    chart: { id: "fit-mortality", rows, spec: { ...panels, spec: { ...panel, layer } }, cautions },
    caption: "Each year's estimated natural mortality (points) and the curve that relates it to sardine (line).",
    alt: "Adult mortality against the sardine index, with the fitted curve.",
  };
}

function describe(parameter: ParameterEstimate | undefined): string {
  if (parameter === undefined) return "–";
  const { estimate, se, atBound, fixed: held } = parameter;
  return `${fixed(estimate, 3)} (${held ? "held" : atBound ? "on its bound" : fixed(se, 3)})`;
}

function parameterTable(fits: readonly NamedFit[], cautions: string[]): Block {
  const shown = fits.flatMap(({ value }) =>
    value.parameters.filter((it) => !it.random && !it.name.startsWith("resighting")),
  );
  return {
    type: "table",
    caption: "Parameters, with standard errors from the Hessian.",
    columns: ["Parameter", ...fits.map(({ name }) => name)],
    rows: [...new Set(shown.map(({ name }) => name))].map((name) => [
      name,
      ...fits.map(({ value }) => describe(value.parameters.find((it) => it.name === name))),
    ]),
    textColumns: 1,
    cautions,
  };
}

export function modelSection({ fits }: Assessment): Section {
  const cautions = cautionsAmong(fits.map((fit) => ({ ...fit, converged: fit.value.verdict.converged })));
  const blocks =
    fits.length > 0 ? [countsFigure, mortalityFigure, parameterTable].map((block) => block(fits, cautions)) : [];
  const notes = fits.flatMap(({ name, value }) => value.cautions.map((caution) => `“${name}”: ${caution}`));
  return { id: "model", title: "Population model", blocks: [...blocks, ...list(notes)] };
}
