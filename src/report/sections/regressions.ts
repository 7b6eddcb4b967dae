import type { CatchRegression } from "../../ecology/glm/regressions.ts";
import { groupBy } from "../../ecology/group-by.ts";
import type { Assessment } from "../assessment.ts";
import { type Block, list, paragraph, type Section } from "../blocks.ts";
import { cautionsOf, simulatedCaution, spaced } from "../wording.ts";

const FISHING = "lambda_";

/** Limits beyond this are cut at the frame: a model with two degrees of freedom would otherwise flatten the rest. */
function axisReach(estimates: readonly number[]): number {
  return Math.ceil(2 * 1.25 * Math.max(0.1, ...estimates.map(Math.abs))) / 2;
}

function forestFigure(fits: readonly CatchRegression[], id: string, cautions: string[], on = ""): Block[] {
  const { analysis, radiusNmi } = fits[0]!;
  const rows = fits.flatMap((fit) => {
    if (!fit.estimable || fit.withheld || fit.radiusNmi !== radiusNmi) return [];
    const { response, model, species } = fit;
    const colonyOf = (term: string): string =>
      spaced(term.slice(FISHING.length)).replace(/\b\p{L}/gu, (first) => first.toUpperCase());
    return fit.coefficients
      .filter(({ term }) => term.startsWith(FISHING))
      .map(({ term, estimate, lower, upper }) => ({
        case: `${spaced(response)}, ${colonyOf(term)}`,
        species,
        model,
        estimate,
        lower,
        upper,
      }));
  });
  if (rows.length === 0) return [];
  const reach = axisReach(rows.map(({ estimate }) => estimate));
  const x = {
    type: "quantitative",
    title: "Effect of fishing, λ",
    scale: { domain: [-reach, reach], nice: false },
    axis: { tickCount: 5 },
  };
  const model = { field: "model", title: "Model" };
  const place = {
    y: { field: "case", title: null, sort: [...new Set(rows.map((row) => row.case))] },
    yOffset: { field: "model" },
    color: model,
  };
  const spec = {
    facet: { column: { field: "species", sort: [...new Set(rows.map((row) => row.species))] } },
    spec: {
      width: 175,
      height: { step: 8 },
      layer: [
        { mark: { type: "rule", color: "#888888" }, encoding: { x: { datum: 0, ...x } } },
        {
          mark: { type: "rule", clip: true },
          encoding: { ...place, x: { ...x, field: "lower" }, x2: { field: "upper" } },
        },
        {
          mark: { type: "point", filled: true, opacity: 1, size: 40 },
          encoding: { ...place, x: { ...x, field: "estimate" }, shape: model },
        },
      ],
    },
  };
  return [
    {
      type: "figure",
      chart: { id, rows, spec, cautions },
      caption: `Analysis ${analysis}: the effect of catches within ${radiusNmi} nautical miles${on}, with 95% limits. Limits that reach the frame go beyond it.`,
      alt: `Estimates of the effect of local fishing on each response at each colony, in analysis ${analysis}.`,
    },
  ];
}

export function regressionSection({ glms, survivalGlms }: Assessment): Section {
  const section = { id: "regressions", title: "Local catches" };
  if (!glms) return { ...section, blocks: [] };
  const { fits, tallies } = glms.value;
  const cautions = simulatedCaution(glms);
  const pooled = groupBy(
    tallies.filter(({ species }) => species === "all"),
    ({ analysis, response, region }) => [analysis, response, region],
  );
  const tallyTable: Block = {
    type: "table",
    caption:
      "Positive to negative estimates, over all models, species, colonies and radii. The fits share their data, so these are not independent votes.",
    columns: ["Analysis", "Response", "Region", "Biomass, μ", "Fishing, λ", "λ, p < 0.15", "λ, p < 0.05"],
    rows: pooled.map((group) => [
      group[0]!.analysis,
      spaced(group[0]!.response),
      group[0]!.region,
      ...group.map((it) => `${it.positive} : ${it.negative}`),
    ]),
    textColumns: 3,
    cautions,
  };
  const unestimated = fits.filter((fit) => !fit.estimable).length;
  const blocks = [
    paragraph(
      "Each response is regressed on the catch near its colony. λ is the effect of going from no catch to the mean catch, " +
        "signed so that a negative value means harm. Model A gives each year its own effect; models B use surveyed biomass.",
    ),
    ...list(
      unestimated > 0
        ? [`${unestimated} of the ${fits.length} regressions could not be estimated, and are not shown.`]
        : [],
    ),
    ...groupBy(fits, ({ analysis }) => analysis).flatMap((group, i) =>
      forestFigure(group, `fishing-effects-${i + 1}`, cautions),
    ),
    ...(survivalGlms
      ? forestFigure(
          survivalGlms.value.findings,
          "fishing-effects-survival",
          cautionsOf({ ...survivalGlms, converged: survivalGlms.value.baseConverged }),
          " on survival, which the population model gives for its own colony",
        )
      : []),
    ...(pooled.length > 0 ? [tallyTable] : []),
  ];
  return { ...section, blocks };
}
