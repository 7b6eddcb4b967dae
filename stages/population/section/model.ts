import type { ModelYear } from "../../../src/ecology/population/data.ts";
import { cohortFits } from "../../../src/ecology/population/diagnostics/tag-fit.ts";
import { type FittedYear, isJointMode, tagRatesAt } from "../../../src/ecology/population/fit.ts";
import { sardineMortality } from "../../../src/ecology/population/mortality.ts";
import { logitInterval } from "../../../src/ecology/tags/survival.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { keyed, optional } from "../../../src/engine/stage.ts";
import { asNumber } from "../../../src/numerics/autodiff/scalar.ts";
import { groupBy } from "../../../src/numerics/group-by.ts";
import { estimatedParameters, lookupAt, type ParameterEstimate } from "../../../src/numerics/model/fit.ts";
import { range, total } from "../../../src/numerics/summaries.ts";
import { type Block, figure, headed, list, paragraph, type Text, table } from "../../../src/report/blocks.ts";
import {
  amount,
  asShare,
  distinct,
  guide,
  intervals,
  type Layer,
  line,
  markedLines,
  points,
  year,
} from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { named, titleSettings } from "../../report/labelled.ts";
import { CHICKS, fixed, JUVENILES, MOULTERS, quoted, rangeInWords, SURVIVAL } from "../../report/wording.ts";
import { dataNotes } from "./data-notes.ts";
import { equationBlocks } from "./equations.ts";
import { byFit, fitCautions, fitColumns, type NamedFit, parameterTitle } from "./fits.ts";
import { movementFigures } from "./movement.ts";

const onePanel = { height: 190 };

/** The share of the largest biomass below which Robinson (2013) found mortality to rise. */
const SCARCE = 0.25;

function annualRows<T>(
  fits: readonly NamedFit[],
  row: (fitted: FittedYear, observed: ModelYear) => T,
): (T & { fit: string; fit_title: string; year: number })[] {
  return fits.flatMap((fit) =>
    fit.value.annual.map((fitted, i) => ({
      ...fitColumns(fit),
      year: fitted.year,
      ...row(fitted, fit.value.data.years[i]!),
    })),
  );
}

const againstCounts = (rows: readonly { fit_title: string }[], title: string | null): Layer[] => [
  line(year, amount("fitted", title), byFit(rows)),
  points(year, amount("observed", title)),
];

function countFigures(fits: readonly NamedFit[]): Block[] {
  const adults = annualRows(fits, ({ moulters }, { females }) => ({ observed: females, fitted: moulters }));
  const young = annualRows(fits, (fitted, seen) => ({
    observed: seen.juvenileProportion,
    fitted: fitted.juvenileProportion,
  }));
  return [
    ...figure({
      id: "fit-counts",
      ...plot(adults, againstCounts(adults, MOULTERS), onePanel),
      cautions: fitCautions(fits),
      caption: "Half the adult moult total (points) and each fit's prediction of it (lines).",
      alt: "Observed and fitted numbers of adult females by year.",
      from: ["fits"],
    }),
    ...figure({
      id: "fit-juveniles",
      ...plot(young, againstCounts(young, JUVENILES), onePanel),
      cautions: fitCautions(fits),
      caption: "The share of moulting birds that were juveniles (points), and each fit's prediction of it (lines).",
      alt: "Observed and fitted proportions of juveniles by year.",
      from: ["fits"],
    }),
  ];
}

