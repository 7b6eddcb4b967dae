import type { ClosureEffect } from "../../src/ecology/closures/effects.ts";
import { nameKey } from "../../src/ecology/colony.ts";
import { type ComputedCell, unlessConverged } from "../../src/ecology/reproduction/computed.ts";
import { quantityName } from "../../src/ecology/reproduction/printed.ts";
import type { Trends } from "../../src/ecology/trends/fit-trend.ts";
import { defineStage, keyed, optional } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";

function trendCells({ fits }: Trends): ComputedCell[] {
  const changes = fits.flatMap(({ region, ahead, change }) => {
    const name = quantityName("decline", nameKey(region), ...(ahead > 0 ? [`ahead_${ahead}`] : []));
    return [
      { quantity: quantityName(name, "change"), value: change.estimate, mcse: change.mcse },
      { quantity: quantityName(name, "lower"), value: change.lower },
      { quantity: quantityName(name, "upper"), value: change.upper },
    ];
  });
  const totals = fits[0]!.total.map(({ year, estimate, mcse }) => ({
    quantity: quantityName("pairs", year),
    value: estimate,
    mcse,
  }));
  return [...changes, ...totals];
}

function effectCells(model: string, effects: readonly ClosureEffect[]): ComputedCell[] {
  return effects.flatMap(({ response, colony, effect, fault }) =>
    (effect ? (["estimate", "se"] as const) : []).map((part) => ({
      quantity: quantityName(model, nameKey(response), nameKey(colony), part),
      value: effect![part],
      ...unlessConverged(!fault),
    })),
  );
}

export const outlookCells = defineStage({
  name: "outlook-cells",
  about: "Names the declines, totals and closure effects so that they can be compared with published figures.",
  inputs: { trends: optional(kinds.trends), effects: optional(keyed(kinds.closureEffects)) },
  output: kinds.computedCells,
  run({ inputs: { trends, effects = {} } }) {
    const value = [
      ...(trends ? trendCells(trends) : []),
      ...Object.entries(effects).flatMap(([model, fitted]) => effectCells(model, fitted)),
    ];
    return { value, summary: `${value.length} values` };
  },
});
