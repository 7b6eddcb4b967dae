import { BASE_CASE, type Sensitivity } from "../../../src/ecology/advice/sensitivity.ts";
import { type Block, figure, list, paragraph, table } from "../../../src/report/blocks.ts";
import { amount, category, points, seriesOf, unanchored } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { GUIDE } from "../../../src/report/theme.ts";
import type { Assessment, Section } from "../../report/assessment.ts";
import { fixed, inWords, NOT_CONVERGED, quoted, sardineAsIn, simulatedCaution } from "../../report/wording.ts";

const measures = [
  ["fished", "With fishing, end over start"],
  ["toNoFishing", "Fishing to no-fishing ratio"],
] as const;

function caseFigure(cases: readonly Sensitivity[], cautions: string[]): Block[] {
  const rows = cases.flatMap(({ name, outcomes }) =>
    outcomes.flatMap((outcome) =>
      measures.map(([which, measure]) => ({
        case: name,
        sardine: outcome.distribution,
        measure,
        value: outcome[which].ratio,
      })),
    ),
  );
  const x = amount("value", "Ratio", unanchored);
  const baseCase = {
    transform: [{ filter: { field: "case", equal: BASE_CASE } }],
    mark: { type: "rule", color: GUIDE },
    encoding: { x },
  };
  const layers = [
    baseCase,
    points(x, category(rows, "case"), seriesOf(rows, "sardine", "Sardine as in"), { size: 55 }),
  ];
  return figure({
    id: "sensitivities",
    ...plot(rows, layers, { column: "measure", height: { step: 16 }, free: ["x"] }),
    cautions,
    caption: "Median adults at the end over the start, and relative to no fishing. The lines mark the base case.",
    alt: "The projected change in penguins and the fishing to no-fishing ratio under each alternative assumption.",
    from: ["sensitivities"],
  });
}

function caseTable(cases: readonly Sensitivity[], base: Sensitivity, cautions: string[]): Block[] {
  return table({
    caption:
      "The change with fishing, then the fishing to no-fishing ratio. A positive gain in log-likelihood is a better fit; " +
      "it is left out where another ĉ rescales the likelihood.",
    columns: ["Case", ...base.outcomes.map(({ distribution }) => sardineAsIn(distribution)), "Gain"],
    rows: cases.map(({ name, outcomes, improvement, comparable }) => [
      name,
      ...base.outcomes.map((_, i) =>
        measures.map(([which]) => fixed(outcomes[i]?.[which].ratio ?? null, 2)).join(", "),
      ),
      fixed(comparable ? improvement : null, 2),
    ]),
    textColumns: 1,
    cautions,
  });
}

export function sensitivitySection({ sensitivities }: Assessment): Section {
  const section = { id: "sensitivities", title: "Sensitivities" };
  const base = sensitivities?.value.find(({ name }) => name === BASE_CASE);
  if (!sensitivities || !base) return { ...section, blocks: [] };
  const cases = sensitivities.value;
  const faulty = cases.filter(({ fault }) => fault);
  const drawnFaulty = faulty.filter(({ outcomes }) => outcomes.length > 0).map(({ name }) => name);
  const cautions = [
    ...simulatedCaution(sensitivities),
    ...(drawnFaulty.length > 0 ? [`${NOT_CONVERGED}: ${inWords(drawnFaulty)}`] : []),
  ];
  const undefinedRatios = cases.filter(({ outcomes }) => outcomes.some((it) => Number.isNaN(it.toNoFishing.ratio)));
  const blocks = [
    paragraph(
      `The mode is fitted again under each assumption, and projected for ${base.horizon} years under ${base.outcomes[0]!.rule}.`,
    ),
    ...caseFigure(cases, cautions),
    ...caseTable(cases, base, cautions),
    ...list([
      ...faulty.map(({ name, fault }) => `Do not rely on ${quoted(name)}: ${fault}.`),
      ...undefinedRatios.map(
        ({ name }) => `${quoted(name)} lacks a ratio where the median colony dies out without fishing.`,
      ),
    ]),
  ];
  return { ...section, blocks };
}