function resightingFigure(all: readonly NamedFit[]): Block[] {
  const fits = all.filter(({ value }) => value.data.tags);
  const rows = fits.flatMap((fit) => {
    const { value } = fit;
    const years = groupBy(
      cohortFits(value).flatMap(({ sightings }) => sightings),
      ({ year }) => year,
    );
    const chances = tagRatesAt(value)!.resighting.map((chance, i) => ({
      ...fitColumns(fit),
      quantity: "Chance of re-sighting",
      year: value.data.tags!.firstYear + i + 1,
      observed: null,
      fitted: asNumber(chance),
    }));
    const birds = years.map((cohorts) => ({
      ...fitColumns(fit),
      quantity: "Birds re-sighted",
      year: cohorts[0]!.year,
      observed: total(cohorts.map(({ observed }) => observed)),
      fitted: total(cohorts.map(({ expected }) => expected)),
    }));
    return [...birds, ...chances];
  });
  return figure({
    id: "fit-resightings",
    ...plot(rows, againstCounts(rows, null), { column: "quantity", height: 160, free: ["y"] }),
    cautions: fitCautions(fits),
    caption:
      "Banded birds re-sighted in each year (points) and expected (lines), and the fitted chance of seeing a living bird.",
    alt: "Observed and expected re-sightings, and the probability of re-sighting, by year.",
    from: fits.map(({ name }) => ["fits", name]),
  });
}

function mortalityFigure(fits: readonly NamedFit[]): Block[] {
  const curves = fits.flatMap((fit) => {
    const { value } = fit;
    const [lookup, most] = [lookupAt(value), Math.max(1, ...value.data.years.map(({ index }) => index))];
    return range(0, 100).map((i) => {
      const index = (most * i) / 100;
      return {
        ...fitColumns(fit),
        index,
        curve: value.structure.leastMortality + asNumber(sardineMortality(index, lookup, value.structure)),
      };
    });
  });
  const rows = [...annualRows(fits, ({ mortality }, { index }) => ({ index, mortality })), ...curves];
  const [x, y] = [amount("index", "Sardine index"), amount("mortality", "Adult mortality, per year")];
  const layers = [
    guide("x", x, SCARCE, { strokeDash: [3, 3] }),
    ...markedLines(x, { ...y, field: "curve" }, y, byFit(rows), 30),
  ];
  return figure({
    id: "fit-mortality",
    ...plot(rows, layers, onePanel),
    cautions: fitCautions(fits),
    caption: `Each year's estimated natural mortality (points) and the curve that relates it to sardine (lines). The index is the surveyed biomass over the largest on the fit's scale; the dotted line marks ${SCARCE}.`,
    alt: "Adult mortality against the sardine index, with the fitted curve.",
    from: ["fits"],
  });
}

function rateFigures(fits: readonly NamedFit[]): Block[] {
  const survivals = annualRows(fits, ({ survival, survivalSe: se }) => {
    const [lower, upper] = se === null ? [null, null] : logitInterval(survival, se);
    return { survival, lower, upper };
  });
  const chicks = annualRows(fits, ({ reproduction }) => ({ reproduction }));
  const reproduction = amount("reproduction", CHICKS);
  // The fits stand side by side within each year.
  const place = `indexof(${JSON.stringify(distinct(survivals, "fit"))}, datum.fit) - ${(fits.length - 1) / 2}`;
  const beside = { calculate: `datum.year + (${place}) * ${0.7 / fits.length}`, as: "place" };
  const axes = { x: { ...year, field: "place" }, y: amount("survival", SURVIVAL, asShare) };
  const limits = intervals("y", axes, byFit(survivals), { size: 24 }).map((layer) => ({
    ...layer,
    transform: [beside, ...layer.transform!],
  }));
  return [
    ...figure({
      id: "fit-survival",
      ...plot(survivals, limits, onePanel),
      cautions: fitCautions(fits),
      caption:
        "Adult survival, oiling included, with 95% limits. Parameters that a fit holds add nothing to its limits.",
      alt: "Estimated adult survival by year, with intervals.",
      from: ["fits"],
    }),
    ...figure({
      id: "fit-reproduction",
      ...plot(chicks, markedLines(year, reproduction, reproduction, byFit(chicks), 24), { height: 150 }),
      cautions: fitCautions(fits),
      caption: "Estimated reproductive success: the chicks for each pair that reach the end of the year.",
      alt: "Estimated reproductive success by year.",
      from: ["fits"],
    }),
  ];
}

function describe(parameter: ParameterEstimate | undefined): string {
  if (parameter === undefined) return "–";
  const { estimate, se, atBound, fixed: held } = parameter;
  return `${fixed(estimate, 3)} (${held ? "held" : atBound ? "on its bound" : fixed(se, 3)})`;
}

