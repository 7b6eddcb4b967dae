import type { CatchRegression } from "../../../src/ecology/catches/regressions.ts";
import type { GlmResults } from "../../../src/ecology/catches/results.ts";
import { residualSpread } from "../../../src/ecology/catches/spread.ts";
import { optional } from "../../../src/engine/stage.ts";
import { groupBy } from "../../../src/numerics/group-by.ts";
import { type Block, equation, figure, list, paragraph, type Source, table } from "../../../src/report/blocks.ts";
import { amount, CUT_AT_FRAME, category, cutTo, guide, intervals } from "../../../src/report/marks.ts";
import { type Plot, plot } from "../../../src/report/panels.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { capitalised, inWords, spaced, whole, withSymbols } from "../../report/wording.ts";
import { modelsOf, modelTitle } from "./model-title.ts";

const FISHING = "lambda_";

type ForestRow = Record<"case" | "model" | "model_title" | "species" | "radius", string> &
  Record<"estimate" | "lower" | "upper", number>;

const usable = (fits: readonly CatchRegression[]): (CatchRegression & { estimable: true })[] =>
  fits.flatMap((fit) => (fit.estimable && !fit.withheld ? [fit] : []));

const placeOf = ({ model, species, radiusNmi }: Pick<CatchRegression, "model" | "species" | "radiusNmi">) => ({
  model,
  model_title: modelTitle(model),
  species: capitalised(species),
  radius: `${radiusNmi} nmi`,
});

/** Its axis follows the estimates: the limits of a model with two degrees of freedom would flatten the rest. */
function forest(rows: ForestRow[], title: string, models: readonly { model: string }[]): Plot {
  const reach = 1.3 * Math.max(0.1, ...rows.map(({ estimate }) => Math.abs(estimate)));
  const x = amount("estimate", title, { ...cutTo(-reach, reach), axis: { tickCount: 5 } });
  const layers = [guide("x", x, 0), ...intervals("x", { x, y: category(rows, "case") }, modelsOf(models))];
  return plot(rows, layers, { row: "radius", column: "species", height: { step: 7 } });
}

function effectsFigure(fits: readonly CatchRegression[], id: string, from: Source, note = ""): Block[] {
  const rows = usable(fits).flatMap((fit) =>
    fit.coefficients
      .filter(({ term }) => term.startsWith(FISHING))
      .map(({ term, estimate, lower, upper }) => ({
        case: `${spaced(fit.response)}, ${capitalised(term.slice(FISHING.length))}`,
        ...placeOf(fit),
        estimate,
        lower,
        upper,
      })),
  );
  const analysis = fits[0]?.analysis;
  return figure({
    id,
    ...forest(rows, "Effect of the mean catch, λ", fits),
    caption: `The effect λ of the catches within each distance of a colony, in nautical miles (nmi), in the analysis “${analysis}”.${note} Lines are 95% limits. ${CUT_AT_FRAME}`,
    alt: `Estimates of the effect of local fishing on each response at each colony, in analysis ${analysis}.`,
    from: [from],
  });
}

function growthFigure(glms: GlmResults): Block[] {
  const { growthChanges, fits } = glms;
  const rows = growthChanges.map((it) => ({
    case: `${spaced(it.response)}, ${it.colony}`,
    ...placeOf(it),
    estimate: it.estimate,
    lower: it.lower,
    upper: it.upper,
    estimate_scaled_by_h: it.estimateScaledByH,
  }));
  return figure({
    id: "growth-changes",
    ...forest(rows, "Change (% a year)", fits),
    caption:
      `The change in each colony's growth rate if local fishing stopped, with 95% limits. ${CUT_AT_FRAME} ` +
      "As in Robinson (2013), a relative change in reproduction is taken for an absolute one; the figure's data file also gives the estimate without that slip.",
    alt: "The projected change in growth rate from suspending fishing, for each response, colony and model.",
    from: ["glms"],
  });
}

