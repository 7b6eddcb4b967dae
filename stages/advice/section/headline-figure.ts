import { comparatorOf, type Projection } from "../../../src/ecology/projections/projection.ts";
import { type Block, figure, type Source } from "../../../src/report/blocks.ts";
import { amount, fan, points, seriesOf, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { projectionCautions, ruleLabel } from "../../projections/section/shown.ts";
import type { Titles } from "../../report/labelled.ts";
import { MOULTERS, sardineAsIn } from "../../report/wording.ts";

interface Colony {
  id: string;
  /** One fit under one rule, for each distribution of the sardine. */
  fished: readonly Projection[];
  among: readonly Projection[];
  counts: readonly { year: number; females: number }[];
  titles: Titles;
  from: Source[];
}

/** The colony as lately counted, and its futures with and without fishing. */
export function colonyFigure({ id, fished, among, counts, titles, from }: Colony): Block[] {
  const { horizon, envelopes } = fished[0]!;
  // The whole series could dwarf the projections.
  const recent = counts.filter(({ year }) => year >= envelopes[0]!.year - horizon / 2);
  const rows = fished.flatMap((scenario) => {
    const sardine = sardineAsIn(scenario.distribution);
    return [
      ...recent.map(({ year, females }) => ({ sardine, year, counted: females })),
      ...[scenario, comparatorOf(scenario, among)].flatMap((it) =>
        it.envelopes.map((envelope) => ({
          sardine,
          rule: it === scenario ? `fishing under ${it.rule}` : ruleLabel(it.rule),
          rule_title: it === scenario ? "With fishing" : "Without fishing",
          ...envelope,
        })),
      ),
    ];
  });
  const females = amount("median", MOULTERS, { scale: { nice: 5 } });
  const x = { ...year, title: null };
  const rules = seriesOf(rows as { rule_title?: string }[], "rule_title");
  return figure({
    id,
    ...plot(rows, [fan(x, females, rules), points(x, { ...females, field: "counted" })], {
      wrap: ["sardine", 2],
      height: 165,
    }),
    cautions: projectionCautions(fished, titles),
    caption: `${recent.length > 0 ? "The colony as lately counted (points), and its" : "The colony's"} next ${horizon} years with and without fishing. Thick lines are the medians, and 80% of the futures lie between the thin lines.`,
    alt: "Adult females by year, projected with and without fishing, for each distribution of the sardine.",
    from,
  });
}
