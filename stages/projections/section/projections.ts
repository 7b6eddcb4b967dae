import { z } from "zod";
import { NO_FISHING } from "../../../src/ecology/projections/harvest-rule.ts";
import { comparatorOf, type Projection } from "../../../src/ecology/projections/projection.ts";
import { optional } from "../../../src/engine/stage.ts";
import { type Block, figure, headed, list, paragraph, table } from "../../../src/report/blocks.ts";
import { amount, distinct, fan, seriesOf, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { headlineTable } from "../../advice/section/advice.ts";
import { leadingScenarios } from "../../advice/section/advised.ts";
import { caveatsOf } from "../../advice/section/caveats.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { type Titles, titleOf, titleSettings } from "../../report/labelled.ts";
import {
  fixed,
  inWords,
  MOULTERS,
  percent,
  quoted,
  rangeInWords,
  sardineAsIn,
  sentenceCase,
  whole,
} from "../../report/wording.ts";
import { projectionCautions, ruleLabel } from "./shown.ts";

interface Fans {
  id: string;
  caption: string;
  alt: string;
  /** What names a scenario, if not its rule; and what names a row of panels, if fits are not compared. */
  series?(projection: Projection): string;
  row?(projection: Projection): string;
}

function fanFigure(shown: readonly Projection[], titles: Titles, { series, row, ...rest }: Fans): Block[] {
  const rows = shown.flatMap((it) =>
    it.envelopes.map((envelope) => ({
      case: row?.(it) ?? it.fit,
      case_title: row?.(it) ?? titleOf(it.fit, titles),
      sardine: sardineAsIn(it.distribution),
      series: series?.(it) ?? ruleLabel(it.rule),
      series_title: series?.(it) ?? titleOf(it.rule, titles),
      ...envelope,
    })),
  );
  // Fits that are to be compared share a panel, and then each scenario has a row.
  const [lines, panels] =
    !row && distinct(shown, "fit").length > 1
      ? (["case_title", "series_title"] as const)
      : (["series_title", "case_title"] as const);
  const layers = fan(year, amount("median", MOULTERS), seriesOf(rows, lines));
  return figure({
    ...rest,
    ...plot(rows, layers, { row: panels, column: "sardine", height: row ? 125 : 150 }),
    cautions: projectionCautions(shown, titles),
    from: ["projections"],
  });
}

function variantFigures(fished: readonly Projection[], rule: string, titles: Titles): Block[] {
  const rhos = fished.flatMap(({ autocorrelation, fit }) =>
    autocorrelation === undefined ? [] : `${fixed(autocorrelation, 2)} for ${quoted(titleOf(fit, titles))}`,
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
        titles,
        {
          id: `projections-${variant}`,
          series: (it) => (it.variant === "base" ? "Base case" : sentenceCase(label)),
          caption: `The base case under ${quoted(titleOf(rule, titles))}, and the same with ${label}: medians and 80% envelopes.${note}`,
          alt: `Projected adult females in the base case and with ${label}, for each fit and each distribution of the sardine.`,
        },
      ),
    );
}

function fanFigures(projections: readonly Projection[], rule: string, mainFit: string, titles: Titles): Block[] {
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
    ...fanFigure(own(horizon), titles, {
      id: "projections",
      caption: `Medians (thick) and 80% envelopes (thin) of ${whole(draws)} projections over ${horizon} years from each fit.`,
      alt: `${alt} and each fit.`,
    }),
    ...fanFigure(longest > horizon ? own(longest) : [], titles, {
      id: "projections-long",
      caption: `Medians and 80% envelopes over ${longest} years from each fit.`,
      alt: `${alt} and each fit, over the longer horizon.`,
    }),
    ...fanFigure(distinct(bySigma, "sigmaTilde").length > 1 ? bySigma : [], titles, {
      id: "projections-sigma",
      row: ({ sigmaTilde, ownSigma }) => `σ̃ = ${fixed(sigmaTilde, 3)}${ownSigma ? " (its own)" : ""}`,
      caption: `Medians and 80% envelopes from ${quoted(titleOf(mainFit, titles))}, for each value of σ̃.`,
      alt: `${alt} and each variability of mortality.`,
    }),
    ...variantFigures(
      projections.filter((it) => it.ownSigma && it.rule === rule && it.horizon === longest),
      rule,
      titles,
    ),
  ];
}

