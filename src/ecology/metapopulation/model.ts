// The likelihood. Equation numbers are those of Plagányi and Butterworth (2007).
import { add, div, exp, log, mul, type Scalar, square, sub, sum } from "../../numerics/autodiff/scalar.ts";
import type { Evaluation, Lookup, Model } from "../../numerics/model/model.ts";
import { DataError } from "../data-error.ts";
import { type AreaYear, floored, runMetapopulation } from "./dynamics.ts";
import { type Declared, parametersOf } from "./parameters.ts";
import { FEWEST_VALUES } from "./problem.ts";
import { expectedChicks, fledgingCurve } from "./rates.ts";
import { type Area, type Observable, observableNames, observables, type Problem } from "./structure.ts";

export interface MetapopulationEvaluation extends Required<Evaluation> {
  years: AreaYear[];
}

export interface MetapopulationModel extends Model<MetapopulationEvaluation> {
  parameters: Declared[];
}

/** The share of an area's moulters that its counts see. */
export const seenName = (area: string): string => `q_${area}`;

/** Steepness is the share of the maximum fledging success that is left at this level of prey (equation 32). */
const STEEPNESS_AT = 0.2;

/** n·ln σ + n/2, with σ at its maximum-likelihood value (equations 23 and 24). */
function concentrated(residuals: readonly Scalar[]): Scalar {
  const n = residuals.length;
  return mul(n / 2, add(log(div(sum(residuals.map(square)), n)), 1));
}

function residualsOf(area: Area, observable: Observable, years: readonly AreaYear[]): Scalar[] {
  return area.observed[observable].map(({ year, value }) => {
    const modelled = years.find((it) => it.area === area.name && it.year === year)![observable];
    return observable === "juvenileShare" ? sub(value, modelled) : sub(Math.log(value), log(floored(modelled)));
  });
}

function fledgingResiduals(
  problem: Problem,
  { area: name, without }: NonNullable<Problem["fitFledging"]>,
  value: Lookup,
): Scalar[] {
  const area = problem.areas.find((it) => it.name === name)!;
  const used = area.chicksPerPair.filter(({ year }) => year >= area.firstYear && !without.includes(year));
  if (used.length < FEWEST_VALUES || used.some((it) => it.value === 0)) {
    throw new DataError(
      `fitFledging needs at least ${FEWEST_VALUES} years of chicks per pair at ${name}. List any year with none in "without".`,
    );
  }
  return used.map((it) => sub(Math.log(it.value), log(floored(expectedChicks(problem, area, it.year, value)))));
}

export function metapopulationModel(problem: Problem, seed: string): MetapopulationModel {
  const parameters = parametersOf(problem);
  const has = (name: string): boolean => parameters.some((it) => it.name === name);
  const { areas, fitFledging, survivalSd } = problem;

  function evaluate(value: Lookup): MetapopulationEvaluation {
    const years = runMetapopulation(problem, value, seed);
    const components: Record<string, Scalar> = {};
    const derived: Record<string, Scalar> = {};
    if (has("survival_multiplier")) {
      derived.reduced_adult_survival = mul(value("adult_survival"), value("survival_multiplier"));
    }
    if (has("fledging_alpha")) derived.steepness = fledgingCurve(STEEPNESS_AT, value("fledging_alpha"));

    for (const area of areas) {
      for (const observable of observables) {
        const residuals = residualsOf(area, observable, years);
        if (residuals.length === 0) continue;
        // Only the moult counts are an index (equation 25).
        const lnQ = observable === "moulters" ? div(sum(residuals), residuals.length) : 0;
        if (observable === "moulters") derived[seenName(area.name)] = exp(lnQ);
        components[`${area.name}_${observableNames[observable]}`] = concentrated(residuals.map((it) => sub(it, lnQ)));
      }
    }
    if (fitFledging) components.fledging = concentrated(fledgingResiduals(problem, fitFledging, value));
    if (survivalSd !== undefined) {
      const effects = parameters.filter(({ random }) => random).map(({ name }) => square(value(name)));
      components.survival_effects = div(sum(effects), 2 * survivalSd ** 2);
    }
    return { components, derived, years };
  }
  return { parameters, evaluate };
}
