import { NO_FISHING } from "../../../src/ecology/projections/harvest-rule.ts";
import { comparatorOf, type Projection } from "../../../src/ecology/projections/projection.ts";
import { type Block, figure, list, table } from "../../../src/report/blocks.ts";
import { amount, distinct, fan, seriesOf, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { leadingScenarios } from "../../advice/section/advised.ts";
import type { Assessment, Section } from "../../report/assessment.ts";
import {
  fixed,
  inWords,
  MOULTERS,
  percent,
  projectionCautions,
  quoted,
  ruleLabel,
  sardineAsIn,
  whole,
} from "../../report/wording.ts";

interface Fans {
  id: string;
  caption: string;
  alt: string;
  /** What tells the lines of a panel apart, and what names its row. */
  series?(projection: Projection): string;
  row?(projection: Projection): string;
}

function fanFigure(
  shown: readonly Projection[],
  { series = (it) => ruleLabel(it.rule), row = (it) => it.fit, ...rest }: Fans,
): Block[] {
  const rows = shown.flatMap((it) =>
    it.envelopes.map((envelope) => ({
      case: row(it),
      sardine: sardineAsIn(it.distribution),
      series: series(it),
      ...envelope,
    })),
  );
  const layers = fan(year, amount("median", MOULTERS), seriesOf(rows, "series"));
  return figure({
    ...rest,
    ...plot(rows, layers, { row: "case", column: "sardine", height: 140 }),
    cautions: projectionCautions(shown),
    from: ["projections"],
  });
}

function variantFigures(fished: readonly Projection[], rule: string): Block[] {
  const rhos = fished.flatMap(({ autocorrelation, fit }) =>
    autocorrelation === undefined ? [] : `${fixed(autocorrelation, 2)} for ${quoted(fit)}`,
  );
  const variants = [
    {
      variant: "ar1",
      label: "autocorrelated mortality",
      note: ` The autocorrelation of the fitted mortality residuals is ${inWords([...new Set(rhos)])}.`,
    },
    { variant: "immigration", label: "immigration replayed", note: "" },
  ];
  return variants
    .filter(({ variant }) => fished.some((it) => it.variant === variant))
    .flatMap(({ variant, label, note }) =>
      fanFigure(
        fished.filter((it) => ["base", variant].includes(it.variant)),
        {
          id: `projections-${variant}`,
          series: (it) => (it.variant === "base" ? "base case" : label),
          caption: `The base case under ${rule}, and the same with ${label}: medians and 80% envelopes.${note}`,
          alt: `Projected adult females in the base case and with ${label}, for each fit and each distribution of the sardine.`,
        },
      ),
    );
}

function fanFigures(projections: readonly Projection[], rule: string, mainFit: string): Block[] {
  const { horizon, draws } = projections[0]!;
  const longest = Math.max(...projections.map((it) => it.horizon));
  const base = (years: number): Projection[] =>
    projections.filter((it) => it.variant === "base" && it.horizon === years && [rule, NO_FISHING].includes(it.rule));
  const own = (years: number): Projection[] => base(years).filter(({ ownSigma }) => ownSigma);
  const bySigma = base(longest)
    .filter(({ fit }) => fit === mainFit)
    .toSorted((a, b) => a.sigmaTilde - b.sigmaTilde);
  const alt = "Projected adult females with and without fishing, for each distribution of the sardine";
  return [
    ...fanFigure(own(horizon), {
      id: "projections",
      caption: `Medians (thick) and 80% envelopes (thin) of ${whole(draws)} projections over ${horizon} years from each fit, at its own σ̃.`,
      alt: `${alt} and each fit.`,
    }),
    ...fanFigure(longest > horizon ? own(longest) : [], {
      id: "projections-long",
      caption: `Medians and 80% envelopes over ${longest} years from each fit, at its own σ̃.`,
      alt: `${alt} and each fit, over the longer horizon.`,
    }),
    ...fanFigure(distinct(bySigma, "sigmaTilde").length > 1 ? bySigma : [], {
      id: "projections-sigma",
      row: ({ sigmaTilde, ownSigma }) => `σ̃ = ${fixed(sigmaTilde, 3)}${ownSigma ? " (its own)" : ""}`,
      caption: `Medians and 80% envelopes from ${quoted(mainFit)}, for each value of σ̃, which sets how much mortality varies between years.`,
      alt: `${alt} and each variability of mortality.`,
    }),
    ...variantFigures(
      projections.filter((it) => it.ownSigma && it.rule === rule && it.horizon === longest),
      rule,
    ),
  ];
}

function ratioTable(projections: readonly Projection[], shown: readonly Projection[]): Block[] {
  const withError = ({ ratio, mcse }: { ratio: number; mcse: number }): string =>
    `${fixed(ratio, 2)} (${fixed(mcse, 3)})`;
  const rows = shown.map((fished) => {
    const unfished = comparatorOf(fished, projections);
    return [
      fished.fit,
      fished.distribution,
      `${fished.ownSigma ? "* " : ""}${fixed(fished.sigmaTilde, 3)}`,
      ...[fished, unfished, fished.toNoFishing].map(withError),
      `${percent(fished.declineProbability)}, ${percent(unfished.declineProbability)}`,
    ];
  });
  return table({
    caption: `The median after ${projections[0]!.horizon} years over the median at the start, under ${shown[0]!.rule}, with Monte Carlo errors. * marks the fit's own σ̃, or the median of a posterior's. The last column is the chance of a decline.`,
    columns: ["Fit", "Sardine as in", "σ̃", "Fishing", "No fishing", "Ratio", "Decline: fishing, none"],
    rows,
    textColumns: 2,
    cautions: projectionCautions(shown),
  });
}

/** A fishery that seems to help needs its explanation beside it. */
function reversals(shown: readonly Projection[]): string[] {
  const above = shown
    .filter(({ toNoFishing: { ratio, mcse } }) => ratio - 1 > 2 * mcse)
    .map(({ fit, distribution, sigmaTilde }) => `${quoted(fit)} at σ̃ = ${fixed(sigmaTilde, 3)} (${distribution})`);
  if (above.length === 0) return [];
  return [
    `The ratio is above 1 for ${inWords(above)}. That is no evidence that fishing helps. Under equation 4.9 as printed, ` +
      "a large σ̃ makes crashes likeliest when sardine are plentiful.",
  ];
}

export function projectionSection(assessment: Assessment): Section {
  const { projections } = assessment;
  const section = { id: "projections", title: "Projections" };
  if (projections.length === 0) return { ...section, blocks: [] };
  const { horizon, rule, fit } = leadingScenarios(assessment)[0] ?? projections[0]!;
  const shown = projections.filter((it) => it.rule === rule && it.variant === "base" && it.horizon === horizon);
  return {
    ...section,
    blocks: [...fanFigures(projections, rule, fit), ...ratioTable(projections, shown), ...list(reversals(shown))],
  };
}
