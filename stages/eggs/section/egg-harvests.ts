import type { HarvestResult } from "../../../src/ecology/eggs/harvest.ts";
import type { Summary } from "../../../src/ecology/eggs/monte-carlo.ts";
import { sizeOf } from "../../../src/ecology/eggs/parameters.ts";
import type { Reconstructions, SampledSets } from "../../../src/ecology/eggs/results.ts";
import { optional } from "../../../src/engine/stage.ts";
import { type Block, equation, figure, list, paragraph } from "../../../src/report/blocks.ts";
import { amount, band, line, points, seriesOf, year } from "../../../src/report/marks.ts";
import { type Plot, plot } from "../../../src/report/panels.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { titleOf } from "../../report/labelled.ts";
import { fixed, percent, quoted, rangeInWords, sentenceCase, whole, withSymbols } from "../../report/wording.ts";

const STAND_IN = "Rests on a stand-in for the harvest records";

function samplerTable(sets: SampledSets[]): Block {
  return {
    type: "table",
    caption: "The first-year survival that holds a colony steady, among the parameter sets that each sampler kept.",
    columns: ["Sampler", "Spread, over the paper's", "Sets kept", "Of those drawn", "Mean", "Standard deviation"],
    rows: sets.map((it) => [
      titleOf(it.sampler),
      `× ${it.sdMultiplier}`,
      whole(sizeOf(it)),
      percent(sizeOf(it) / it.drawn),
      fixed(it.firstYearSurvival.mean.value, 3),
      fixed(it.firstYearSurvival.sd.value, 3),
    ]),
    textColumns: 1,
    cautions: [],
    from: ["parameterSets"],
  };
}

const inPercent = (share: number): string => `${fixed(100 * share, 1)}%`;

function harvestBlocks(harvests: HarvestResult[]): Block[] {
  const { years, seasons } = harvests[0]!;
  const table: Block = {
    type: "table",
    caption: `Mean numbers left after ${years} years of asking for ${inPercent(seasons[0]!.rate)} of the natural egg production, by the season of the harvest.`,
    columns: ["Sampler", "Season", "Shares by quarter, %", "Taken", "Birds", "Pairs"],
    rows: harvests.flatMap(({ sampler, seasons }) =>
      seasons.map(({ season, shares, taken, birds, pairs }) => [
        titleOf(sampler),
        sentenceCase(season),
        shares.map(({ value }) => fixed(100 * value, 0)).join(" / "),
        ...[taken, birds, pairs].map(({ value }) => inPercent(value)),
      ]),
    ),
    textColumns: 2,
    cautions: [],
    from: ["eggHarvests"],
  };
  const sustainable = harvests.map(({ sampler, search, sustainableRate }) => {
    const { rate, birds } = search.at(-1)!;
    return `With ${quoted(titleOf(sampler))}, the highest harvest that leaves the colony no smaller is ${inPercent(sustainableRate)}. A harvest of ${inPercent(rate)} leaves ${inPercent(birds.value)} of the birds.`;
  });
  return [table, ...list(sustainable)];
}

/** The mean and one standard deviation to each side, with what was recorded as points. */
function courseChart(
  { bySampler }: Reconstructions,
  size: "birds" | "eggs",
  recorded: (year: number, sampler: Reconstructions["bySampler"][number]) => number | undefined,
  title: string,
): Plot {
  const rows = bySampler.flatMap((result) =>
    result.annual.map(({ year, [size]: { mean, sd } }) => ({
      sampler: result.sampler,
      sampler_title: titleOf(result.sampler),
      year,
      mean,
      lower: Math.max(0, mean - (sd || 0)),
      upper: mean + (sd || 0),
      recorded: recorded(year, result) ?? null,
    })),
  );
  const [y, samplers] = [amount("mean", title), seriesOf(rows, "sampler_title")];
  const layers = [
    band(year, y, samplers),
    line(year, y, samplers),
    points(year, { ...y, field: "recorded" }, undefined, { size: 40 }),
  ];
  return plot(rows, layers, { height: 180 });
}

