import type { MultistateHistories } from "../../../../src/ecology/tags/multistate/histories.ts";
import { extensionNames } from "../../../../src/ecology/tags/multistate/m-array.ts";
import type { MultistateFit } from "../../../../src/ecology/tags/multistate/posterior.ts";
import { listYears } from "../../../../src/ecology/years.ts";
import { optional } from "../../../../src/engine/stage.ts";
import type { DrawSummary } from "../../../../src/numerics/sample/convergence.ts";
import { type Block, equation, headed, notice, paragraph, table } from "../../../../src/report/blocks.ts";
import { counted, fixed, inWords, whole, withInterval } from "../../../../src/report/words.ts";
import { defineSection } from "../../../report/define-section.ts";
import { withSymbols } from "../../../report/wording.ts";
import * as kinds from "../kinds.ts";
import { ageWords } from "../survival-tables.ts";
import { detectionFigure, survivalFigure } from "./figures.ts";

const shown = (it?: DrawSummary): string | null => (it ? withInterval(it.mean, it.q5, it.q95, 2) : null);

const averageOf = ({ averages }: MultistateFit, parameter: string, colony: string | null) =>
  averages.find((it) => it.parameter === parameter && it.colony === colony);

const RULES: Record<string, string> = {
  other_colonies: "Records at other colonies",
  ignored_events: "Events that are not used",
  after_last_year: "Records after the last year",
  marked_as_adult_in_rehabilitation: "Birds marked as adults in rehabilitation",
  no_usable_marking: "No marking with a known age",
  before_marking_year: "Records before the year of marking",
  marked_before_first_year: "Birds marked before the first year",
  months: "Sightings outside the season",
};

function finding(fit: MultistateFit): string {
  const parts = (["phi_ad", "phi_jv"] as const).flatMap((parameter) => {
    const average = averageOf(fit, parameter, null);
    return average ? [`${ageWords[parameter]} survival averaged ${shown(average)}`] : [];
  });
  const birds = `${counted(fit.birds, "marked bird")} at ${inWords(fit.colonies)}`;
  if (parts.length === 0) return `The histories of ${birds} say too little about survival in any year.`;
  return `Among ${birds}, yearly ${inWords(parts)}, with 90% intervals.`;
}

function averagesTable(fit: MultistateFit, from: string, model: string): Block[] {
  return table({
    caption: `Mean yearly survival${model}, with 90% intervals, over the years for which the data are informative.`,
    columns: ["Colony", "Adults", "Years", "First year", "Years"],
    rows: [...(fit.colonies.length > 1 ? fit.colonies : []), null].map((colony) => [
      colony ?? (fit.colonies.length > 1 ? "All" : fit.colonies[0]),
      ...["phi_ad", "phi_jv"].flatMap((parameter) => {
        const average = averageOf(fit, parameter, colony);
        return [shown(average), average && listYears(average.years).replaceAll("-", "–")];
      }),
    ]),
    from: [from],
  });
}

function movementTable({ rates, colonies }: MultistateFit): Block[] {
  const rows = Object.entries({ move_young: "Under two", move_adult: "Two or older" }).flatMap(([parameter, age]) =>
    colonies.flatMap((colony) => {
      const row = rates.filter((rate) => rate.parameter === parameter && rate.colony === colony);
      return row.length > 0 ? [[age, colony, ...row.map(({ mean, flag }) => (flag ? null : fixed(mean, 3)))]] : [];
    }),
  );
  const columns = ["Age", "From", ...colonies.map((colony) => `To ${colony}`)];
  const caption = "Where surviving birds are a year later, as shares (posterior means).";
  return table({ caption, columns, rows, textColumns: 2, from: ["survival"] });
}

function extendedBlocks(fit: MultistateFit): Block[] {
  const names = inWords(extensionNames(fit.extensions));
  const effects = Object.entries({ hand_reared_jv: "First year", hand_reared_ad: "Adults" }).flatMap(([name, age]) =>
    fit.rates
      .filter(({ parameter }) => parameter === name)
      .map(({ median, q5, q95 }) => [age, withInterval(Math.exp(median), Math.exp(q5), Math.exp(q95), 2)]),
  );
  return headed(`With ${names || "other settings"}`, [
    averagesTable(fit, "extended", ` in the model with ${names || "other settings"}`),
    fit.extensions.handRearing && paragraph("These survivals are those of wild birds."),
    table({
      caption:
        "The odds that a hand-reared bird survives a year, over those of a wild bird, with 90% intervals. " +
        "Birds were not hand-reared at random, so this need not be an effect of the rearing itself.",
      columns: ["Age", "Odds ratio"],
      rows: effects,
      from: ["extended"],
    }),
  ]);
}

function removalsTable({ removals }: MultistateHistories): Block[] {
  return table({
    caption: "What each rule removed from the records, in the order in which the rules apply.",
    columns: ["Removed", "Birds", "Records", "Birds left"],
    rows: removals
      .filter(({ recordsRemoved }) => recordsRemoved > 0)
      .map((it) => [RULES[it.rule], ...[it.birdsRemoved, it.recordsRemoved, it.birdsLeft].map(whole)]),
    from: ["histories"],
  });
}

export const multistateSection = defineSection({
  name: "section-multistate",
  about: "Writes the report's section on survival by age and colony.",
  inputs: {
    survival: kinds.multistateSurvival,
    extended: optional(kinds.multistateSurvival),
    histories: optional(kinds.multistateHistories),
  },
  write: ({ inputs: { survival, extended, histories } }) => ({
    title: "Survival by age and colony",
    finding: { text: finding(survival), from: ["survival"] },
    blocks: [
      [survival, extended].map(
        (fit) => fit && !fit.converged && notice(`A posterior did not converge: ${fit.faults.join("; ")}.`),
      ),
      paragraph(
        "Each year a bird survives or dies, may move to another colony, and may be recorded there. Survival and " +
          `detection are free to differ by colony and year. A bird that leaves ${inWords(survival.colonies)} for ` +
          "good counts as dead, so true survival is at least as high, above all for young birds. In the last " +
          "year, survival cannot be told from detection." +
          (survival.extensions.handRearing ? " The survivals are those of wild birds." : ""),
      ),
      paragraph(
        withSymbols(
          String.raw`With survival $\phi$, movement $\psi$ and detection $p$, each for the bird's age, the chance that a bird ` +
            "at colony $c$ in year $y$ is recorded at colony $k$ a year later is",
        ),
      ),
      equation(String.raw`\phi_{c,y} \; \psi_{c,k} \; p_{k,y+1}`),
      survivalFigure(survival),
      averagesTable(survival, "survival", ""),
      detectionFigure(survival),
      movementTable(survival),
      extended && extendedBlocks(extended),
      histories && headed("The birds that were used", removalsTable(histories)),
    ],
  }),
});
