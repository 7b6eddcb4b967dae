import { groupBy } from "../../../src/ecology/group-by.ts";
import type { ModelYear } from "../../../src/ecology/population/data.ts";
import { cohortFits } from "../../../src/ecology/population/diagnostics/tag-fit.ts";
import { type FittedYear, tagRatesAt } from "../../../src/ecology/population/fit.ts";
import { sardineMortality } from "../../../src/ecology/population/mortality.ts";
import { logitInterval } from "../../../src/ecology/tags/survival.ts";
import { asNumber } from "../../../src/numerics/autodiff/scalar.ts";
import { lookupAt, type ParameterEstimate } from "../../../src/numerics/model/fit.ts";
import { range, total } from "../../../src/numerics/summaries.ts";
import { type Block, figure, headed, list, table } from "../../../src/report/blocks.ts";
import {
  amount,
  asShare,
  distinct,
  guide,
  intervals,
  type Layer,
  line,
  points,
  year,
} from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import type { Assessment, NamedFit, Section } from "../../report/assessment.ts";
import { CHICKS, fitCautions, fixed, JUVENILES, MOULTERS, quoted, SURVIVAL } from "../../report/wording.ts";
import { movementFigures } from "./movement.ts";

const byFit = { wrap: ["fit", 3] as ["fit", number], height: 165 };

/** The share of the largest biomass below which Robinson (2013) found mortality to rise. */
const SCARCE = 0.25;

function annualRows<T>(
  fits: readonly NamedFit[],
  row: (fitted: FittedYear, observed: ModelYear) => T,
): (T & { fit: string; year: number })[] {
  return fits.flatMap(({ name, value: { annual, data } }) =>
    annual.map((fitted, i) => ({ fit: name, year: fitted.year, ...row(fitted, data.years[i]!) })),
  );
}

const againstCounts = (title: string | null): Layer[] => [
  line(year, amount("fitted", title)),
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
      ...plot(adults, againstCounts(MOULTERS), byFit),
      cautions: fitCautions(fits),
      caption: "Half the adult moult total (points) and the model's prediction of it (line), for each fit.",
      alt: "Observed and fitted numbers of adult females by year.",
      from: ["fits"],
    }),
    ...figure({
      id: "fit-juveniles",
      ...plot(young, againstCounts(JUVENILES), byFit),
      cautions: fitCautions(fits),
      caption: "The share of moulting birds that were juveniles (points), and the model's prediction of it (line).",
      alt: "Observed and fitted proportions of juveniles by year.",
      from: ["fits"],
    }),
  ];
}

function resightingFigure(all: readonly NamedFit[]): Block[] {
  const fits = all.filter(({ value }) => value.data.tags);
  const rows = fits.flatMap(({ name: fit, value }) => {
    const years = groupBy(
      cohortFits(value).flatMap(({ sightings }) => sightings),
      ({ year }) => year,
    );
    const chances = tagRatesAt(value)!.resighting.map((chance, i) => ({
      fit,
      quantity: "Chance of re-sighting",
      year: value.data.tags!.firstYear + i + 1,
      observed: null,
      fitted: asNumber(chance),
    }));
    const birds = years.map((cohorts) => ({
      fit,
      quantity: "Birds re-sighted",
      year: cohorts[0]!.year,
      observed: total(cohorts.map(({ observed }) => observed)),
      fitted: total(cohorts.map(({ expected }) => expected)),
    }));
    return [...birds, ...chances];
  });
  return figure({
    id: "fit-resightings",
    ...plot(rows, againstCounts(null), { row: "quantity", column: "fit", height: 140, scaleByRow: true }),
    cautions: fitCautions(fits),
    caption:
      "Banded birds re-sighted in each year (points) and expected (line), and the fitted chance of seeing a living bird.",
    alt: "Observed and expected re-sightings, and the probability of re-sighting, by year.",
    from: fits.map(({ name }) => ["fits", name]),
  });
}

function mortalityFigure(fits: readonly NamedFit[]): Block[] {
  const curves = fits.flatMap(({ name: fit, value }) => {
    const [lookup, most] = [lookupAt(value), Math.max(1, ...value.data.years.map(({ index }) => index))];
    return range(0, 100).map((i) => {
      const index = (most * i) / 100;
      return {
        fit,
        index,
        curve: value.structure.leastMortality + asNumber(sardineMortality(index, lookup, value.structure)),
      };
    });
  });
  const rows = [...annualRows(fits, ({ mortality }, { index }) => ({ index, mortality })), ...curves];
  const [x, y] = [amount("index", "Sardine index"), amount("mortality", "Adult mortality, per year")];
  const layers = [guide("x", x, SCARCE, { strokeDash: [3, 3] }), line(x, { ...y, field: "curve" }), points(x, y)];
  return figure({
    id: "fit-mortality",
    ...plot(rows, layers, byFit),
    cautions: fitCautions(fits),
    caption: `Each year's estimated natural mortality (points) and the curve that relates it to sardine (line). The index is the surveyed biomass over the largest on the fit's scale; the dotted line marks ${SCARCE}.`,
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
  return [
    ...figure({
      id: "fit-survival",
      ...plot(survivals, intervals("y", { x: year, y: amount("survival", SURVIVAL, asShare) }), byFit),
      cautions: fitCautions(fits),
      caption:
        "Adult survival, oiling included, with 95% limits from the Hessian. Parameters that a fit holds add nothing to its limits.",
      alt: "Estimated adult survival by year, with intervals.",
      from: ["fits"],
    }),
    ...figure({
      id: "fit-reproduction",
      ...plot(chicks, [line(year, reproduction), points(year, reproduction)], { ...byFit, height: 130 }),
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
    caption: "Parameters, with standard errors from the Hessian.",
    columns: ["Parameter", ...fits.map(({ name }) => name)],
    rows: distinct(shown, "name").map((name) => [
      name,
      ...fits.map(({ value }) => describe(value.parameters.find((it) => it.name === name))),
    ]),
    textColumns: 1,
    cautions: fitCautions(fits),
  });
}

export function modelSection(assessment: Assessment): Section {
  const { fits } = assessment;
  const notes = fits.flatMap(({ name, value }) => value.cautions.map((caution) => `${quoted(name)}: ${caution}`));
  const blocks = [
    ...list(notes),
    ...headed("The fit to the data", [...countFigures(fits), ...resightingFigure(fits)]),
    ...headed("Survival and reproduction", [...mortalityFigure(fits), ...rateFigures(fits)]),
    ...headed("Immigration and transience", movementFigures(assessment)),
    ...headed("Estimates", parameterTable(fits)),
  ];
  return { id: "model", title: "The penguin-sardine model", blocks };
}
