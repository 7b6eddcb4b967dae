import type { SardineFutures } from "../../../src/ecology/projections/futures.ts";
import { NO_FISHING } from "../../../src/ecology/projections/harvest-rule.ts";
import { mainProjections, type Projection } from "../../../src/ecology/projections/projection.ts";
import { optional } from "../../../src/engine/stage.ts";
import { type Block, figure, paragraph, table } from "../../../src/report/blocks.ts";
import { amount, distinct, fan, line, points, seriesOf, unanchored, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { dashes, GUIDE } from "../../../src/report/theme.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { type Labelled, labelled, type Titles, titleOf, titleSettings } from "../../report/labelled.ts";
import {
  capitalised,
  inWords,
  percent,
  quoted,
  rangeInWords,
  sardineAsIn,
  sentences,
  simulatedCaution,
  whole,
  withInterval,
} from "../../report/wording.ts";
import { projectionCautions, ruleLabel } from "./shown.ts";

function ruleFigure(futures: Labelled<SardineFutures>, titles: Titles): Block[] {
  const { scenarios, series } = futures.value;
  const rows = scenarios.flatMap(({ rule, distribution, tacCurve }) =>
    tacCurve.map((point) => ({
      rule,
      rule_title: titleOf(rule, titles),
      sardine: sardineAsIn(distribution),
      ...point,
    })),
  );
  const x = amount("survey", `${capitalised(series.survey)} survey of the whole stock (1,000 t)`);
  const layer = line(x, amount("tac", "Total allowable catch (1,000 t)"), seriesOf(rows, "rule_title"));
  return figure({
    id: "harvest-rules",
    ...plot(rows, [layer], { wrap: ["sardine", 2], height: 180 }),
    cautions: simulatedCaution(futures),
    caption:
      "The catch that each rule would allow in the first year, with the mean western share of each distribution.",
    alt: "The total allowable catch against the surveyed biomass, for each harvest rule.",
    from: ["futures"],
  });
}

function futuresFigure(futures: Labelled<SardineFutures>, titles: Titles): Block[] {
  const { scenarios, surveys, draws } = futures.value;
  const projected = scenarios.flatMap(({ rule, distribution, envelopes }) =>
    envelopes.map(({ year, median, lower, upper }) => ({
      sardine: sardineAsIn(distribution),
      rule: ruleLabel(rule),
      rule_title: titleOf(rule, titles),
      year,
      median: median / 1000,
      lower: lower / 1000,
      upper: upper / 1000,
    })),
  );
  const past = distinct(projected, "sardine").flatMap((sardine) =>
    surveys.map(({ year, tonnes }) => ({ sardine, year, surveyed: tonnes / 1000 })),
  );
  const y = amount("median", "Western sardine (1,000 t)");
  const layers = [...fan(year, y, seriesOf(projected, "rule_title")), points(year, { ...y, field: "surveyed" })];
  return figure({
    id: "sardine-futures",
    ...plot([...past, ...projected], layers, { wrap: ["sardine", 2], height: 200 }),
    cautions: simulatedCaution(futures),
    caption: `Past surveys (points), and the medians (thick) and 80% envelopes (thin) of ${whole(draws)} futures under each rule.`,
    alt: "Surveyed and projected western sardine, for each harvest rule and each distribution of the sardine.",
    from: ["futures"],
  });
}

function tradeOffs(shown: readonly Projection[], titles: Titles): Block[] {
  const cautions = projectionCautions(shown, titles);
  const rows = shown.map(({ fit, distribution, rule, catches, toNoFishing }) => ({
    fit,
    fit_title: titleOf(fit, titles),
    sardine: sardineAsIn(distribution),
    rule: ruleLabel(rule),
    rule_title: titleOf(rule, titles),
    catch: catches!.meanTonnes / 1000,
    ratio: toNoFishing.ratio,
  }));
  const [x, y] = [amount("catch", "Mean annual catch (1,000 t)"), amount("ratio", "Fishing ratio", unanchored)];
  const fits = distinct(rows, "fit_title");
  const joined = line(x, y, undefined, { color: GUIDE, strokeWidth: 1 });
  joined.encoding.strokeDash = {
    field: "fit_title",
    title: null,
    scale: { domain: fits, range: dashes },
    legend: { symbolType: "stroke", symbolSize: 600, clipHeight: 12 },
  };
  const layers = [...(fits.length > 1 ? [joined] : []), points(x, y, seriesOf(rows, "rule_title"), { size: 90 })];
  return [
    ...figure({
      id: "trade-offs",
      ...plot(rows, layers, { wrap: ["sardine", 2], height: 160 }),
      cautions,
      caption: `What each rule catches over ${shown[0]!.horizon} years, against what it leaves of the penguins. ${fits.length > 1 ? "A line joins the rules of one fit. " : ""}The ratio's axis does not start at zero.`,
      alt: "The fishing to no-fishing ratio of penguins against the mean catch, for each harvest rule and fit.",
      from: ["projections"],
    }),
    ...table({
      caption:
        "Trade-offs. Variability is the mean change in catch from one year to the next, over the mean catch. " +
        "The fishery is shut when the rule allows no catch: the table gives the chance of that in a given year, and in at least one.",
      columns: [
        ...(fits.length > 1 ? ["Fit"] : []),
        "Sardine as in",
        "Rule",
        "Mean catch (t)",
        "Variability",
        "Shut in a year",
        "Ever shut",
        "Fishing ratio (80%)",
      ],
      rows: shown
        .filter(({ catches }) => catches!.meanTonnes > 0)
        .map(({ fit, distribution, rule, catches, toNoFishing: { ratio, lower, upper } }) => [
          ...(fits.length > 1 ? [titleOf(fit, titles)] : []),
          distribution,
          titleOf(rule, titles),
          whole(100 * Math.round(catches!.meanTonnes / 100)),
          percent(catches!.variability),
          percent(catches!.closure),
          percent(catches!.anyClosure),
          withInterval(ratio, lower!, upper!, 2),
        ]),
      textColumns: fits.length > 1 ? 3 : 2,
      from: ["projections"],
      cautions,
    }),
  ];
}

function futureBlocks(futures: Labelled<SardineFutures>, titles: Titles): Block[] {
  const what = "A harvest rule sets each year's total allowable catch of sardine from the last survey.";
  const source =
    futures.value.source === "file"
      ? "Future sardine come from the study's file of trajectories."
      : "Future sardine come from a simple built-in model, in which each year's catch affects the stock that follows.";
  return [paragraph(`${what} ${source}`), ...ruleFigure(futures, titles), ...futuresFigure(futures, titles)];
}

/** What each rule catches, and what it leaves of the penguins, over the distributions of the sardine. */
function rulesInWords(fished: readonly Projection[], titles: Titles): string {
  const periods = distinct(fished, "distribution");
  return sentences([
    ...distinct(fished, "rule").map((rule) => {
      const own = fished.filter((it) => it.rule === rule);
      const catches = rangeInWords(
        own.map(({ catches }) => catches!.meanTonnes),
        (it) => whole(1000 * Math.round(it / 1000)),
      );
      const ratios = rangeInWords(own.map(({ toNoFishing }) => toNoFishing.ratio));
      return `Under ${quoted(titleOf(rule, titles))} the mean catch is ${catches} t a year, and the fishing ratio is ${ratios}.`;
    }),
    // Elsewhere in the report, such a range is an interval.
    periods.length > 1 && `A range here runs over the sardine of ${inWords(periods)}, and shows no uncertainty.`,
  ]);
}

export const harvestRuleSection = defineSection({
  name: "section-harvest-rules",
  about: "Writes the report's section on the harvest rules: the sardine, the catch and the penguins under each.",
  inputs: {
    futures: optional(kinds.sardineFutures),
    projections: optional(kinds.projections),
    advice: optional(kinds.advice),
  },
  settings: titleSettings,
  ownMarks: true,
  write(context) {
    const {
      inputs: { projections = [], advice },
      settings: { titles },
    } = context;
    const futures = labelled(context, "futures");
    const advised = new Set(advice?.headlines.map(({ basis }) => basis.fit));
    const shown = mainProjections(projections).filter(({ catches, fit }) => catches && (!advice || advised.has(fit)));
    const lead = shown.filter(({ fit, rule }) => fit === (advice?.own ?? shown[0]!.fit) && rule !== NO_FISHING);
    return {
      title: "Harvest rules",
      finding: { text: rulesInWords(lead, titles), cautions: projectionCautions(lead, titles), from: ["projections"] },
      blocks: [
        futures && futureBlocks(futures, titles),
        shown.some(({ catches }) => catches!.meanTonnes > 0) && tradeOffs(shown, titles),
      ],
    };
  },
});