function parameterTable(fits: readonly NamedFit[]): Block[] {
  const shown = fits.flatMap(({ value }) =>
    value.parameters.filter((it) => !it.random && !it.name.startsWith("resighting")),
  );
  return table({
    caption: "Parameters, with their standard errors.",
    columns: ["Parameter", ...fits.map(({ title }) => title)],
    rows: distinct(shown, "name").map((name) => [
      parameterTitle(name, fits.find(({ value }) => value.parameters.some((it) => it.name === name))!.value.structure),
      ...fits.map(({ value }) => describe(value.parameters.find((it) => it.name === name))),
    ]),
    textColumns: 1,
    from: ["fits"],
    cautions: fitCautions(fits),
  });
}

/** How a fit was made, and what a reader should know of it. */
function account({ title, value }: NamedFit): Text {
  const { annual, data, verdict, cautions } = value;
  const fitted = `the moult counts of ${listYears(annual.map(({ year }) => year))}${data.tags ? " and the tag records" : ""}`;
  const held = value.parameters.some(({ name, fixed }) => name === "sigma_tilde" && fixed) ? ", with σ̃ held" : "";
  const how =
    estimatedParameters(value).length === 0
      ? `The parameters are held at given estimates, and only each year's own effects are fitted, to ${fitted}.`
      : isJointMode(value)
        ? `The likeliest parameters and yearly effects together${held}, given ${fitted}.`
        : `The likeliest parameters${held}, given ${fitted}, with the yearly effects integrated out by Laplace's method.`;
  const fault = verdict.converged ? [] : [`It did not converge: ${verdict.reason}. Do not rely on its numbers.`];
  return [{ strong: `${title}. ` }, [how, ...fault, ...cautions].join(" ")];
}

/** The sardine indices at which the finding quotes survival. */
const [FEW, MANY] = [0.1, 0.5];

function survivalAt(index: number, fits: readonly NamedFit[]): string {
  return rangeInWords(
    fits.map(({ value }) =>
      Math.exp(-value.structure.leastMortality - asNumber(sardineMortality(index, lookupAt(value), value.structure))),
    ),
  );
}

export const thesisModelSection = defineSection({
  name: "section-thesis-model",
  about: "Writes the report's section on the model of Robinson (2013): its equations, and its fits to the data.",
  inputs: {
    fits: optional(keyed(kinds.populationFit)),
    posteriors: optional(keyed(kinds.posterior)),
    // With these it can say which data the fits leave out.
    series: optional(kinds.moultSeries),
    histories: optional(kinds.tagHistories),
    indices: optional(kinds.biomassIndices),
  },
  settings: titleSettings,
  ownMarks: true,
  write(context) {
    const title = "The model and its fits";
    const [fits, posteriors] = [named(context, "fits"), named(context, "posteriors")];
    const [first] = [...fits, ...posteriors];
    if (!first) return { title, blocks: [] };
    const alike = new Set(fits.map(({ value }) => JSON.stringify(equationBlocks(value.structure)))).size <= 1;
    const text =
      `In a typical year, adult survival is ${survivalAt(MANY, fits)} with sardine at half of their peak, and ` +
      `${survivalAt(FEW, fits)} with sardine at a tenth of it${fits.length > 1 ? ", depending on the fit" : ""}.`;
    return {
      title,
      finding: fits.length > 0 ? { text, from: ["fits"], cautions: fitCautions(fits) } : undefined,
      blocks: [
        paragraph("This is the penguin and sardine model as the thesis of Robinson (2013) describes it."),
        headed(`The equations${alike ? "" : ` of ${quoted(first.title)}`}`, equationBlocks(first.value.structure)),
        headed("The fit to the data", [
          list([...fits.map(account), ...dataNotes(fits, context.inputs)]),
          countFigures(fits),
          resightingFigure(fits),
        ]),
        headed("Survival and reproduction", [mortalityFigure(fits), rateFigures(fits)]),
        headed("Immigration and transience", movementFigures(fits, posteriors)),
        headed("Estimates", parameterTable(fits)),
      ],
    };
  },
});
