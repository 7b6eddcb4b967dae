import type { Assessment, Diagnostic } from "../assessment.ts";
import { type Block, list, paragraph, type Section } from "../blocks.ts";
import { colours, INK, yearAxis } from "../theme.ts";
import { cautionsOf, fixed, inWords, spaced } from "../wording.ts";

const cautionsFor = ({ simulated, value }: Diagnostic<unknown>): string[] =>
  cautionsOf({ simulated, converged: value.baseConverged });
const year = { ...yearAxis, field: "year", title: "Year" };
const independent = { scale: { x: "independent", y: "independent" } } as const;

function retrospectiveBlocks({ retrospective }: Assessment): Block[] {
  if (!retrospective) return [];
  const { base, peels, rho, mase } = retrospective.value.findings;
  const from = Math.min(...peels.map(({ lastYear }) => lastYear), base.at(-1)!.year) - 6;
  const rows = [{ annual: base }, ...peels.filter(({ fault }) => !fault)].flatMap(({ annual }) =>
    annual
      .filter((row) => row.year >= from)
      .flatMap((row) => {
        const fit = { last_year: annual.at(-1)!.year, fit: annual === base ? "all years" : "peel", year: row.year };
        return [
          { ...fit, quantity: "adult females moulting", value: row.moulters },
          { ...fit, quantity: "adult survival", value: row.survival },
        ];
      }),
  );
  const fit = { field: "fit", title: null, scale: { domain: ["all years", "peel"], range: [INK, colours[1]] } };
  const encoding = {
    x: year,
    y: { field: "value", type: "quantitative", title: null },
    color: fit,
    detail: { field: "last_year" },
  };
  const layer = [
    {
      mark: "line",
      encoding: {
        ...encoding,
        strokeWidth: {
          field: "fit",
          type: "ordinal",
          title: null,
          scale: { domain: fit.scale.domain, range: [4, 1.3] },
        },
      },
    },
    {
      transform: [{ filter: "datum.year === datum.last_year" }],
      mark: { type: "circle", size: 45, opacity: 1 },
      encoding,
    },
  ];
  const listed = (values: { name: string; value: number }[]): string =>
    inWords(values.map(({ name, value }) => `${fixed(value, 2)} for ${name}`));
  return [
    {
      type: "figure",
      chart: {
        id: "retrospective",
        rows,
        spec: {
          facet: { column: { field: "quantity" } },
          spec: { width: 330, height: 190, layer },
          resolve: independent,
        },
        cautions: cautionsFor(retrospective),
      },
      caption:
        `The full fit (thick) and the fits with its last years peeled off; a point ends each. From ${rho[0]!.peels} of ${peels.length} peels, Mohn's rho is ` +
        `${listed(rho.map((it) => ({ ...it, name: it.quantity })))}. One year ahead, the forecast error relative to that of ` +
        `repeating last year's count (MASE) is ${listed(mase.map((it) => ({ ...it, name: `the ${it.series} series` })))}.`,
      alt: "Recent numbers and survival as estimated from the full data and from each peel.",
    },
    ...list(peels.flatMap(({ lastYear, fault }) => (fault ? [`The peel to ${lastYear} is left out: ${fault}.`] : []))),
  ];
}

function jitterBlocks({ jitter }: Assessment): Block[] {
  if (!jitter) return [];
  const { runs } = jitter.value.findings;
  const endings = {
    same: "returned to the fit",
    lower: "found a better optimum, so the fit is only a local one",
    higher: "stopped at a worse optimum",
    "not converged": "did not converge",
  };
  const counts = Object.entries(endings).flatMap(([ending, words]) => {
    const count = runs.filter(({ outcome }) => outcome === ending).length;
    return count > 0 ? [`${count} ${words}`] : [];
  });
  return [
    paragraph([`Of ${runs.length} jittered starts, ${inWords(counts)}`, ...cautionsFor(jitter), ""].join(". ").trim()),
  ];
}