function ratioTable(projections: readonly Projection[], shown: readonly Projection[], titles: Titles): Block[] {
  const withError = ({ ratio, mcse }: { ratio: number; mcse: number }): string =>
    `${fixed(ratio, 2)} (${fixed(mcse, 3)})`;
  const rows = shown.map((fished) => {
    const unfished = comparatorOf(fished, projections);
    return [
      titleOf(fished.fit, titles),
      fished.distribution,
      `${fished.ownSigma ? "* " : ""}${fixed(fished.sigmaTilde, 3)}`,
      ...[fished, unfished, fished.toNoFishing].map(withError),
      ...[fished, unfished].map(({ declineProbability }) => percent(declineProbability)),
    ];
  });
  return table({
    caption: `The median after ${projections[0]!.horizon} years over the median at the start, under ${quoted(titleOf(shown[0]!.rule, titles))}, with Monte Carlo errors. * marks the fit's own σ̃, or the median of a posterior's. The last two columns are the chance of a decline.`,
    columns: [
      "Fit",
      "Sardine as in",
      "σ̃",
      "Fishing",
      "No fishing",
      "Fishing ratio",
      "Decline, fishing",
      "Decline, no fishing",
    ],
    rows,
    textColumns: 2,
    from: ["projections"],
    cautions: projectionCautions(shown, titles),
  });
}

/** A fishery that seems to help needs its explanation beside it. */
function reversals(shown: readonly Projection[], titles: Titles): string[] {
  const above = shown
    .filter(({ toNoFishing: { ratio, mcse } }) => ratio - 1 > 2 * mcse)
    .map(
      ({ fit, distribution, sigmaTilde }) =>
        `${quoted(titleOf(fit, titles))} at σ̃ = ${fixed(sigmaTilde, 3)} (${distribution})`,
    );
  if (above.length === 0) return [];
  return [
    `The ratio is above 1 for ${inWords(above)}. That is no evidence that fishing helps. ` +
      "It follows from the thesis's equation for the variance of mortality, when σ̃ is large.",
  ];
}

export const thesisProjectionSection = defineSection({
  name: "section-thesis-projections",
  about: "Writes the report's section on the projections of the model of Robinson (2013), and their variants.",
  inputs: { projections: kinds.projections, advice: optional(kinds.advice) },
  settings: titleSettings.extend({
    headlines: z
      .boolean()
      .default(false)
      .describe("Adds the advice's own table and caveats, if no other section has them."),
  }),
  ownMarks: true,
  write({ inputs: { projections, advice }, settings: { titles, headlines } }) {
    const title = "The model's projections";
    if (projections.length === 0) return { title, blocks: [] };
    // The values of σ̃ are compared on a fit that rests on real data, if there is one.
    const { horizon, fit } = leadingScenarios(projections)[0] ?? projections[0]!;
    const { rule } = leadingScenarios(projections, advice)[0] ?? projections[0]!;
    const shown = projections.filter((it) => it.rule === rule && it.variant === "base" && it.horizon === horizon);
    const own = shown.filter(({ ownSigma }) => ownSigma);
    const ranges = distinct(own, "distribution").map((distribution) => {
      const ratios = own.flatMap((it) => (it.distribution === distribution ? it.toNoFishing.ratio : []));
      return `${rangeInWords(ratios)} with sardine as in ${distribution}`;
    });
    const fits = distinct(own, "fit").length > 1 ? "Over the fits of this model" : "In this model";
    return {
      title,
      finding: {
        text: `${fits}, the fishing ratio after ${horizon} years is ${inWords(ranges)}.`,
        cautions: projectionCautions(own, titles),
      },
      blocks: [
        paragraph(
          "Each fit is carried forward with and without fishing, with no oil and no immigration. The answers depend on " +
            "σ̃, which sets how much mortality varies between years. An envelope holds 80% of the projections.",
        ),
        headlines && advice && headlineTable(advice, titles, ["advice"]),
        fanFigures(projections, rule, fit, titles),
        ratioTable(projections, shown, titles),
        reversals(shown, titles).map(paragraph),
        headlines && advice && headed("Caveats", list(caveatsOf(advice, titles))),
      ],
    };
  },
});
