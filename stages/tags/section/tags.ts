import type { EncounterHistories, Removal } from "../../../src/ecology/tags/histories.ts";
import { bestFit, logitInterval, POOLED, type SurvivalAnalysis } from "../../../src/ecology/tags/survival.ts";
import { survivalForms } from "../../../src/ecology/tags/survival-models.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { optional } from "../../../src/engine/stage.ts";
import { type Block, figure, headed, list, paragraph, table } from "../../../src/report/blocks.ts";
import { amount, asShare, bars, category, intervals, yearOf } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { type Labelled, labelled } from "../../report/labelled.ts";
import {
  cautionsOf,
  fixed,
  quoted,
  rangeInWords,
  sentenceCase,
  sentences,
  simulatedCaution,
  spaced,
  whole,
} from "../../report/wording.ts";

type Histories = Labelled<EncounterHistories & { removals: Removal[] }>;

const ruleTitles: Record<string, string> = {
  no_banding_record: "Never recorded as banded",
  outside_life: "Before banding or after death",
  age_at_banding: "Banded at another age",
  recoveries: "Found dead",
  visitors: "Mostly seen elsewhere",
  months: "Outside the chosen months",
  first_year: "Before the first year",
};

const ruleTitle = (rule: string): string => ruleTitles[rule] ?? spaced(rule);

function filterBlocks(histories: Histories): Block[] {
  const { removals, occasions } = histories.value;
  const cautions = simulatedCaution(histories);
  const rows = removals.flatMap(({ rule, birdsRemoved, recordsRemoved }) => [
    { rule: spaced(rule), rule_title: ruleTitle(rule), unit: "Birds", removed: birdsRemoved },
    { rule: spaced(rule), rule_title: ruleTitle(rule), unit: "Records", removed: recordsRemoved },
  ]);
  const layer = bars(amount("removed", "Number removed", { axis: { tickCount: 4 } }), category(rows, "rule_title"));
  return [
    ...figure({
      id: "tag-filter",
      ...plot(rows, [layer], { column: "unit", height: { step: 18 }, free: ["x"] }),
      cautions,
      caption:
        "What each rule of the tag filter removed, in the order applied. A bird is removed with its last record.",
      alt: "Bars of the birds and of the records that each rule removed.",
      from: ["histories"],
    }),
    ...table({
      caption: `What each rule left, on the way to encounter histories for ${listYears(occasions)}.`,
      columns: ["Rule", "Birds removed", "Records removed", "Birds left", "Records left"],
      rows: removals.map((it) => [
        ruleTitle(it.rule),
        ...[it.birdsRemoved, it.recordsRemoved, it.birdsLeft, it.recordsLeft].map(whole),
      ]),
      textColumns: 1,
      cautions,
      from: ["histories"],
    }),
  ];
}

const rateTitles: Record<string, string> = {
  phi: "Survival",
  phi_first: "Survival in the first interval",
  p: "Re-sighting",
  transients: "Transients among new birds",
};

const variesAs = { constant: "constant", time: "by occasion" };
const firstIntervals = { same: "", own: ", with its own rate after marking", transients: ", with transients" };

/** How a model's survival and its re-sighting vary, in place of its name in MARK's notation. */
function modelInWords(model: string): [survival: string, resighting: string] {
  const { survival, resighting, first } = survivalForms.find(({ name }) => name === model)!;
  return [variesAs[survival] + firstIntervals[first], variesAs[resighting]];
}

const testTitles = {
  "3.SR": "Are new birds seen again as often as old ones? (3.SR)",
  "3.Sm": "Are they seen again as soon? (3.Sm)",
  "2.CT": "Are birds that were seen as likely to be seen next time as those missed? (2.CT)",
  "2.CL": "Are they seen as soon after that? (2.CL)",
  overall: "All four together",
};

const ofGroup = ({ group }: SurvivalAnalysis): string => (group === POOLED ? "" : ` of group ${quoted(group)}`);