function reconstructionBlocks(value: Reconstructions): Block[] {
  const { colony, firstYear, harvests, censuses, bySampler } = value;
  const cautions = harvests.standIn ? [STAND_IN] : [];
  const inMidDecade = (year: number, { line }: Reconstructions["bySampler"][number]): number | undefined => {
    const decade = (year - firstYear - 5) / 10;
    if (!Number.isInteger(decade)) return undefined;
    return harvests.largestByDecade?.[decade] ?? line.first - line.fallPerDecade * decade;
  };
  const points = harvests.largestByDecade
    ? "Each decade's largest recorded harvest"
    : "A straight line of harvests, which is no record,";
  const census = (year: number): number | undefined => censuses.find((it) => it.year === year)?.birds;
  const row = (sampler: string, label: string, it: Summary, show: (value: number) => string): string[] => [
    titleOf(sampler),
    label,
    ...[it.mean, it.median, it.lower, it.upper].map((statistic) => show(statistic.value)),
  ];
  const rounded = (number: number): string => whole(Number(number.toPrecision(3)));
  return [
    ...figure({
      id: "reconstruction-harvest",
      ...courseChart(value, "eggs", inMidDecade, "Eggs harvested"),
      cautions,
      caption: `The modelled egg harvest at ${colony}, for each sampler: mean and one standard deviation. ${points} is shown at mid-decade (points). The model is matched to the fall from the first year to the last, and not to each point.`,
      alt: "Modelled egg harvests by year, falling, with a point for each decade.",
      from: ["reconstruction"],
    }),
    ...figure({
      id: "reconstruction-birds",
      ...courseChart(value, "birds", census, "Birds aged two or more"),
      cautions,
      caption: `The colony that would have yielded those harvests: mean and one standard deviation.${censuses.length > 0 ? " Points are independent estimates, which the model does not use." : ""}`,
      alt: `The reconstructed number of birds at ${colony} by year.`,
      from: ["reconstruction"],
    }),
    {
      type: "table",
      caption: `The reconstruction of ${colony}. The share of sets in which no harvest gives so steep a fall is ${bySampler.map((it) => `${percent(it.shortOfTarget.value)} for ${quoted(titleOf(it.sampler))}`).join(" and ")}; they take the highest rate.`,
      columns: ["Sampler", "Quantity", "Mean", "Median", "2.5%", "97.5%"],
      rows: bySampler.flatMap(({ sampler, ofNaturalProduction, ofAllEggs, summaries }) => [
        row(sampler, "Harvest, of natural production", ofNaturalProduction, percent),
        row(sampler, "Harvest, of all eggs laid", ofAllEggs, percent),
        ...summaries.map(({ year, birds }) => row(sampler, `Birds in ${year}`, birds, rounded)),
        ...summaries.map(({ year, pairs }) => row(sampler, `Pairs in ${year}`, pairs, rounded)),
      ]),
      textColumns: 2,
      cautions,
      from: ["reconstruction"],
    },
  ];
}

function costInWords(harvests: readonly HarvestResult[]): string {
  const { years, seasons } = harvests[0]!;
  const left = harvests.flatMap((it) => it.seasons.map(({ birds }) => birds.value));
  return `After ${years} years of asking for ${percent(seasons[0]!.rate)} of its eggs, a colony has ${rangeInWords(left, percent)} of its birds left, depending on the season of the harvest and on the sampler.`;
}

export const eggHarvestSection = defineSection({
  name: "section-egg-harvests",
  about: "Writes the report's section on the egg harvests of Shannon and Crawford (1999).",
  inputs: {
    parameterSets: optional(kinds.parameterSets),
    eggHarvests: optional(kinds.eggHarvests),
    reconstruction: optional(kinds.reconstruction),
  },
  write({ inputs: { parameterSets, eggHarvests, reconstruction } }) {
    return {
      title: "Egg harvests (1999)",
      finding: eggHarvests && { text: costInWords(eggHarvests), from: ["eggHarvests"] },
      blocks: (parameterSets || eggHarvests || reconstruction) && [
        paragraph(
          "The model of Shannon and Crawford (1999) has one colony without density dependence, in which lost clutches " +
            "may be replaced within the year. It is run on many sets of breeding parameters. A sampler is a way of " +
            "drawing those sets, and the samplers differ in how widely they draw.",
        ),
        paragraph(
          withSymbols(
            "Of the $N_{y,a}$ birds in age class $a$ in year $y$, a share $m_a$ is mature. A pair lays $E$ eggs, of which $T$ are " +
              "taken, and a share $f$ of the rest fledge. Survival is $S_1$ in the first year, and $S$ after it:",
          ),
        ),
        equation(
          String.raw`N_{y+1,2} = S_1 \, f \, (E - T) \, \tfrac12 \sum_a m_a N_{y,a} \qquad N_{y+1,a+1} = S \, N_{y,a}`,
        ),
        parameterSets && samplerTable(parameterSets),
        eggHarvests && harvestBlocks(eggHarvests),
        reconstruction && reconstructionBlocks(reconstruction),
      ],
    };
  },
});
