// The report's first page: the question, the answer, its figure and what it rests on.
import type { Projection } from "../../../src/ecology/projections/projection.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { keyed, optional } from "../../../src/engine/stage.ts";
import { answers, headed, list, notice, paragraph } from "../../../src/report/blocks.ts";
import * as kinds from "../../kinds.ts";
import { courseInWords, projectionCautions } from "../../projections/section/shown.ts";
import { defineSection } from "../../report/define-section.ts";
import { type Titles, titleOf, titleSettings } from "../../report/labelled.ts";
import { fixed, inWords, percent, quoted, sentences } from "../../report/wording.ts";
import { type Advice, leadingScenarios, ratiosOf } from "./advised.ts";
import { basisInWords } from "./basis.ts";
import { mainCaveats, projectionCaveats } from "./caveats.ts";
import { colonyFigure } from "./headline-figure.ts";

/** Why a scenario's ratio is not to be quoted, if it is not. */
function whyMeaningless({ fit, distribution, toNoFishing }: Projection, advice?: Advice): string | undefined {
  const headline =
    advice && ratiosOf(advice).find(({ basis }) => basis.fit === fit && basis.distribution === distribution);
  return (
    headline?.meaningless ||
    (Number.isFinite(toNoFishing.ratio) ? undefined : "the median colony dies out even without fishing")
  );
}

function effectInWords({ distribution, toNoFishing: { ratio } }: Projection, first: boolean): string {
  const change = percent(Math.abs(1 - ratio));
  const [effect, than] =
    change === "0%" ? ["about as many", "as"] : [`${change} ${ratio < 1 ? "fewer" : "more"}`, "than"];
  return first
    ? `${effect} adult penguins ${than} no fishing would if sardine are spread as in ${distribution}`
    : `${effect} if they are spread as in ${distribution}`;
}

function answerInWords(fished: readonly Projection[], advice: Advice | undefined, titles: Titles): string {
  const { rule, horizon, envelopes } = fished[0]!;
  const effects = fished.filter((it) => !whyMeaningless(it, advice)).map((it, i) => effectInWords(it, i === 0));
  return sentences([
    effects.length > 0 &&
      `Over the ${horizon} years to ${envelopes.at(-1)!.year}, fishing under ${quoted(titleOf(rule, titles))} leaves ${effects.join(", and ")}.`,
    ...fished.map((it) => {
      const why = whyMeaningless(it, advice)?.replace(/\.$/, "");
      return why && `With sardine as in ${it.distribution}, the effect of fishing cannot be stated as a ratio: ${why}.`;
    }),
  ]);
}

/** The ratios of the fits that stand beside the lead. One that is marked is left to the table, where its mark shows. */
function comparisons(advice: Advice, titles: Titles): string[] {
  const beside = ratiosOf(advice).filter(
    ({ basis, meaningless }) =>
      basis.fit !== advice.own && basis.converged && basis.origin !== "simulated" && !meaningless,
  );
  return [...new Set(beside.map(({ basis }) => basis.fit))].map((fit) => {
    const ratios = beside
      .filter(({ basis }) => basis.fit === fit)
      .map((it) => `${fixed(it.estimate, 2)} (${it.basis.distribution})`);
    return `For comparison, another fit, ${quoted(titleOf(fit, titles))}, gives ${inWords(ratios)}.`;
  });
}

export const adviceBrief = defineSection({
  name: "section-brief",
  about: "Writes the report's first page: the effect of fishing with its interval, its figure, and what it rests on.",
  inputs: {
    advice: optional(kinds.advice),
    projections: optional(kinds.projections),
    // Advice from the thesis's model does not carry its counts, so they are taken from its fit.
    fits: optional(keyed(kinds.populationFit)),
    posteriors: optional(keyed(kinds.posterior)),
  },
  settings: titleSettings,
  ownMarks: true,
  write({ inputs: { projections = [], fits, posteriors, ...inputs }, settings: { titles }, missing = [] }) {
    const advice: Advice | undefined = inputs.advice;
    // Without the advice that the config asked for, another fit must not take its place.
    const fished = missing.some(({ slot }) => slot === "advice") ? [] : leadingScenarios(projections, advice);
    const first = fished[0];
    const thesis = first && (fits?.[first.fit] ?? posteriors?.[first.fit])?.data;
    const colony = advice?.lead?.colony ?? thesis?.colony;
    const title = `What does the sardine fishery cost the penguins${colony ? ` of ${colony}` : ""}?`;
    if (!first)
      return {
        title,
        finding: "This report has no advice from a projection under a harvest rule, so it gives no answer.",
        blocks: [],
      };

    const cautions = projectionCautions(fished, titles);
    const fit = quoted(titleOf(first.fit, titles));
    if (!first.converged) {
      const text = `This report gives no answer, because the fit that it would rest on, ${fit}, did not converge.`;
      const later = "Its numbers appear later in the report, marked, to help find the cause. Do not rely on them.";
      return { title, finding: { text, cautions }, blocks: paragraph(later) };
    }

    const quotable = fished.filter((it) => !whyMeaningless(it, advice));
    const data =
      advice?.lead?.data ??
      (thesis
        ? [
            `the moult counts of ${listYears(thesis.years.map(({ year }) => year))}`,
            ...(thesis.tags ? ["the tag records"] : []),
          ]
        : []);
    const model = advice?.lead ? "a model of the colony" : `the fit ${fit} of the model of Robinson (2013)`;
    const caveats = advice ? mainCaveats(advice) : projectionCaveats(first);
    return {
      title,
      finding: { text: answerInWords(fished, advice, titles), cautions },
      blocks: [
        !advice &&
          first.origin === "simulated" &&
          notice("These numbers show the method, and are no advice about real penguins."),
        answers(
          quotable.map(({ distribution, toNoFishing: { ratio, lower, upper } }) => ({
            value: fixed(ratio, 2),
            interval: `${fixed(lower!, 2)} to ${fixed(upper!, 2)}`,
            label: `Fishing ratio, with sardine as in ${distribution}`,
          })),
          { cautions },
        ),
        quotable.length > 0 &&
          paragraph(
            sentences([
              "The fishing ratio is the number of penguins with fishing over the number without it. Below 1, fishing " +
                "costs the colony. Its range holds 80% of the projected futures.",
              first.sardineSource === "built-in" &&
                fished.length > 1 &&
                "The periods differ in how much of the sardine lay within the penguins' reach.",
              ...(advice ? comparisons(advice, titles) : []),
            ]),
          ),
        colonyFigure({
          id: "headline",
          fished,
          among: projections,
          counts: advice?.lead?.counts ?? thesis?.years ?? [],
          titles,
          from: ["advice", "projections"],
        }),
        paragraph(sentences(fished.map((it) => courseInWords(it, projections)))),
        headed("What this rests on", list([basisInWords(model, data), ...caveats])),
      ],
    };
  },
});
