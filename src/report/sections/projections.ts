import { NO_FISHING } from "../../ecology/projection/harvest-rule.ts";
import { comparatorOf, type Projection } from "../../ecology/projection/projection.ts";
import type { Assessment } from "../assessment.ts";
import { type Block, type Chart, list, type Section } from "../blocks.ts";
import { lineLegend, yearAxis } from "../theme.ts";
import { cautionsAmong, type FitStanding, fixed, inWords, percent, whole } from "../wording.ts";

export function standingOf({ fit, origin, converged }: Projection): FitStanding {
  return { name: fit, simulated: origin === "simulated", converged };
}

export const ruleLabel = (rule: string): string => (rule === NO_FISHING ? "no fishing" : rule);

/** Medians and envelopes, with a row of panels for each fit and a line for each `series`. */
function fanChart(id: string, shown: readonly (Projection & { series: string })[]): Chart {
  const rows = shown.flatMap(({ fit, distribution, series, envelopes }) =>
    envelopes.map((envelope) => ({ fit, sardine: `sardine as in ${distribution}`, series, ...envelope })),
  );
  const x = { ...yearAxis, field: "year", title: "Year" };
  const y = { type: "quantitative", title: "Adult females moulting" };
  const rule = {
    field: "series",
    type: "nominal",
    title: null,
    sort: [...new Set(rows.map(({ series }) => series))],
    legend: lineLegend,
  };
  const edge = (field: string): object => ({
    mark: { type: "line", strokeWidth: field === "median" ? 2.5 : 0.8 },
    encoding: { x, y: { ...y, field }, color: rule, strokeDash: rule },
  });
  const band = {
    mark: { type: "area", opacity: 0.1 },
    encoding: { x, y: { ...y, field: "lower" }, y2: { field: "upper" }, color: rule },
  };
  const spec = {
    facet: { row: { field: "fit" }, column: { field: "sardine" } },
    spec: { width: 320, height: 160, layer: [band, ...["lower", "upper", "median"].map(edge)] },
  };
  return { id, rows, spec, cautions: cautionsAmong(shown.map(standingOf)) };
}

const variantLabels = { base: "base", ar1: "autocorrelated mortality", immigration: "immigration replayed" };

function fanFigures(projections: readonly Projection[], rule: string): Block[] {
  const own = projections.filter((it) => it.ownSigma && [rule, NO_FISHING].includes(it.rule));
  const { horizon, draws } = projections[0]!;
  const longest = Math.max(...own.map((it) => it.horizon));
  const beside = (years: number): (Projection & { series: string })[] =>
    own
      .filter((it) => it.variant === "base" && it.horizon === years)
      .map((it) => ({ ...it, series: ruleLabel(it.rule) }));
  const variants = own
    .filter((it) => it.rule === rule && it.horizon === longest)
    .map((it) => ({ ...it, series: variantLabels[it.variant] }));
  const rhos = new Set(
    variants.flatMap((it) =>
      it.autocorrelation === undefined ? [] : `${fixed(it.autocorrelation, 2)} for “${it.fit}”`,
    ),
  );
  const alt = "Projected adult females with and without fishing, for each fit and each distribution of the sardine.";
  const figures: (Block | false)[] = [
    {
      type: "figure",
      chart: fanChart("projections", beside(horizon)),
      caption: `Medians and 80% envelopes of ${whole(draws)} projections from each fit, at its own σ̃.`,
      alt,
    },
    longest > horizon && {
      type: "figure",
      chart: fanChart("projections-long", beside(longest)),
      caption: `The same for ${longest} years.`,
      alt,
    },
    variants.some(({ variant }) => variant !== "base") && {
      type: "figure",
      chart: fanChart("projection-variants", variants),
      caption: `Variants under ${rule}, with medians and 80% envelopes.${rhos.size > 0 ? ` The autocorrelation of the fitted mortality residuals is ${inWords([...rhos])}.` : ""}`,
      alt: "Projected adult females in the base case and in each variant, for each fit and each distribution of the sardine.",
    },
  ];
  return figures.filter((figure) => figure !== false);
}

function ratioTable(projections: readonly Projection[], shown: readonly Projection[]): Block {
  const withError = (value: number, error: number): string => `${fixed(value, 2)} (${fixed(error, 3)})`;
  const rows = shown.map((fished) => {
    const { fit, sigmaTilde, distribution, ratio, mcse, toNoFishing, declineProbability } = fished;
    const unfished = comparatorOf(fished, projections);
    return [
      fit,
      distribution,
      `${fixed(sigmaTilde, 3)}${fished.ownSigma ? "*" : ""}`,
      withError(ratio, mcse),
      withError(unfished.ratio, unfished.mcse),
      withError(toNoFishing.ratio, toNoFishing.mcse),
      `${percent(declineProbability)}, ${percent(unfished.declineProbability)}`,
    ];
  });
  return {
    type: "table",
    caption: `The median after ${projections[0]!.horizon} years over the median at the start, under ${shown[0]!.rule}, with Monte Carlo errors. σ̃ sets how much mortality varies between years; * marks the fit's own, or the median of a posterior. The last column is the chance of a decline.`,
    columns: ["Fit", "Sardine as in", "σ̃", "Fishing", "No fishing", "Ratio", "Decline: fishing, none"],
    rows,
    textColumns: 2,
    cautions: cautionsAmong(shown.map(standingOf)),
  };
}

/** A fishery that seems to help needs its explanation beside it. */
function reversals(shown: readonly Projection[]): string[] {
  const above = shown
    .filter(({ toNoFishing: { ratio, mcse } }) => ratio - 1 > 2 * mcse)
    .map(({ fit, distribution, sigmaTilde }) => `“${fit}” at σ̃ = ${fixed(sigmaTilde, 3)} (${distribution})`);
  if (above.length === 0) return [];
  return [
    `The ratio is above 1 for ${inWords(above)}. That is no evidence that fishing helps. Under equation 4.9 as printed, ` +
      "a large σ̃ makes crashes likeliest when sardine are plentiful.",
  ];
}

export function projectionSection({ projections, advice }: Assessment): Section {
  const section = { id: "projections", title: "Projections" };
  if (projections.length === 0) return { ...section, blocks: [] };
  const { horizon, rule: first } = projections[0]!;
  const rule = advice?.headlines[0]?.basis.rule ?? first;
  const shown = projections.filter((it) => it.rule === rule && it.variant === "base" && it.horizon === horizon);
  return {
    ...section,
    blocks: [...fanFigures(projections, rule), ratioTable(projections, shown), ...list(reversals(shown))],
  };
}
