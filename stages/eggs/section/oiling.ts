import type { OilingResult, Scenario } from "../../../src/ecology/eggs/oiling.ts";
import { type Block, figure, paragraph } from "../../../src/report/blocks.ts";
import { amount, line, points, seriesOf, yearOf } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { shapes } from "../../../src/report/theme.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { type Titles, titleOf, titleSettings } from "../../report/labelled.ts";
import { fixed, percent, quoted, rangeInWords, whole } from "../../report/wording.ts";

/** The years between one sampler's marks on a line. */
const MARKED_EVERY = 10;

const isSearched = ({ events }: Scenario): boolean => events.some(({ searchLoss }) => searchLoss > 0);

/** A scenario has one colour, and its line for each sampler has that sampler's marks. */
function courseFigure(results: readonly OilingResult[], searched: boolean, titles: Titles): Block[] {
  const { scenarios, comparedWith } = results[0]!;
  if (!scenarios.some((it) => isSearched(it) === searched)) return [];
  const rows = results.flatMap(({ sampler, scenarios }) =>
    scenarios
      .filter((it) => isSearched(it) === searched || it.name === comparedWith)
      .flatMap(({ name, annual }) =>
        annual.map(({ year, ratio }) => ({
          sampler,
          sampler_title: titleOf(sampler, titles),
          scenario: name,
          scenario_title: titleOf(name, titles),
          year,
          ratio: ratio.value,
        })),
      ),
  );
  const x = yearOf("year", "Year of the run");
  const share = amount("ratio", "Birds, as a share of those without oil", { axis: { format: "%" } });
  const lines = line(x, share, seriesOf(rows, "scenario_title"), { strokeWidth: 1.4 });
  lines.encoding.detail = { field: "sampler" };
  const marks = points(x, share, undefined, { filled: false, strokeWidth: 1, size: 34 });
  marks.transform!.push({ filter: `datum.year > 0 && datum.year % ${MARKED_EVERY} === 0` });
  marks.encoding.shape = {
    field: "sampler_title",
    title: "Sampler",
    scale: { domain: seriesOf(rows, "sampler_title").values, range: shapes },
  };
  const { spec } = plot(rows, results.length > 1 ? [lines, marks] : [lines], { height: 220 });
  const which = searched
    ? "in which searches for oiled birds disturb the colony"
    : "without searches that disturb the colony";
  return figure({
    id: searched ? "oiling-searches" : "oiling",
    rows,
    spec: { ...spec, config: { legend: { layout: { bottom: { direction: "vertical" } } } } },
    caption: `Scenarios ${which}${searched && comparedWith ? `, beside ${quoted(titleOf(comparedWith, titles))}` : ""}. Each line is the mean of the birds aged two or more, over the mean without oil.`,
    alt: `The share of the colony that is left in each year, for each oiling scenario ${which}.`,
    from: ["oiling"],
  });
}

function outcomeTable(results: readonly OilingResult[], titles: Titles): Block {
  const { scenarios, comparedWith, unoiled } = results[0]!;
  const rows = scenarios.map(({ name }, i) => {
    const each = results.map((result) => result.scenarios[i]!);
    const left = each.map(({ annual }) => annual.at(-1)!.ratio);
    return [
      titleOf(name, titles),
      ...left.map(({ value, mcse }) => `${fixed(100 * value, 1)} (${fixed(100 * mcse, 2)})`),
      ...(comparedWith ? each.map(({ crossing }) => fixed(crossing?.value ?? null, 0)) : []),
    ];
  });
  const crossing = comparedWith
    ? ` The crossing is the first year in which a scenario has no more birds than ${quoted(titleOf(comparedWith, titles))}.`
    : "";
  return {
    type: "table",
    caption: `Birds left in year ${unoiled.at(-1)!.year}, in percent of those without oil, with Monte Carlo errors.${crossing}`,
    columns: [
      "Scenario",
      ...["Left", ...(comparedWith ? ["Crossing"] : [])].flatMap((it) =>
        results.map(({ sampler }) => `${it}: ${titleOf(sampler, titles)}`),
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
  settings: titleSettings,
  write({ inputs: { oiling }, settings: { titles } }) {
    const left = oiling.flatMap(({ scenarios }) => scenarios.map(({ annual }) => annual.at(-1)!.ratio.value));
    return {
      title: "Oiling and rescue (1999)",
      finding: `After ${oiling[0]!.unoiled.at(-1)!.year} years, the scenarios of oiling leave ${rangeInWords(left, percent)} of the birds that there would be without oil.`,
      blocks: [
        paragraph(
          `The model of Shannon and Crawford (1999) is run ${whole(oiling[0]!.runs)} times for each scenario, and for each ` +
            "sampler, or way of drawing its parameters. Oil kills the birds that are not returned, and each oiled " +
            "bird that is caught costs its own clutch and perhaps those nearby.",
        ),
        [false, true].map((searched) => courseFigure(oiling, searched, titles)),
        outcomeTable(oiling, titles),
      ],
    };
  },
});
