import { NO_FISHING } from "../../ecology/projection/harvest-rule.ts";
import { comparatorOf, type Projection } from "../../ecology/projection/statistics.ts";
import type { Assessment } from "../assessment.ts";
import { type Block, list, type Section } from "../blocks.ts";
import { yearAxis } from "../theme.ts";
import { cautionsAmong, type FitStanding, fixed, percent, whole } from "../wording.ts";

export function standingOf({ fit, origin, converged }: Projection): FitStanding {
  return { name: fit, simulated: origin === "simulated", converged };
}

function fanFigure(projections: readonly Projection[], cautions: string[]): Block {
  const rows = projections
    .filter(({ ownSigma }) => ownSigma)
    .flatMap(({ fit, distribution, rule, envelopes }) =>
      envelopes.map((envelope) => ({
        fit,
        sardine: `sardine as in ${distribution}`,
        rule: rule === NO_FISHING ? "no fishing" : rule,
        ...envelope,
      })),
    );
  const x = { ...yearAxis, field: "year", title: "Year" };
  const y = { type: "quantitative", title: "Adult females moulting" };
  const rule = { field: "rule", title: null, legend: { symbolOpacity: 1, symbolType: "stroke", symbolSize: 400 } };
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
    spec: { width: 320, height: 190, layer: [band, ...["lower", "upper", "median"].map(edge)] },
  };
  return {
    type: "figure",
    chart: { id: "projections", rows, spec, cautions },
    caption: `Medians and 80% envelopes of ${whole(projections[0]!.draws)} projections from each fit, at its own σ̃.`,
    alt: "Projected adult females with and without fishing, for each fit and each distribution of the sardine.",
  };
}

function ratioTable(projections: readonly Projection[], cautions: string[]): Block {
  const withError = (value: number, error: number): string => `${fixed(value, 2)} (${fixed(error, 3)})`;
  const rows = projections
    .filter(({ rule }) => rule !== NO_FISHING)
    .map((fished) => {
      const { fit, sigmaTilde, distribution, rule, ratio, mcse, toNoFishing, declineProbability } = fished;
      const unfished = comparatorOf(fished, projections);
      return [
        fit,
        distribution,
        rule,
        fixed(sigmaTilde, 3),
        withError(ratio, mcse),
        withError(unfished.ratio, unfished.mcse),
        withError(toNoFishing.ratio, toNoFishing.mcse),
        `${percent(declineProbability)}, ${percent(unfished.declineProbability)}`,
      ];
    });
  return {
    type: "table",
    caption: `The median after ${projections[0]!.horizon} years over the median at the start, with Monte Carlo errors. σ̃ sets how much mortality varies between years. The last column is the chance of a decline.`,
    columns: ["Fit", "Sardine as in", "Rule", "σ̃", "Fishing", "No fishing", "Ratio", "Decline: fishing, none"],
    rows,
    textColumns: 3,
    cautions,
  };
}

/** A fishery that seems to help needs its explanation beside it. */
function reversals(projections: readonly Projection[]): string[] {
  return projections
    .filter(({ toNoFishing: { ratio, mcse } }) => ratio - 1 > 2 * mcse)
    .map(
      ({ fit, distribution, sigmaTilde, rule }) =>
        `The ratio is above 1 for “${fit}” under ${rule}, with sardine as in ${distribution} and σ̃ = ${fixed(sigmaTilde, 3)}. ` +
        "That is no evidence that fishing helps: with a large σ̃, equation 4.9 as printed makes crashes likeliest when sardine are plentiful.",
    );
}

export function projectionSection({ projections }: Assessment): Section {
  const section = { id: "projections", title: "Projections" };
  if (projections.length === 0) return { ...section, blocks: [] };
  const cautions = cautionsAmong(projections.map(standingOf));
  return {
    ...section,
    blocks: [fanFigure(projections, cautions), ratioTable(projections, cautions), ...list(reversals(projections))],
  };
}
