import type { OilingResult, Scenario } from "../../../src/ecology/eggs/oiling.ts";
import { type Block, figure } from "../../../src/report/blocks.ts";
import { amount, line, seriesOf, yearOf } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { titleOf } from "../../report/labelled.ts";
import { fixed, percent, rangeInWords, whole } from "../../report/wording.ts";

const isSearched = ({ events }: Scenario): boolean => events.some(({ searchLoss }) => searchLoss > 0);

function courseFigure(results: readonly OilingResult[], searched: boolean): Block[] {
  const { scenarios, comparedWith } = results[0]!;
  if (!scenarios.some((it) => isSearched(it) === searched)) return [];
  const rows = results.flatMap(({ sampler, scenarios }) =>
    scenarios
      .filter((it) => isSearched(it) === searched || it.name === comparedWith)
      .flatMap(({ name, annual }) =>
        annual.map(({ year, ratio }) => ({
          sampler,
          sampler_title: titleOf(sampler),
          scenario: name,
          year,
          ratio: ratio.value,
        })),
      ),
  );
  const share = amount("ratio", "Birds, as a share of those without oil", { axis: { format: "%" } });
  const which = searched
    ? "in which searches for oiled birds disturb the colony"
    : "without searches that disturb the colony";
  return figure({
    id: searched ? "oiling-searches" : "oiling",
    ...plot(rows, [line(yearOf("year", "Year of the run"), share, seriesOf(rows, "scenario"))], {
      wrap: ["sampler_title", 2],
      height: 210,
    }),
    caption: `Scenarios ${which}${searched && comparedWith ? `, beside “${comparedWith}”` : ""}: mean birds aged two or more over the mean without oil, from ${whole(results[0]!.runs)} runs of the model of Shannon and Crawford (1999) for each sampler.`,
    alt: `The share of the colony that is left in each year, for each oiling scenario ${which}.`,
    from: ["oiling"],
  });
}

function outcomeTable(results: readonly OilingResult[]): Block {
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
        results.map(({ sampler }) => `${it}: ${titleOf(sampler)}`),
      ),
    ],
    rows,
    textColumns: 1,
    cautions: [],
  };
}

export const oilingSection = defineSection({
  name: "section-oiling",
  about: "Writes the report's section on the oiling and rescue scenarios of Shannon and Crawford (1999).",
  inputs: { oiling: kinds.oiling },
  write({ inputs: { oiling } }) {
    const left = oiling.flatMap(({ scenarios }) => scenarios.map(({ annual }) => annual.at(-1)!.ratio.value));
    return {
      title: "Oiling and rescue (1999)",
      finding: `After ${oiling[0]!.unoiled.at(-1)!.year} years, the scenarios of oiling leave ${rangeInWords(left, percent)} of the birds that there would be without oil.`,
      blocks: [[false, true].map((searched) => courseFigure(oiling, searched)), outcomeTable(oiling)],
    };
  },
});
