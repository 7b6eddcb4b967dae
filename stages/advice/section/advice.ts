import { NO_FISHING } from "../../../src/ecology/projections/harvest-rule.ts";
import { comparatorOf, type Projection } from "../../../src/ecology/projections/projection.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { estimatedParameters } from "../../../src/numerics/model/fit.ts";
import { answers, type Block, figure, headed, list, paragraph } from "../../../src/report/blocks.ts";
import { amount, fan, points, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import type { Assessment, Section } from "../../report/assessment.ts";
import {
  cautionsOf,
  fixed,
  MOULTERS,
  percent,
  projectionCautions,
  quoted,
  ruleLabel,
  sardineAsIn,
} from "../../report/wording.ts";
import { advisedScenarios, leadingScenarios } from "./advised.ts";
import { caveatsOf, simulationNote } from "./caveats.ts";
import { omissions } from "./gaps.ts";

function effectInWords(ratio: number): string {
  const change = percent(Math.abs(1 - ratio));
  if (change === "0%") return "about as many penguins as";
  return `${change} ${ratio < 1 ? "fewer" : "more"} penguins than`;
}

function courseInWords({ ratio, envelopes }: Projection): string {
  const change = percent(Math.abs(ratio - 1));
  if (envelopes.at(-1)!.median < 1) return "dies out";
  return change === "0%" ? "holds steady" : `${ratio < 1 ? "shrinks" : "grows"} by ${change}`;
}

function chanceInWords(chance: number): string {
  return chance > 0.99 ? "over 99%" : chance < 0.01 ? "under 1%" : percent(chance);
}

function outcomeInWords(fished: Projection, { projections }: Assessment): string {
  const { distribution, toNoFishing, declineProbability } = fished;
  const effect = Number.isFinite(toNoFishing.ratio)
    ? `fishing leaves ${effectInWords(toNoFishing.ratio)} no fishing would`
    : "the effect of fishing cannot be stated as a ratio";
  return (
    `If sardine are distributed as in ${distribution}, ${effect}. The median colony ${courseInWords(fished)} with ` +
    `fishing, and ${courseInWords(comparatorOf(fished, projections))} without. With fishing, the chance of a decline ` +
    `is ${chanceInWords(declineProbability)}.`
  );
}

/** What the first fit says, with any reason not to believe it. */
function plainWords(scenarios: readonly Projection[], assessment: Assessment): Block[] {
  const { fit, rule, horizon, envelopes, origin, converged } = scenarios[0]!;
  const { fits, posteriors, advice } = assessment;
  const colony = [...fits, ...posteriors].find(({ name }) => name === fit)?.value.data.colony;
  const doubts = [
    origin === "simulated" &&
      "These numbers rest on simulated input. They show the method, and are no advice about real penguins.",
    !converged && "The fit did not converge. Do not rely on these numbers.",
  ].filter((doubt) => doubt !== false);
  return [
    paragraph(
      `${advice ? "The study's own fit" : "The first fit projected"}, ${quoted(fit)}, follows the adult penguins${colony ? ` of ${colony}` : ""} for ${horizon} years, ` +
        `to ${envelopes.at(-1)!.year}, with sardine fished under the rule ${rule} and with no fishing.`,
    ),
    ...list(scenarios.map((fished) => outcomeInWords(fished, assessment))),
    ...doubts.map((text): Block => ({ type: "notice", text })),
  ];
}

function basisOf({ fit, fromPosterior }: Projection, { fits }: Assessment): string {
  if (fromPosterior) return "Each trajectory starts from its own draw of the posterior.";
  const fitted = fits.find(({ name }) => name === fit)?.value;
  if (!fitted) return "";
  const years = listYears(fitted.annual.map(({ year }) => year));
  return estimatedParameters(fitted).length > 0
    ? `Fitted to the moult series of ${years}${fitted.data.tags ? " and the tag records" : ", without tag records"}.`
    : `Parameters held at given estimates, with annual effects fitted to the moult series of ${years}.`;
}

function card(scenarios: readonly Projection[], assessment: Assessment) {
  const { fit, rule, envelopes, origin, converged } = scenarios[0]!;
  const { advice } = assessment;
  const error = Math.max(...scenarios.map(({ toNoFishing }) => toNoFishing.mcse).filter(Number.isFinite));
  const role = !advice ? "The fit" : fit === advice.own ? "The study's own fit," : "For comparison,";
  return {
    title: `${role} ${quoted(fit)}, under ${rule}`,
    figures: scenarios.map(({ toNoFishing: { ratio, lower, upper }, distribution }) => ({
      value: fixed(ratio, 2),
      label: `${sardineAsIn(distribution)}. 80% of trajectories lie from ${fixed(lower!, 2)} to ${fixed(upper!, 2)}.`,
    })),
    note: `${basisOf(scenarios[0]!, assessment)} Projected from ${envelopes[0]!.year} to ${envelopes.at(-1)!.year}, with a Monte Carlo error of up to ${fixed(error, 3)}.`,
    cautions: cautionsOf({ simulated: origin === "simulated", converged }),
  };
}

function ratioBlocks(assessment: Assessment): Block[] {
  const advised = advisedScenarios(assessment);
  if (advised.length === 0)
    return [
      paragraph("This report has no projection under a harvest rule, so it gives no fishing to no-fishing ratio."),
    ];
  return [
    ...plainWords(advised[0]!, assessment),
    paragraph(
      `The fishing to no-fishing ratio is the median change in adult penguins over ${advised[0]![0]!.horizon} years ` +
        "with the sardine fishery, divided by the same without it. Below 1, fishing costs the colony.",
    ),
    ...advised
      .map((scenarios) => card(scenarios, assessment))
      .flatMap(({ title, figures, note, cautions }) => [
        paragraph(`${title}. ${note}`),
        ...answers(figures, { cautions }),
      ]),
  ];
}

function headlineFigure(assessment: Assessment): Block[] {
  const fished = leadingScenarios(assessment);
  if (fished.length === 0) return [];
  const { fit, rule, horizon } = fished[0]!;
  const counted =
    [...assessment.fits, ...assessment.posteriors].find(({ name }) => name === fit)?.value.data.years ?? [];
  const rows = fished.flatMap((scenario) => {
    const sardine = sardineAsIn(scenario.distribution);
    return [
      // The whole series could dwarf the projections.
      ...counted.slice(-Math.ceil(horizon / 2)).map(({ year, females }) => ({ sardine, year, counted: females })),
      ...[scenario, comparatorOf(scenario, assessment.projections)].flatMap((it) =>
        it.envelopes.map((envelope) => ({
          sardine,
          rule: it === scenario ? `fishing under ${rule}` : ruleLabel(it.rule),
          ...envelope,
        })),
      ),
    ];
  });
  const females = amount("median", MOULTERS, { scale: { nice: 5 } });
  const rules = {
    field: "rule",
    values: [`fishing under ${rule}`, ruleLabel(NO_FISHING)],
    title: `Fit ${quoted(fit)}, median and 80% envelope`,
  };
  return figure({
    id: "headline",
    ...plot(rows, [...fan(year, females, rules), points(year, { ...females, field: "counted" })], {
      wrap: ["sardine", 2],
      height: 200,
    }),
    cautions: projectionCautions(fished),
    caption: `The colony as lately counted (points), and as projected from the fit ${quoted(fit)} with and without fishing: medians (thick) and 80% envelopes (thin).`,
    alt: "Counted adult females by year, followed by their projections with and without fishing, for each distribution of the sardine.",
    from: ["projections"],
  });
}

export function adviceSection(assessment: Assessment): Section {
  const simulation = simulationNote(assessment);
  const blocks = [
    ...ratioBlocks(assessment),
    ...headed("Caveats", list(caveatsOf(assessment))),
    ...headed("What rests on simulated input", simulation.length > 0 ? [paragraph(simulation.join(" "))] : []),
    ...headed("The projected colony", headlineFigure(assessment)),
    ...headed("Not in this report", omissions(assessment)),
  ];
  return { id: "advice", title: "The effect of fishing", blocks };
}
