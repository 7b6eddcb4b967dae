import type { SardineFutures } from "../../ecology/projection/futures.ts";
import { mainProjections, type Projection } from "../../ecology/projection/projection.ts";
import type { Assessment, Labelled } from "../assessment.ts";
import { type Block, paragraph, type Section } from "../blocks.ts";
import { lineLegend, yearAxis } from "../theme.ts";
import { cautionsAmong, fixed, percent, simulatedCaution, whole } from "../wording.ts";
import { ruleLabel, standingOf } from "./projections.ts";

const panels = { column: { field: "sardine" } };
const sardineAsIn = (distribution: string): string => `sardine as in ${distribution}`;

function byRule(rules: readonly { rule: string }[]): object {
  const domain = [...new Set(rules.map(({ rule }) => ruleLabel(rule)))];
  return { field: "rule", title: null, scale: { domain } };
}

function ruleFigure(futures: Labelled<SardineFutures>): Block[] {
  const rows = futures.value.scenarios.flatMap(({ rule, distribution, tacCurve }) =>
    tacCurve.map((point) => ({ rule, sardine: sardineAsIn(distribution), ...point })),
  );
  if (rows.length === 0) return [];
  const rule = { ...byRule(rows), legend: lineLegend };
  const encoding = {
    x: { field: "survey", type: "quantitative", title: "November survey of the whole stock (1,000 t)" },
    y: { field: "tac", type: "quantitative", title: "Total allowable catch (1,000 t)" },
    color: rule,
    strokeDash: rule,
  };
  const spec = { facet: panels, spec: { width: 320, height: 180, mark: "line", encoding } };
  return [
    {
      type: "figure",
      chart: { id: "harvest-rules", rows, spec, cautions: simulatedCaution(futures) },
      caption:
        "The catch that each rule would allow in the first year, with the mean western share of each distribution.",
      alt: "The total allowable catch against the surveyed biomass, for each harvest rule.",
    },
  ];
}

function futuresFigure(futures: Labelled<SardineFutures>): Block {
  const { scenarios, surveys, draws } = futures.value;
  const rows = scenarios.flatMap(({ rule, distribution, envelopes }) =>
    envelopes.map(({ year, median, lower, upper }) => ({
      rule: ruleLabel(rule),
      sardine: sardineAsIn(distribution),
      year,
      median: median / 1000,
      lower: lower / 1000,
      upper: upper / 1000,
    })),
  );
  const past = [...new Set(rows.map(({ sardine }) => sardine))].flatMap((sardine) =>
    surveys.map(({ year, tonnes }) => ({ sardine, year, surveyed: tonnes / 1000 })),
  );
  const x = { ...yearAxis, field: "year", title: "Year" };
  const y = { type: "quantitative", title: "Western sardine (1,000 t)" };
  const rule = { ...byRule(scenarios), legend: lineLegend };
  const edge = (field: string): object => ({
    transform: [{ filter: "isValid(datum.rule)" }],
    mark: { type: "line", strokeWidth: field === "median" ? 2.5 : 0.8 },
    encoding: { x, y: { ...y, field }, color: rule, strokeDash: rule },
  });
  const surveyed = {
    mark: { type: "point", filled: true, color: "#222222" },
    encoding: { x, y: { ...y, field: "surveyed" } },
  };
  const spec = {
    facet: panels,
    spec: { width: 320, height: 180, layer: [surveyed, ...["lower", "upper", "median"].map(edge)] },
  };
  return {
    type: "figure",
    chart: { id: "sardine-futures", rows: [...past, ...rows], spec, cautions: simulatedCaution(futures) },
    caption: `Past surveys (points), and the medians and 80% envelopes of ${whole(draws)} futures under each rule.`,
    alt: "Surveyed and projected western sardine, for each harvest rule and each distribution of the sardine.",
  };
}

function tradeOffs(shown: readonly Projection[]): Block[] {
  const { horizon } = shown[0]!;
  const cautions = cautionsAmong(shown.map(standingOf));
  const rows = shown.map(({ fit, distribution, rule, catches, toNoFishing }) => ({
    fit,
    sardine: sardineAsIn(distribution),
    rule: ruleLabel(rule),
    catch: catches!.meanTonnes / 1000,
    ratio: toNoFishing.ratio,
  }));
  const encoding = {
    x: { field: "catch", type: "quantitative", title: "Mean annual catch (1,000 t)", scale: { domainMin: 0 } },
    y: {
      field: "ratio",
      type: "quantitative",
      title: "Fishing to no-fishing ratio",
      scale: { zero: false, padding: 10 },
    },
    color: byRule(shown),
    shape: { field: "fit", title: "Fit" },
  };
  const mark = { type: "point", filled: true, size: 90, opacity: 1 };
  const spec = { facet: panels, spec: { width: 320, height: 180, mark, encoding } };
  return [
    {
      type: "figure",
      chart: { id: "trade-offs", rows, spec, cautions },
      caption: `What each rule catches over ${horizon} years, against what it leaves of the penguins.`,
      alt: "The fishing to no-fishing ratio of penguins against the mean catch, for each harvest rule and fit.",
    },
    {
      type: "table",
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
          `${fixed(ratio, 2)} (${fixed(lower!, 2)} to ${fixed(upper!, 2)})`,
        ]),
      textColumns: 3,
      cautions,
    },
  ];
}

export function harvestRuleSection({ futures, projections, advice }: Assessment): Section {
  const advised = new Set(advice?.headlines.map(({ basis }) => basis.fit));
  const shown = mainProjections(projections).filter(({ catches, fit }) => catches && (!advice || advised.has(fit)));
  const source =
    futures?.value.source === "file"
      ? "Future sardine come from the study's file of trajectories."
      : "Future sardine come from a simple built-in model, run in closed loop with each rule. It only approximates the fishery's own operating model.";
  const blocks = [
    ...(futures ? [paragraph(source), ...ruleFigure(futures), futuresFigure(futures)] : []),
    ...(shown.some(({ catches }) => catches!.meanTonnes > 0) ? tradeOffs(shown) : []),
  ];
  return { id: "harvest-rules", title: "Harvest rules", blocks };
}
