import { type FittedCase, quantitiesOf, type Trend } from "../../../src/ecology/metapopulation/comparison.ts";
import { groupBy } from "../../../src/numerics/group-by.ts";
import { total } from "../../../src/numerics/summaries.ts";
import { type Block, equation, paragraph } from "../../../src/report/blocks.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { type Titles, titleOf, titleSettings } from "../../report/labelled.ts";
import { cautionsAmong, fixed, inWords, percent, quoted, whole, withSymbols } from "../../report/wording.ts";
import { ageFigure, fitFigure, rateFigure } from "./metapopulation-figures.ts";
import { areaTitle, parameterTitle, termTitle } from "./quantity-title.ts";

/** One standard error's worth of log-likelihood. */
const NOTABLE = 0.5;

/** The paper's equations 1 to 4, without oil. */
const equations = [
  paragraph(
    withSymbols(
      "In each area, $N_{y,a}$ is the females of age $a$ on 1 April of year $y$, and $P_y$ pairs raise $H_y$ chicks each. " +
        "Juveniles survive at the yearly rate $J_y$, and adults at $S_y$. Birds move as they reach age 3. Without movement or oil:",
    ),
  ),
  equation(
    String.raw`N_{y+1,1} = \tfrac12 P_y H_y J_y^{3/4} \qquad N_{y+1,2} = J_y^{1/4} S_y^{3/4} N_{y,1} \qquad N_{y+1,a+1} = S_y N_{y,a} \;\; (a \ge 2)`,
  ),
];

function againstPrinted({ name, printed, components }: FittedCase, titles: Titles): Block[] {
  const terms = components.filter(({ component }) => printed?.[component] !== undefined);
  if (!printed || terms.length === 0) return [];
  const differing = terms.filter(({ component, value }) => !(Math.abs(value - printed[component]!) <= NOTABLE));
  const verdict = differing.length > 0 ? "is not reproduced" : "is close to what is printed";
  const [ours, theirs] = [terms.map(({ value }) => value), Object.values(printed)].map((it) => fixed(total(it), 1));
  return [
    paragraph(
      `The case ${quoted(titleOf(name, titles))} ${verdict}: ${differing.length} of its ${terms.length} printed likelihood components differ from ours ` +
        `by more than ${NOTABLE}. They add up to ${ours} here, and to ${theirs} as printed.`,
    ),
  ];
}

const survivalsOf = (fit: FittedCase): string[] =>
  ["adult_survival", "juvenile_survival"].map((name) => fixed(quantitiesOf(fit).get(name)!, 2));

function immigrantsOf({ years }: FittedCase, { area, from, to }: Trend): number {
  return total(years.flatMap((it) => (it.area === area && from <= it.year && it.year < to ? it.immigrants : [])));
}

const fallsShort = ({ rise, verdict }: FittedCase): boolean =>
  verdict.converged && rise!.counted > 1 && rise!.modelled - 1 < (rise!.counted - 1) / 2;

/** Said only if a converged case without immigrants gives less than half of a counted rise, and none gives more. */
function conclusion(chosen: readonly FittedCase[], trend: Trend): string[] {
  const closed = chosen.filter((fit) => immigrantsOf(fit, trend) === 0);
  return closed.length > 0 && closed.every(fallsShort)
    ? ["At those rates the rise needs immigrants, so the paper's main conclusion holds."]
    : [];
}

/** The rows of the table that tell against the conclusion: they have the same survival, and rise without immigrants. */
function exceptions(cases: readonly FittedCase[], trend: Trend, titles: Titles): string[] {
  const closed = cases.filter((fit) => fit.verdict.converged && immigrantsOf(fit, trend) === 0);
  const rates = closed.filter(({ name }) => trend.contrast.includes(name)).map((fit) => survivalsOf(fit).join());
  return closed
    .filter((fit) => !fit.simulated && !fallsShort(fit) && rates.includes(survivalsOf(fit).join()))
    .map(
      ({ name, rise }) =>
        `It depends on the other assumptions: ${quoted(titleOf(name, titles))} has the same survival and no immigrants, and gives ${fixed(rise!.modelled, 2)}.`,
    );
}

/** The cases that the study draws its conclusion from, in words. */
function contrast(cases: readonly FittedCase[], trend: Trend, titles: Titles): string {
  const chosen = cases.filter(({ name }) => trend.contrast.includes(name));
  if (chosen.length === 0) return "";
  const outcomes = chosen.map((fit) => {
    const doubt = fit.verdict.converged ? "" : ", though it did not converge";
    return `The case ${quoted(titleOf(fit.name, titles))}, with adult and juvenile survival of ${inWords(survivalsOf(fit))}, gives ${fixed(fit.rise!.modelled, 2)}${doubt}.`;
  });
  const counted = `The moulters counted at ${areaTitle(trend.area, titles)} in ${trend.to} were ${fixed(chosen[0]!.rise!.counted, 2)} times those in ${trend.from}.`;
  const concluded = conclusion(chosen, trend);
  return [counted, ...outcomes, ...concluded, ...(concluded.length > 0 ? exceptions(cases, trend, titles) : [])].join(
    " ",
  );
}

