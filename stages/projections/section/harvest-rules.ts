import type { SardineFutures } from "../../../src/ecology/projections/futures.ts";
import { mainProjections, type Projection } from "../../../src/ecology/projections/projection.ts";
import { type Block, figure, paragraph, table } from "../../../src/report/blocks.ts";
import { amount, distinct, fan, line, points, seriesOf, unanchored, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import type { Assessment, Labelled, Section } from "../../report/assessment.ts";
import {
  capitalised,
  percent,
  projectionCautions,
  ruleLabel,
  sardineAsIn,
  simulatedCaution,
  whole,
  withInterval,
} from "../../report/wording.ts";

function ruleFigure(futures: Labelled<SardineFutures>): Block[] {
  const { scenarios, series } = futures.value;
  const rows = scenarios.flatMap(({ rule, distribution, tacCurve }) =>
    tacCurve.map((point) => ({ rule, sardine: sardineAsIn(distribution), ...point })),
  );
  const x = amount("survey", `${capitalised(series.survey)} survey of the whole stock (1,000 t)`);
  const layer = line(x, amount("tac", "Total allowable catch (1,000 t)"), seriesOf(rows, "rule"));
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

function futuresFigure(futures: Labelled<SardineFutures>): Block[] {
  const { scenarios, surveys, draws } = futures.value;
  const projected = scenarios.flatMap(({ rule, distribution, envelopes }) =>
    envelopes.map(({ year, median, lower, upper }) => ({
      sardine: sardineAsIn(distribution),
      rule: ruleLabel(rule),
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
  const layers = [...fan(year, y, seriesOf(projected, "rule")), points(year, { ...y, field: "surveyed" })];
  return figure({
    id: "sardine-futures",
    ...plot([...past, ...projected], layers, { wrap: ["sardine", 2], height: 200 }),
    cautions: simulatedCaution(futures),
    caption: `Past surveys (points), and the medians (thick) and 80% envelopes (thin) of ${whole(draws)} futures under each rule.`,
    alt: "Surveyed and projected western sardine, for each harvest rule and each distribution of the sardine.",
    from: ["futures"],
  });
}

function tradeOffs(shown: readonly Projection[]): Block[] {
  const cautions = projectionCautions(shown);
  const rows = shown.map(({ fit, distribution, rule, catches, toNoFishing }) => ({
    fit,
    sardine: sardineAsIn(distribution),
    rule: ruleLabel(rule),
    catch: catches!.meanTonnes / 1000,
    ratio: toNoFishing.ratio,
  }));
  const layer = points(
    amount("catch", "Mean annual catch (1,000 t)"),
    amount("ratio", "Fishing to no-fishing ratio", unanchored),
    seriesOf(rows, "rule"),
    { size: 90 },
  );
  return [
    ...figure({
      id: "trade-offs",
      ...plot(rows, [layer], { row: "fit", column: "sardine", height: 160 }),
      cautions,
      caption: `What each rule catches over ${shown[0]!.horizon} years, against what it leaves of the penguins. The ratio's axis does not start at zero.`,
      alt: "The fishing to no-fishing ratio of penguins against the mean catch, for each harvest rule and fit.",
      from: ["projections"],
    }),
    ...table({
      caption:
        "Trade-offs. Variability is the mean change in catch from one year to the next, over the mean catch. " +
        "Closure is the chance of no catch in a given year, and in at least one.",
      columns: ["Fit", "Sardine as in", "Rule", "Mean catch (t)", "Variability", "Closure", "Penguin ratio (80%)"],
      rows: shown
        .filter(({ catches }) => catches!.meanTonnes > 0)
        .map(({ fit, distribution, rule, catches, toNoFishing: { ratio, lower, upper } }) => [
          fit,
          distribution,
          rule,
          whole(100 * Math.round(catches!.meanTonnes / 100)),
          percent(catches!.variability),
          `${percent(catches!.closure)}, ${percent(catches!.anyClosure)}`,
          withInterval(ratio, lower!, upper!, 2),
        ]),
      textColumns: 3,
      cautions,
    }),
  ];
}

function futureBlocks(futures: Labelled<SardineFutures>): Block[] {
  const source =
    futures.value.source === "file"
      ? "Future sardine come from the study's file of trajectories."
      : "Future sardine come from a simple built-in model, run in closed loop with each rule. It only approximates the fishery's own operating model.";
  return [paragraph(source), ...ruleFigure(futures), ...futuresFigure(futures)];
}

export function harvestRuleSection({ futures, projections, advice }: Assessment): Section {
  const advised = new Set(advice?.headlines.map(({ basis }) => basis.fit));
  const shown = mainProjections(projections).filter(({ catches, fit }) => catches && (!advice || advised.has(fit)));
  const blocks = [
    ...(futures ? futureBlocks(futures) : []),
    ...(shown.some(({ catches }) => catches!.meanTonnes > 0) ? tradeOffs(shown) : []),
  ];
  return { id: "harvest-rules", title: "Harvest rules", blocks };
}