function profileBlocks({ profiles }: Assessment): Block[] {
  if (!profiles?.value.findings.length) return [];
  const points = profiles.value.findings.flatMap(({ parameter, points }) =>
    points.map((point) => ({ parameter, ...point })),
  );
  const all = points
    .filter(({ converged }) => converged)
    .flatMap(({ parameter, value, changes }) => changes.map((it) => ({ parameter, value, ...it })));
  const moving = new Set(all.filter(({ change }) => Math.abs(change) > 0.1).map(({ component }) => component));
  const rows = all
    .filter(({ component }) => moving.has(component))
    .map((row) => ({ ...row, component: spaced(row.component) }));
  const domain = ["total", ...new Set(rows.map(({ component }) => component).filter((name) => name !== "total"))];
  const dashes = [
    [1, 0],
    [6, 2],
    [2, 2],
    [8, 2, 2, 2],
    [4, 4],
    [10, 3],
    [1, 3],
  ];
  const component = { field: "component", title: null, legend: { symbolSize: 500 } };
  const encoding = {
    x: {
      field: "value",
      type: "quantitative",
      title: null,
      scale: { zero: false, nice: false },
      axis: { tickCount: 4 },
    },
    y: { field: "change", type: "quantitative", title: "Change in objective" },
    color: { ...component, scale: { domain, range: [INK, ...colours] } },
    strokeDash: { ...component, scale: { domain, range: dashes } },
  };
  const failed = points.filter(({ converged }) => !converged).length;
  return [
    {
      type: "figure",
      chart: {
        id: "profiles",
        rows,
        spec: {
          facet: { field: "parameter" },
          columns: 3,
          spec: { width: 200, height: 140, mark: "line", encoding },
          resolve: independent,
        },
        cautions: cautionsFor(profiles),
      },
      caption: `Likelihood profiles, split by component. A rise of 1.92 in the total marks a 95% limit.${failed > 0 ? ` ${failed} points did not converge, and are not drawn.` : ""}`,
      alt: "The change in each part of the objective as one parameter is held away from its estimate.",
    },
  ];
}

function residualBlocks({ residuals }: Assessment): Block[] {
  if (!residuals) return [];
  const rows = residuals.value.findings.flatMap(({ series, years, test }) =>
    years.map(({ year, standardised }) => ({
      series: `${series} (runs test p = ${fixed(test.p, 2)})`,
      year,
      standardised,
    })),
  );
  const encoding = { x: year, y: { field: "standardised", type: "quantitative", title: "Standard deviations" } };
  return [
    {
      type: "figure",
      chart: {
        id: "residuals",
        rows,
        spec: {
          facet: { field: "series" },
          columns: 2,
          spec: { width: 340, height: 110, mark: { type: "bar", width: 7 }, encoding },
        },
        cautions: cautionsFor(residuals),
      },
      caption:
        "Standardised residuals of the counts about the fit, and of the fitted rates about their curves. A small p means that like signs cluster.",
      alt: "Residuals by year for moult counts, juvenile proportions, mortality and reproduction.",
    },
  ];
}

function tagBlocks({ tagFit }: Assessment): Block[] {
  if (!tagFit?.value.findings.length) return [];
  const label = (transients: boolean): string => `${transients ? "with" : "without"} transients`;
  const rows = tagFit.value.findings.flatMap(({ transients, fault, cohorts }) =>
    fault
      ? []
      : cohorts.flatMap(({ releaseYear, sightings }) =>
          sightings.map((it) => ({ release_year: releaseYear, model: label(transients), ...it })),
        ),
  );
  const faults = list(
    tagFit.value.findings.flatMap(({ transients, fault }) =>
      fault ? [`The tag fit ${label(transients)} is not drawn: ${fault}.`] : [],
    ),
  );
  if (rows.length === 0) return faults;
  const years = rows.map((row) => row.year);
  const x = {
    ...year,
    title: null,
    scale: { ...year.scale, domain: [Math.min(...years), Math.max(...years)] },
    axis: { format: "d", tickCount: 3 },
  };
  const y = { type: "quantitative", title: null, axis: { tickCount: 3 } };
  const model = { field: "model", title: null, legend: { symbolType: "stroke", symbolSize: 400, offset: 30 } };
  const layer = [
    {
      mark: { type: "line", strokeWidth: 1.3, point: { size: 6 } },
      encoding: { x, y: { ...y, field: "expected" }, color: model, strokeDash: model },
    },
    { mark: { type: "circle", color: INK, size: 12, opacity: 1 }, encoding: { x, y: { ...y, field: "observed" } } },
  ];
  return [
    {
      type: "figure",
      chart: {
        id: "tag-fit",
        rows,
        spec: {
          facet: { field: "release_year" },
          columns: 5,
          bounds: "flush",
          spacing: { row: 44, column: 44 },
          spec: { width: 112, height: 65, layer },
          resolve: independent,
        },
        cautions: cautionsFor(tagFit),
      },
      caption: "Birds re-sighted in each year (points) and expected (lines), by the year of their first release.",
      alt: "Observed and expected re-sightings of each cohort of banded birds, with and without transients.",
    },
    ...faults,
  ];
}

export function diagnosticSection(assessment: Assessment): Section {
  const parts = [jitterBlocks, retrospectiveBlocks, profileBlocks, residualBlocks, tagBlocks];
  return { id: "diagnostics", title: "Diagnostics", blocks: parts.flatMap((part) => part(assessment)) };
}
