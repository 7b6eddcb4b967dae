import type { ClosureEffect } from "../../ecology/closure/effects.ts";
import type { ClosurePower } from "../../ecology/closure/power.ts";
import { groupBy } from "../../ecology/group-by.ts";
import type { Assessment, Labelled } from "../assessment.ts";
import { type Block, list, paragraph, type Section } from "../blocks.ts";
import { cautionsOf, simulatedCaution, spaced } from "../wording.ts";

function powerFigure(power: Labelled<ClosurePower[]>): Block[] {
  // The regressions of one response differ only in species and radius, so the one with the middle sd stands for them.
  const rows = groupBy(power.value, (it) => [it.analysis, it.response, it.region, it.model, it.effect])
    .map((same) => same.toSorted((a, b) => a.sd[1] - b.sd[1])[Math.floor(same.length / 2)]!)
    .map(({ analysis, response, region, model, effect, years }) => ({
      case: `${spaced(response)}, ${region}, ${analysis}`,
      model,
      effect: `an effect of ${effect}`,
      years: years[1],
      lower: years[0],
      upper: years[2],
    }));
  const finite = rows.flatMap(({ years, lower, upper }) => [years, lower, upper]).filter(Number.isFinite);
  if (finite.length === 0) return [];
  const most = 10 ** Math.ceil(Math.log10(Math.max(...finite)));
  const x = {
    type: "quantitative",
    title: "Years of experiment",
    scale: { type: "log", domain: [2, most], nice: false },
    axis: { values: [3, 10, 30, 100, 1000, 10_000] },
  };
  const model = { field: "model", title: "Model" };
  const place = {
    y: { field: "case", title: null, sort: [...new Set(rows.map((row) => row.case))] },
    yOffset: { field: "model" },
    color: model,
  };
  const layer = [
    {
      transform: [{ calculate: `min(datum.upper, ${most})`, as: "reach" }],
      mark: "rule",
      encoding: { ...place, x: { ...x, field: "lower" }, x2: { field: "reach" } },
    },
    {
      mark: { type: "point", filled: true, opacity: 1, size: 40 },
      encoding: { ...place, x: { ...x, field: "years" }, shape: model },
    },
  ];
  const spec = { facet: { column: { field: "effect" } }, spec: { width: 230, height: { step: 8 }, layer } };
  return [
    paragraph(
      "Two colonies take turns to be closed to fishing. How long that must go on depends on how much each response " +
        "varies about its regression. An effect of 0.1 is about 10% in the response or, for a proportion, in its odds.",
    ),
    {
      type: "figure",
      chart: { id: "closure-power", rows, spec, cautions: simulatedCaution(power) },
      caption:
        "The years needed to detect an effect of closure, on a log scale. Lines follow the 95% limits of the residual standard deviation; those that reach the frame go beyond it.",
      alt: "The years of alternating closures needed to detect each effect, for each response and model.",
    },
  ];
}

function effectsFigure(closures: Labelled<ClosureEffect[]>): Block[] {
  const faults = closures.value.filter(({ fault }) => fault);
  const notes = list(
    faults.map((it) => `The effect on ${spaced(it.response)} at ${it.colony} is not known: ${it.fault}.`),
  );
  const rows = closures.value.flatMap(({ response, colony, effect }) =>
    effect ? [{ response: spaced(response), colony, ...effect }] : [],
  );
  if (closures.value.length === 0) return [paragraph("The study has no results of a closure experiment to analyse.")];
  if (rows.length === 0) return notes;
  const x = { type: "quantitative", title: "Closed minus open, in the units of the response" };
  const y = { field: "colony", title: null };
  const layer = [
    { mark: { type: "rule", color: "#888888" }, encoding: { x: { datum: 0, ...x } } },
    { mark: "rule", encoding: { y, x: { ...x, field: "lower" }, x2: { field: "upper" } } },
    { mark: { type: "point", filled: true, opacity: 1, size: 60 }, encoding: { y, x: { ...x, field: "estimate" } } },
  ];
  const spec = {
    facet: { field: "response" },
    columns: 2,
    spec: { width: 300, height: { step: 26 }, layer },
    resolve: { scale: { x: "independent" as const } },
  };
  const cautions = cautionsOf({ ...closures, converged: !faults.some(({ effect }) => effect) });
  return [
    {
      type: "figure",
      chart: { id: "closure-effects", rows, spec, cautions },
      caption: "The effect of closure at each colony, from a mixed model with random years, with 95% limits.",
      alt: "The difference between closed and open years in each response at each colony.",
    },
    ...notes,
  ];
}

export function closureSection({ power, closures }: Assessment): Section {
  const blocks = [...(power ? powerFigure(power) : []), ...(closures ? effectsFigure(closures) : [])];
  return { id: "closures", title: "Island closures", blocks };
}
