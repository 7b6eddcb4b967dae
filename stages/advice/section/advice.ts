import { z } from "zod";
import { chanceInWords } from "../../../src/ecology/chance.ts";
import { optional } from "../../../src/engine/stage.ts";
import { groupBy } from "../../../src/numerics/group-by.ts";
import { type Block, headed, list, type Source, table } from "../../../src/report/blocks.ts";
import * as kinds from "../../kinds.ts";
import { projectionCautions } from "../../projections/section/shown.ts";
import { defineSection } from "../../report/define-section.ts";
import { type Titles, titleOf, titleSettings } from "../../report/labelled.ts";
import { fixed, inWords, quoted, sardineAsIn, withInterval } from "../../report/wording.ts";
import { type Advice, leadingScenarios } from "./advised.ts";
import { caveatsOf, mainCaveats } from "./caveats.ts";
import { colonyFigure } from "./headline-figure.ts";

const statistics: Record<string, string> = {
  fishing_ratio: "Fishing ratio",
  change_fished: "Penguins at the end over the start, with fishing",
  change_unfished: "The same without fishing",
  decline_probability: "Chance of a decline, with fishing",
};

function cellOf(headline?: Advice["headlines"][number]): string {
  if (!headline || !Number.isFinite(headline.estimate)) return "–";
  const { statistic, estimate, lower, upper, meaningless } = headline;
  if (meaningless) return "means nothing";
  return statistic === "decline_probability" ? chanceInWords(estimate) : withInterval(estimate, lower, upper, 2);
}

/** Every headline number, with the fits side by side. */
export function headlineTable({ headlines }: Advice, titles: Titles, from: Source[]): Block[] {
  const fits = [...new Set(headlines.map(({ basis }) => basis.fit))];
  const rows = groupBy(headlines, ({ basis }) => basis.distribution).flatMap((same) =>
    groupBy(same, ({ statistic }) => statistic).map((across, i) => [
      i === 0 ? sardineAsIn(across[0]!.basis.distribution) : "",
      statistics[across[0]!.statistic] ?? titleOf(across[0]!.label),
      ...fits.map((fit) => cellOf(across.find(({ basis }) => basis.fit === fit))),
    ]),
  );
  const ratios = headlines.filter(({ statistic, mcse }) => statistic === "fishing_ratio" && Number.isFinite(mcse));
  const error =
    ratios.length > 0
      ? ` Another seed would move a fishing ratio by about ${fixed(Math.max(...ratios.map(({ mcse }) => mcse)), 3)} or less (its Monte Carlo error).`
      : "";
  const { horizon, rule } = headlines[0]!.basis;
  return table({
    caption: `The colony over ${horizon} years under ${quoted(titleOf(rule, titles))}: medians, with ranges that hold 80% of the futures.${error}`,
    columns: ["Future", "Quantity", ...fits.map((fit) => titleOf(fit, titles))],
    rows,
    textColumns: 2,
    cautions: projectionCautions(
      headlines.map(({ basis }) => basis),
      titles,
    ),
    from,
  });
}

export const adviceSection = defineSection({
  name: "section-advice",
  about: "Writes the report's section with every headline number, its caveats, and what the data cannot tell.",
  inputs: { advice: kinds.advice, projections: optional(kinds.projections) },
  settings: titleSettings.extend({
    afterBrief: z
      .boolean()
      .default(false)
      .describe("Leaves out the caveats that adviceBrief has put on the first page."),
  }),
  ownMarks: true,
  write({ inputs: { projections = [], ...inputs }, settings: { titles, afterBrief } }) {
    const advice: Advice = inputs.advice;
    const declines = advice.headlines.filter(
      ({ basis, statistic }) => basis.fit === advice.own && statistic === "decline_probability",
    );
    const chances = declines.map(
      ({ estimate, basis }) => `${chanceInWords(estimate)} with sardine as in ${basis.distribution}`,
    );
    const [lead] = leadingScenarios(projections, advice);
    const longest = Math.max(0, ...projections.map(({ horizon }) => horizon));
    const further = projections.filter(
      (it) =>
        it.fit === lead?.fit &&
        it.rule === lead.rule &&
        it.variant === "base" &&
        it.ownSigma &&
        it.horizon > lead.horizon &&
        it.horizon === longest,
    );
    const said = afterBrief ? mainCaveats(advice) : [];
    return {
      title: "The advice in full",
      finding: declines[0] && {
        text: `With fishing, the chance that the colony is smaller after ${declines[0].basis.horizon} years is ${inWords(chances)}.`,
        cautions: projectionCautions(
          declines.map(({ basis }) => basis),
          titles,
        ),
        from: ["advice"],
      },
      blocks: [
        headlineTable(advice, titles, ["advice"]),
        advice.lead &&
          further.length > 0 &&
          colonyFigure({
            id: "advice-long",
            fished: further,
            among: projections,
            counts: advice.lead.counts,
            titles,
            from: ["projections"],
          }),
        headed(
          said.length > 0 ? "Caveats besides those on the first page" : "Caveats",
          list(caveatsOf(advice, titles, said)),
        ),
        headed(
          "What the data cannot tell",
          list(advice.lead?.limits.map(({ title, text }) => [{ strong: `${title.replace(/\.$/, "")}. ` }, text]) ?? []),
        ),
      ],
    };
  },
});