function trendTable(cases: readonly FittedCase[], trend: Trend, cautions: string[], titles: Titles): Block {
  const rows = cases.map((fit) => {
    const { modelled, counted } = fit.rise!;
    return [
      titleOf(fit.name, titles),
      ...survivalsOf(fit),
      whole(immigrantsOf(fit, trend)),
      fixed(modelled, 2),
      percent(modelled / counted),
    ];
  });
  return {
    type: "table",
    caption: `What it takes to explain the counts. Moulters at ${areaTitle(trend.area, titles)} in ${trend.to} were ${fixed(cases[0]!.rise!.counted, 2)} times those in ${trend.from}. Each case's own ratio is shown beside its survival rates and the females that it brings in over those years.`,
    columns: ["Case", "Adult survival", "Juvenile survival", "Immigrants", "Ratio", "Of the counted ratio"],
    rows,
    textColumns: 1,
    cautions,
  };
}

function describe(fit: FittedCase, name: string): string {
  const value = quantitiesOf(fit).get(name);
  if (value === undefined) return "–";
  const show = (it: number): string => (name.startsWith("initial_") ? whole(it) : fixed(it, 3));
  const parameter = fit.parameters.find((it) => it.name === name);
  const se = (parameter ?? fit.derived[name])?.se ?? null;
  const note = parameter?.fixed ? "held" : parameter?.atBound ? "on its bound" : se === null ? "" : show(se);
  return note ? `${show(value)} (${note})` : show(value);
}

function estimateTable(cases: readonly FittedCase[], cautions: string[], titles: Titles): Block {
  const namesOf = (pick: (fit: FittedCase) => string[]): string[] => [...new Set(cases.flatMap(pick))];
  const estimates = [
    ...namesOf(({ parameters }) => parameters.filter(({ random }) => !random).map(({ name }) => name)),
    ...namesOf(({ derived }) => Object.keys(derived)),
  ];
  const terms = [...namesOf(({ components }) => components.map(({ component }) => component)), "total"];
  const printed = cases.filter((fit) => fit.printed);
  const row = (label: string, name: string): string[] => [
    label,
    ...printed.map((fit) => (fit.printed![name] === undefined ? "" : fixed(fit.printed![name], 3))),
    ...cases.map((fit) => describe(fit, name)),
  ];
  return {
    type: "table",
    caption: `${cases[0]!.figure}: parameters with their standard errors, and the negative log-likelihood, −ln L.`,
    columns: [
      "Quantity",
      ...printed.map(({ name }) => `${titleOf(name, titles)}, as printed`),
      ...cases.map(({ name }) => titleOf(name, titles)),
    ],
    rows: [
      ...estimates.map((name) => row(parameterTitle(name, titles), name)),
      ...terms.map((name) => row(termTitle(name, titles), name)),
    ],
    textColumns: 1,
    cautions,
  };
}

export const metapopulationSection = defineSection({
  name: "section-metapopulation",
  about: "Writes the report's section on the linked colonies of Plagányi and Butterworth (2007).",
  inputs: { metapopulation: kinds.metapopulation },
  settings: titleSettings,
  ownMarks: true,
  write({ inputs: { metapopulation }, settings: { titles }, origin }) {
    const { cases, trend } = metapopulation;
    const cautionsFor = (shown: readonly FittedCase[]): string[] =>
      cautionsAmong(
        shown.map(({ name, simulated, verdict }) => ({
          name: titleOf(name, titles),
          simulated: simulated || origin === "simulated",
          converged: verdict.converged,
        })),
      );
    const rising = cases.filter(({ rise }) => rise);
    const groups = groupBy(
      cases.filter(({ figure }) => figure !== null),
      ({ figure }) => figure,
    );
    const first = cases[0]!;
    const contrasted = rising.filter(({ name }) => trend?.contrast.includes(name));
    return {
      title: "Linked colonies (2007)",
      finding: trend ? { text: contrast(rising, trend, titles), cautions: cautionsFor(contrasted) } : undefined,
      blocks: [
        paragraph(
          "The model of Plagányi and Butterworth (2007) follows females by age in several areas, which are linked by " +
            "the movement of first-time breeders. It asks whether a colony's own chicks can explain its trend.",
        ),
        equations,
        cases.map((fit) => againstPrinted(fit, titles)),
        trend && rising.length > 0 && trendTable(rising, trend, cautionsFor(rising), titles),
        groups.map((group, i) => [
          fitFigure(group, i + 1, cautionsFor(group), titles),
          estimateTable(group, cautionsFor(group), titles),
        ]),
        ageFigure(first, cautionsFor([first]), titles),
        rateFigure(first, cautionsFor([first]), titles),
      ],
    };
  },
});