function rateFigure(analysis: SurvivalAnalysis, id: string, simulated: boolean): Block[] {
  const { occasions, cHat } = analysis;
  const best = bestFit(analysis);
  if (!best) return list([`No survival model${ofGroup(analysis)} can be ranked, so no estimates are drawn.`]);
  const rows = best.estimates.flatMap(({ parameter, occasion, estimate, se }) => {
    if (estimate === null || !(parameter in rateTitles)) return [];
    const [lower, upper] = se === null ? [null, null] : logitInterval(estimate, se * Math.sqrt(cHat));
    const constant = parameter === "p" ? occasions.slice(1) : occasions.slice(0, -1);
    const rate = rateTitles[parameter]! + (occasion === null ? " (constant)" : "");
    return (occasion === null ? constant : [occasions[occasion]!]).map((at) => ({
      rate,
      occasion: at,
      estimate,
      lower,
      upper,
    }));
  });
  const [survival, resighting] = modelInWords(best.model);
  const axes = { x: yearOf("occasion", "Occasion"), y: amount("estimate", "Probability", asShare) };
  return figure({
    id,
    ...plot(rows, intervals("y", axes), { column: "rate", height: 170 }),
    cautions: simulatedCaution({ simulated }),
    caption: `Estimates${ofGroup(analysis)} from the model that the data support best (survival ${survival}; re-sighting ${resighting}). The 95% limits are widened for overdispersion. An estimate on a bound has no limits, and rates that the data cannot tell apart are left out.`,
    alt: "Apparent survival and the chance of re-sighting at each occasion, from the tags alone.",
    from: ["tagSurvival"],
  });
}

function survivalBlocks({ value: analyses, simulated }: Labelled<SurvivalAnalysis[]>): Block[] {
  return analyses.flatMap((analysis, i) => {
    const { animals, occasions, cHat, fits, tests } = analysis;
    const least = bestFit(analysis)?.qaicc ?? Number.NaN;
    return [
      paragraph(
        `Cormack-Jolly-Seber models of ${whole(animals)} birds${ofGroup(analysis)} over ${occasions.length} occasions, ` +
          "without the counts. Survival is apparent: a bird that leaves for good counts as dead.",
      ),
      ...rateFigure(analysis, i === 0 ? "tag-survival" : `tag-survival-${i + 1}`, simulated),
      ...table({
        caption: `Each row is a model. Transients are birds that pass through and never return. The best supported model has a ΔQAICc of 0, which allows for an overdispersion, ĉ, of ${fixed(cHat, 2)}.`,
        columns: ["Survival", "Re-sighting", "Parameters", "−2 ln L", "AICc", "ΔQAICc"],
        rows: fits.map(({ model, parameters, minus2LogLik, aicc, qaicc, verdict }) => [
          ...modelInWords(model).map(sentenceCase),
          whole(parameters),
          fixed(minus2LogLik, 1),
          fixed(aicc, 1),
          verdict.converged ? fixed(qaicc && qaicc - least, 1) : "did not converge",
        ]),
        textColumns: 2,
        cautions: cautionsOf({ simulated, converged: fits.every(({ verdict }) => verdict.converged) }),
      }),
      ...table({
        caption:
          "Tests of the model in which survival and re-sighting both vary by occasion. A small p answers the " +
          "question with no, and means that this model fits poorly.",
        columns: ["Test", "χ²", "Degrees of freedom", "p"],
        rows: tests.map(({ test, chiSquare, df, p }) => [
          testTitles[test],
          fixed(chiSquare, 1),
          whole(df),
          p !== null && p < 0.001 ? "< 0.001" : fixed(p, 3),
        ]),
        textColumns: 1,
        cautions: simulatedCaution({ simulated }),
      }),
    ];
  });
}

function survivalFinding(analysis: SurvivalAnalysis): string {
  const rates = bestFit(analysis)?.estimates.flatMap(({ parameter, estimate }) =>
    parameter === "phi" ? (estimate ?? []) : [],
  );
  if (!rates?.length) return "";
  return `From the tags alone, apparent survival${ofGroup(analysis)} between occasions is ${rangeInWords(rates)}.`;
}

export const tagSection = defineSection({
  name: "section-tags",
  about: "Writes the report's section on which tag records are used, and on survival from the tags alone.",
  inputs: { histories: optional(kinds.tagHistories), tagSurvival: optional(kinds.tagSurvival) },
  ownMarks: true,
  write(context) {
    const [histories, survival] = [labelled(context, "histories"), labelled(context, "tagSurvival")];
    const kept = histories?.value.occasions.length ? histories.value.removals.at(-1) : undefined;
    const text = sentences([
      histories &&
        kept &&
        `The rules for tags keep the records of ${whole(kept.birdsLeft)} marked birds, over ${listYears(histories.value.occasions)}.`,
      ...(survival?.value.map(survivalFinding) ?? []),
    ]);
    return {
      title: "Tag records",
      finding: { text, cautions: simulatedCaution({ simulated: context.origin === "simulated" }) },
      blocks: [
        histories && kept && filterBlocks(histories),
        headed("Survival from the tags alone", survival && survivalBlocks(survival)),
      ],
    };
  },
});
