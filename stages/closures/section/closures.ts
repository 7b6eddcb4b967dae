import type { ClosureEffect } from "../../../src/ecology/closures/effects.ts";
import type { ClosurePower } from "../../../src/ecology/closures/power.ts";
import { optional } from "../../../src/engine/stage.ts";
import { groupBy } from "../../../src/numerics/group-by.ts";
import { type Block, figure, list, paragraph } from "../../../src/report/blocks.ts";
import { amount, CUT_AT_FRAME, category, guide, intervals } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { inWords } from "../../../src/report/words.ts";
import { modelsOf, modelTitle } from "../../catches/section/model-title.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { NOT_CONVERGED, percent, rangeInWords, sentences, spaced, whole } from "../../report/wording.ts";

/** The regressions of one response differ only in species and radius, so the one with the middle sd stands for them. */
const typical = (power: readonly ClosurePower[]): ClosurePower[] =>
  groupBy(power, (it) => [it.analysis, it.response, it.region, it.model, it.effect]).map(
    (same) => same.toSorted((a, b) => a.sd[1] - b.sd[1])[Math.floor(same.length / 2)]!,
  );

function powerBlocks(power: readonly ClosurePower[]): Block[] {
  const rows = typical(power).map(({ analysis, response, region, model, effect, years: [lower, years, upper] }) => ({
    case: `${spaced(response)}, ${region}, ${analysis}`,
    model,
    model_title: modelTitle(model),
    effect: `An effect of ${effect}`,
    years,
    lower,
    upper,
  }));
  if (rows.length === 0) return [];
  const finite = rows.flatMap(({ years, lower, upper }) => [years, lower, upper]).filter(Number.isFinite);
  if (finite.length === 0) return [paragraph("No experiment within the years searched would detect the effects.")];
  const most = 10 ** Math.ceil(Math.log10(Math.max(...finite)));
  const x = amount("years", "Years of experiment (log scale)", {
    scale: { type: "log", domain: [2, most], nice: false },
    axis: { values: [3, 10, 30, 100, 1000, 10_000] },
  });
  const [limits, estimates] = intervals("x", { x, y: category(rows, "case") }, modelsOf(rows));
  limits!.transform!.push({ calculate: `min(datum.upper, ${most})`, as: "upper" });
  const undrawn = rows.some(({ years }) => !Number.isFinite(years));
  return [
    paragraph(
      "Two colonies take turns to be closed to fishing. How long that must go on depends on how much each response " +
        "varies about its regression. An effect of 0.1 is about 10% in the response or, for a proportion, in its odds.",
    ),
    ...figure({
      id: "closure-power",
      ...plot(rows, [limits!, estimates!], { column: "effect", height: { step: 7 } }),
      caption: `The years needed to detect an effect of closure. Lines follow the 95% limits of the residual standard deviation. ${CUT_AT_FRAME}${undrawn ? " A missing point needs more years than were searched." : ""}`,
      alt: "The years of alternating closures needed to detect each effect, for each response and model.",
      from: ["power"],
    }),
  ];
}

function effectBlocks(closures: readonly ClosureEffect[]): Block[] {
  if (closures.length === 0) return [paragraph("The study has no results of a closure experiment to analyse.")];
  const faults = closures.filter(({ fault }) => fault);
  const rows = closures.flatMap(({ response, colony, effect }) =>
    effect ? [{ response: spaced(response), colony, ...effect }] : [],
  );
  const x = amount("estimate", "Closed minus open, in the units of the response");
  const layers = [guide("x", x, 0), ...intervals("x", { x, y: category(rows, "colony") })];
  return [
    ...figure({
      id: "closure-effects",
      ...plot(rows, layers, { wrap: ["response", 2], height: { step: 26 }, free: ["x"] }),
      cautions: faults.some(({ effect }) => effect) ? [NOT_CONVERGED] : [],
      caption: "The effect of closure at each colony, from a mixed model with random years, with 95% limits.",
      alt: "The difference between closed and open years in each response at each colony.",
      from: ["closures"],
    }),
    ...list(faults.map((it) => `The effect on ${spaced(it.response)} at ${it.colony} is not known: ${it.fault}.`)),
  ];
}

function powerInWords(power: readonly ClosurePower[]): string {
  const largest = Math.max(...power.map(({ effect }) => effect));
  const years = typical(power).flatMap(({ effect, years }) => (effect === largest ? years[1] : []));
  if (!years.some(Number.isFinite)) return "";
  const more = years.every(Number.isFinite) ? "" : " or more";
  return `An experiment needs ${rangeInWords(years, whole)} years${more} to detect an effect of about ${percent(largest)}, depending on the response and the model.`;
}

function effectsInWords(closures: readonly ClosureEffect[]): string {
  const known = closures.flatMap(({ effect, fault, ...row }) => (effect && !fault ? { ...row, ...effect } : []));
  if (known.length === 0) return "";
  const clear = known.filter(({ lower, upper }) => lower > 0 || upper < 0);
  if (clear.length === 0) return "No effect of closure is clear: the 95% limits of every estimate include zero.";
  const said = clear.map(({ response, colony, pooled, estimate }) => {
    const where = pooled ? "with the colonies pooled" : `at ${colony}`;
    return `${spaced(response)} was ${estimate > 0 ? "higher" : "lower"} ${where}`;
  });
  const rest = known.length - clear.length;
  return sentences([
    `In closed years, ${inWords(said)}.`,
    rest > 0 && `The 95% limits of the other ${rest > 1 ? `${rest} estimates` : "estimate"} include zero.`,
  ]);
}

export const closureSection = defineSection({
  name: "section-closures",
  about: "Writes the report's section on the effects of island closures, and on the years needed to detect them.",
  inputs: { power: optional(kinds.closurePower), closures: optional(kinds.closureEffects) },
  write: ({ inputs: { power, closures } }) => ({
    title: "Closing the water round an island",
    finding: sentences([closures && effectsInWords(closures), power && powerInWords(power)]),
    blocks: [power && powerBlocks(power), closures && effectBlocks(closures)],
  }),
});
