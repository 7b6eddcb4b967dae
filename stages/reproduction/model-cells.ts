import { isAnnual } from "../../src/ecology/closed-model/names.ts";
import type { PopulationFit } from "../../src/ecology/population/fit.ts";
import { lagOneSlope } from "../../src/ecology/projections/start.ts";
import { type ComputedCell, unlessConverged } from "../../src/ecology/reproduction/computed.ts";
import { quantileCell } from "../../src/ecology/reproduction/draws.ts";
import { quantityName } from "../../src/ecology/reproduction/printed.ts";
import { sensitivityCells } from "../../src/ecology/reproduction/projections.ts";
import { defineStage, keyed, optional } from "../../src/engine/stage.ts";
import { mean } from "../../src/numerics/summaries.ts";
import * as kinds from "../kinds.ts";

function fitCells({ parameters, components, objective, annual, verdict }: PopulationFit): ComputedCell[] {
  const cells: ComputedCell[] = [
    ...parameters
      .filter(({ random }) => !random)
      .flatMap(({ name, estimate, se, fixed }): ComputedCell[] => [
        { quantity: name, value: estimate, ...(fixed && { unproven: "calibrated" }) },
        { quantity: `${name}_se`, value: se ?? Number.NaN },
      ]),
    ...components.map(({ component, value }) => ({ quantity: `nll_${component}`, value })),
    { quantity: "nll_total", value: objective },
    { quantity: "mean_reproduction", value: mean(annual.map((year) => year.reproduction)) },
    { quantity: "rho", value: lagOneSlope(annual.map((year) => year.mortality - year.expectedMortality)) },
  ];
  return cells.map((cell) => ({ ...cell, ...unlessConverged(verdict.converged) }));
}

export const modelCells = defineStage({
  name: "model-cells",
  about: "Gathers the estimates, likelihoods and percentiles of fits of the thesis's model, for comparison.",
  inputs: {
    fits: keyed(kinds.populationFit),
    posteriors: optional(keyed(kinds.posterior)),
    refits: optional(kinds.sensitivityFits),
    sensitivities: optional(kinds.sensitivities),
  },
  output: kinds.computedCells,
  run({ inputs: { fits, posteriors = {}, refits = [], sensitivities = [] }, originOf }) {
    const under = (name: string, origin: string, cells: ComputedCell[]): ComputedCell[] =>
      cells.map((cell) => ({ ...cell, quantity: quantityName(name, cell.quantity), origin }));
    const value = [
      ...Object.entries(fits).flatMap(([name, fit]) => under(name, originOf("fits", name), fitCells(fit))),
      ...refits.flatMap(({ name, fit, improvement }) => {
        if (fit === null) return [];
        const gain = { quantity: "improvement", value: improvement!, ...unlessConverged(fit.verdict.converged) };
        return under(name, originOf("refits"), [...fitCells(fit), gain]);
      }),
      ...sensitivities.flatMap((it) => under(it.name, originOf("sensitivities"), sensitivityCells(it))),
      ...Object.entries(posteriors).flatMap(([name, { draws, faults }]) => {
        const cells = Object.entries(draws)
          .filter(([parameter]) => !isAnnual(parameter))
          .flatMap(([parameter, values]) => [5, 50, 95].map((q) => quantileCell(`${parameter}_q${q}`, values, q)))
          .map((cell) => ({ ...cell, ...unlessConverged(faults.length === 0) }));
        return under(name, originOf("posteriors", name), cells);
      }),
    ];
    return { value, summary: `${value.length} values` };
  },
});