function spreadFigure(glms: GlmResults): Block[] {
  const caseOf = (fit: CatchRegression): string => `${spaced(fit.response)}, ${fit.region}, ${fit.analysis}`;
  const fits = usable(glms.fits);
  const nearest = groupBy(fits, ({ analysis }) => analysis).map((same) => same[0]!);
  const rows = fits
    .filter((fit) => nearest.some((it) => it.analysis === fit.analysis && it.radiusNmi === fit.radiusNmi))
    .map((fit) => {
      const { sigma, lower, upper } = residualSpread(fit);
      return { case: caseOf(fit), ...placeOf(fit), sigma, lower, upper };
    });
  const x = amount("sigma", "Residual spread, σ", { axis: { tickCount: 4 } });
  const layers = intervals("x", { x, y: category(rows, "case") }, modelsOf(fits));
  return figure({
    id: "residual-spreads",
    ...plot(rows, layers, { column: "species", height: { step: 7 } }),
    caption:
      `The standard deviation σ of each regression's residuals, with 95% limits, for catches within ${inWords(nearest.map((it) => `${it.radiusNmi} nautical miles in ${it.analysis}`))}. ` +
      "Its divisor is the number of observations, so it is too small where few degrees of freedom are left, as in the model with year effects.",
    alt: "The residual spread of each response under each model.",
    from: ["glms"],
  });
}

function tallyTable(glms: GlmResults): Block[] {
  const pooled = groupBy(
    glms.tallies.filter(({ species }) => species === "all"),
    ({ analysis, response, region }) => [analysis, response, region],
  );
  return table({
    caption:
      "How many estimates are positive and how many negative, over all models, species, colonies and distances. A negative λ means harm.",
    columns: ["Analysis", "Response", "Region", "Biomass, μ", "Fishing, λ", "λ, p < 0.15", "λ, p < 0.05"],
    rows: pooled.map((group) => [
      group[0]!.analysis,
      spaced(group[0]!.response),
      group[0]!.region,
      ...group.map((it) => `${it.positive} : ${it.negative}`),
    ]),
    textColumns: 3,
    from: ["glms"],
  });
}

function observedBlocks(glms: GlmResults): Block[] {
  const { fits } = glms;
  const unestimated = fits.filter((fit) => !fit.estimable).length;
  return [
    ...list(
      unestimated > 0
        ? [`${unestimated} of the ${fits.length} regressions could not be estimated, and are not shown.`]
        : [],
    ),
    ...tallyTable(glms),
    ...groupBy(fits, ({ analysis }) => analysis).flatMap((group, i) =>
      effectsFigure(group, `fishing-effects-${i + 1}`, "glms"),
    ),
    ...[growthFigure, spreadFigure].flatMap((part) => part(glms)),
  ];
}

function tallyInWords(fits: readonly CatchRegression[]): string {
  const effects = usable(fits).flatMap(({ coefficients }) =>
    coefficients.filter(({ term }) => term.startsWith(FISHING)),
  );
  if (effects.length === 0) return "No effect of local catches could be estimated.";
  const [harm, good] = [effects.filter(({ upper }) => upper < 0), effects.filter(({ lower }) => lower > 0)].map(
    (it) => it.length,
  );
  return (
    `Of ${whole(effects.length)} estimates of the effect of catches near a colony, ${whole(harm!)} show harm and ${whole(good!)} ` +
    "show benefit. The 95% limits of the rest include zero. The estimates share their data, so they are not independent votes."
  );
}

export const catchSection = defineSection({
  name: "section-catches",
  about: "Writes the report's section on the regressions of penguin responses on the catches near each colony.",
  inputs: { glms: optional(kinds.glms), survivalGlms: optional(kinds.survivalGlms) },
  write({ inputs: { glms, survivalGlms } }) {
    const title = "Do catches near a colony harm it?";
    if (!glms && !survivalGlms) return { title, blocks: [] };
    const note = " Here survival at the modelled colony is that of the thesis's population model.";
    return {
      title,
      finding: glms && { text: tallyInWords(glms.fits), from: ["glms"] },
      blocks: [
        paragraph("Each response, such as fledging success, is regressed on the catch near its colony:"),
        equation(String.raw`r_{c,y} = a_c + b_y + \lambda_c \frac{C_{c,y}}{K_c} + \varepsilon_{c,y}`),
        paragraph(
          withSymbols(
            "Here $r_{c,y}$ is the log or logit of the response at colony $c$ in year $y$, $C_{c,y}$ is the catch, and $K_c$ is " +
              "the colony's mean catch. So λ is the effect of going from no catch to the mean catch, signed so that a " +
              "negative value means harm. In model A each year has its own effect $b_y$. In the models B that effect " +
              "is μ times the biomass in the survey that the model is named after.",
          ),
        ),
        glms && observedBlocks(glms),
        survivalGlms && effectsFigure(survivalGlms.findings, "fishing-effects-survival", "survivalGlms", note),
      ],
    };
  },
});
