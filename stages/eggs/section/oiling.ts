import type { OilingResult, Scenario } from "../../../src/ecology/eggs/oiling.ts";
import { type Block, figure } from "../../../src/report/blocks.ts";
import { amount, line, seriesOf, yearOf } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import type { Labelled, Section } from "../../report/assessment.ts";
import { fixed, simulatedCaution, whole } from "../../report/wording.ts";

const isSearched = ({ events }: Scenario): boolean => events.some(({ searchLoss }) => searchLoss > 0);

function courseFigure(results: readonly OilingResult[], searched: boolean, cautions: string[]): Block[] {
  const { scenarios, comparedWith } = results[0]!;
  if (!scenarios.some((it) => isSearched(it) === searched)) return [];
  const rows = results.flatMap(({ sampler, scenarios }) =>
    scenarios
      .filter((it) => isSearched(it) === searched || it.name === comparedWith)
      .flatMap(({ name, annual }) =>
        annual.map(({ year, ratio }) => ({ sampler, scenario: name, year, ratio: ratio.value })),
      ),
  );
  const share = amount("ratio", "Birds, as a share of those without oil", { axis: { format: "%" } });
  const which = searched
    ? "in which searches for oiled birds disturb the colony"
    : "without searches that disturb the colony";
  return figure({
    id: searched ? "oiling-searches" : "oiling",
    ...plot(rows, [line(yearOf("year", "Year of the run"), share, seriesOf(rows, "scenario"))], {
      wrap: ["sampler", 2],
      height: 210,
    }),
    cautions,
    caption: `Scenarios ${which}${searched && comparedWith ? `, beside “${comparedWith}”` : ""}: mean birds aged two or more over the mean without oil, from ${whole(results[0]!.runs)} runs of the model of Shannon and Crawford (1999) for each sampler.`,
    alt: `The share of the colony that is left in each year, for each oiling scenario ${which}.`,
    from: ["oiling"],
  });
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
  const section = { id: "oiling", title: "Oiling and rescue (1999)", blocks: [] };
  if (!oiling) return section;
  const cautions = simulatedCaution(oiling);
  const figures = [false, true].flatMap((searched) => courseFigure(oiling.value, searched, cautions));
  return { ...section, blocks: [...figures, outcomeTable(oiling.value, cautions)] };
}
