import type { OilingResult } from "../../ecology/eggs/oiling.ts";
import type { Labelled } from "../assessment.ts";
import type { Block, Section } from "../blocks.ts";
import { yearAxis } from "../theme.ts";
import { fixed, simulatedCaution, whole } from "../wording.ts";

function courseFigure(results: readonly OilingResult[], cautions: string[]): Block {
  const rows = results.flatMap(({ sampler, scenarios }) =>
    scenarios.flatMap(({ name, annual }) =>
      annual.map(({ year, ratio }) => ({ sampler, scenario: name, year, ratio: ratio.value })),
    ),
  );
  const domain = results[0]!.scenarios.map(({ name }) => name);
  const scenario = {
    field: "scenario",
    title: null,
    scale: { domain },
    legend: { symbolType: "stroke", symbolSize: 500, columns: 3 },
  };
  const encoding = {
    x: { ...yearAxis, field: "year", title: "Year" },
    y: { field: "ratio", type: "quantitative", title: "Birds, as a share of those without oil", axis: { format: "%" } },
    // Vega's five dashes against our six colours keep thirty scenarios apart.
    color: scenario,
    strokeDash: scenario,
  };
  const facet = { field: "sampler", sort: results.map(({ sampler }) => sampler) };
  return {
    type: "figure",
    chart: {
      id: "oiling",
      rows,
      spec: { facet, columns: 2, spec: { width: 340, height: 280, mark: "line", encoding } },
      cautions,
    },
    caption: `Mean birds aged two or more over the mean without oil, from ${whole(results[0]!.runs)} runs of the model of Shannon and Crawford (1999) for each sampler.`,
    alt: "The share of the colony that is left in each year, for each oiling scenario.",
  };
}

function outcomeTable(results: readonly OilingResult[], cautions: string[]): Block {
  const { scenarios, comparedWith, unoiled } = results[0]!;
  const rows = scenarios.map(({ name }, i) => {
    const each = results.map((result) => result.scenarios[i]!);
    const left = each.map(({ annual }) => annual.at(-1)!.ratio);
    return [
      name,
      ...left.map(({ value, mcse }) => `${fixed(100 * value, 1)} (${fixed(100 * mcse, 2)})`),
      ...(comparedWith ? each.map(({ crossing }) => fixed(crossing?.value ?? null, 0)) : []),
    ];
  });
  const crossing = comparedWith
    ? ` The crossing is the first year in which a scenario has no more birds than “${comparedWith}”.`
    : "";
  return {
    type: "table",
    caption: `Birds left in year ${unoiled.at(-1)!.year}, in percent of those without oil, with Monte Carlo errors.${crossing}`,
    columns: [
      "Scenario",
      ...["Left", ...(comparedWith ? ["Crossing"] : [])].flatMap((it) =>
        results.map(({ sampler }) => `${it}, ${sampler}`),
      ),
    ],
    rows,
    textColumns: 1,
    cautions,
  };
}

export function oilingSection({ oiling }: { oiling?: Labelled<OilingResult[]> }): Section {
  const blocks = oiling
    ? [courseFigure, outcomeTable].map((block) => block(oiling.value, simulatedCaution(oiling)))
    : [];
  return { id: "oiling", title: "Oiling and rescue", blocks };
}
