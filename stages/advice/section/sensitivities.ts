import { BASE_CASE, type Sensitivity } from "../../../src/ecology/advice/sensitivity.ts";
import { type Block, figure, list, paragraph, table } from "../../../src/report/blocks.ts";
import { amount, category, points, seriesOf, unanchored } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { GUIDE } from "../../../src/report/theme.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { type Titles, titleOf, titleSettings } from "../../report/labelled.ts";
import { fixed, inWords, NOT_CONVERGED, quoted, rangeInWords, simulatedCaution } from "../../report/wording.ts";

/** The thesis's symbols, with which the shipped study's cases are named. */
const symbols: Record<string, string> = {
  pJ: "Juveniles' visibility",
  "a*": "First breeding at age",
  σJ: "Error of the juvenile share",
  Hmax: "Most chicks per pair",
  q: "Share of moulters seen",
  ĉ: "Overdispersion of tags",
  Mmin: "Least mortality",
};

function caseTitle(name: string, titles: Titles): string {
  if (Object.hasOwn(titles, name)) return titles[name]!;
  const [symbol = "", value] = name.split(" ");
  if (value && Object.hasOwn(symbols, symbol)) return `${symbols[symbol]} ${name.slice(symbol.length + 1)}`;
  return name === BASE_CASE ? "Base case" : titleOf(name);
}

type Case = Sensitivity & { title: string };

/** Each with its name in the figure's data, and its title. */
const measures = [
  ["fished", "With fishing, end over start", "Change with fishing"],
  ["toNoFishing", "Fishing to no-fishing ratio", "Fishing ratio"],
] as const;

function caseFigure(cases: readonly Case[], cautions: string[]): Block[] {
  const rows = cases.flatMap(({ name, title, outcomes }) =>
    outcomes.flatMap((outcome) =>
      measures.map(([which, measure, measureTitle]) => ({
        case: name,
        case_title: title,
        sardine: outcome.distribution,
        measure,
        measure_title: measureTitle,
        value: outcome[which].ratio,
      })),
    ),
  );
  const x = amount("value", "Ratio", { ...unanchored, axis: { tickCount: 4 } });
  const baseCase = {
    transform: [{ filter: { field: "case", equal: BASE_CASE } }],
    mark: { type: "rule", color: GUIDE },
    encoding: { x },
  };
  const layers = [
    baseCase,
    points(x, category(rows, "case_title"), seriesOf(rows, "sardine", "Sardine as in"), { size: 55 }),
  ];
  return figure({
    id: "sensitivities",
    ...plot(rows, layers, { column: "measure_title", height: { step: 16 }, free: ["x"] }),
    cautions,
    caption:
      "The change is the median number of adults at the end over that at the start. The lines mark the base case.",
    alt: "The projected change in penguins and the fishing to no-fishing ratio under each alternative assumption.",
    from: ["sensitivities"],
  });
}

function caseTable(cases: readonly Case[], base: Sensitivity, cautions: string[]): Block[] {
  return table({
    caption:
      "The same results, for the sardine of each period. A positive gain in log-likelihood is a better fit; " +
      "it is left out where another overdispersion rescales the likelihood.",
    columns: [
      "Case",
      ...measures.flatMap(([, , title]) => base.outcomes.map(({ distribution }) => `${title}, ${distribution}`)),
      "Gain",
    ],
    rows: cases.map(({ title, outcomes, improvement, comparable }) => [
      title,
      ...measures.flatMap(([which]) => base.outcomes.map((_, i) => fixed(outcomes[i]?.[which].ratio ?? null, 2))),
      fixed(comparable ? improvement : null, 2),
    ]),
    textColumns: 1,
    cautions,
  });
}

export const sensitivitySection = defineSection({
  name: "section-sensitivities",
  about: "Writes the report's section on how the thesis's model answers under other assumptions.",
  inputs: { sensitivities: kinds.sensitivities },
  settings: titleSettings,
  ownMarks: true,
  write({ inputs, settings: { titles }, origin }) {
    const title = "The model under other assumptions";
    const cases = inputs.sensitivities.map((it) => ({ ...it, title: caseTitle(it.name, titles) }));
    const base = cases.find(({ name }) => name === BASE_CASE);
    if (!base?.outcomes.length) return { title, blocks: [] };
    const faulty = cases.filter(({ fault }) => fault);
    const drawnFaulty = faulty.filter(({ outcomes }) => outcomes.length > 0).map(({ title }) => quoted(title));
    const simulated = simulatedCaution({ simulated: origin === "simulated" });
    const cautions = [...simulated, ...(drawnFaulty.length > 0 ? [`${NOT_CONVERGED}: ${inWords(drawnFaulty)}`] : [])];
    const undefinedRatios = cases.filter(({ outcomes }) => outcomes.some((it) => Number.isNaN(it.toNoFishing.ratio)));
    const sound = cases.filter(({ fault }) => !fault);
    const ranges = base.outcomes.map(
      ({ distribution }, i) =>
        `${rangeInWords(sound.flatMap(({ outcomes }) => outcomes[i]?.toNoFishing.ratio ?? []))} with sardine as in ${distribution}`,
    );
    const text = `Over the ${sound.length} cases whose fits are sound, the fishing ratio is ${inWords(ranges)}.`;
    return {
      title,
      finding: sound.length > 0 ? { text, cautions: simulated } : undefined,
      blocks: [
        paragraph(
          `The best fit is found again under each assumption, and projected for ${base.horizon} years under ` +
            `${quoted(titleOf(base.outcomes[0]!.rule, titles))}.`,
        ),
        list([
          ...faulty.map(({ title, fault }) => `Do not rely on ${quoted(title)}: ${fault}.`),
          ...undefinedRatios.map(
            ({ title }) => `${quoted(title)} lacks a ratio where the median colony dies out without fishing.`,
          ),
        ]),
        caseFigure(cases, cautions),
        caseTable(cases, base, cautions),
      ],
    };
  },
});
