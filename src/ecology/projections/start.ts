import { asNumber, logistic } from "../../numerics/autodiff/scalar.ts";
import { estimatesOf } from "../../numerics/model/fit.ts";
import { mean, range, total } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import type { PopulationFit } from "../population/fit.ts";
import { curveParameters, sardineMortality } from "../population/mortality.ts";
import { immigrationParameter } from "../population/parameters.ts";
import type { PopulationPosterior } from "../population/posterior/posterior.ts";
import type { ModelStructure } from "../population/structure.ts";
import type { SeriesName } from "../surveys/indices.ts";

/** What a projection needs of a fit. Each array has one entry for a point estimate, or one for each posterior draw. */
export interface ProjectionStart {
  year: number;
  structure: ModelStructure;
  /** The fit's own scale, which a later record survey does not move. */
  indexScale: number;
  /** Those of the mortality curve, and σ̃. */
  parameters: Record<string, Float64Array>;
  /** Females by age on 1 January. */
  numbers: Float64Array[];
  reproduction: Float64Array;
  /** ρ of the mortality residuals. */
  autocorrelation: Float64Array;
  /** By year, from the first that had immigration to the last. */
  immigrants: Float64Array[];
}

export type Projectable = PopulationFit | PopulationPosterior;

export const isPosterior = (fit: Projectable): fit is PopulationPosterior => "draws" in fit;

export const hasConverged = (fit: Projectable): boolean =>
  isPosterior(fit) ? fit.faults.length === 0 : fit.verdict.converged;

/** The ρ that minimises Σ(ε[y+1] − ρ·ε[y])², as in Robinson's note on projections, kept within ±1. */
export function lagOneSlope(residuals: readonly number[]): number {
  const earlier = residuals.slice(0, -1);
  const slope = total(earlier.map((e, y) => e * residuals[y + 1]!)) / total(earlier.map((e) => e * e));
  return Math.max(-1, Math.min(1, slope || 0));
}

function drawsOf(fit: Projectable): ((name: string) => number)[] {
  if (isPosterior(fit)) {
    const { held, draws } = fit;
    return Array.from(draws.final_females_1!, (_, draw) => (name) => held[name] ?? draws[name]![draw]!);
  }
  const values = estimatesOf(fit);
  for (const [i, females] of fit.finalNumbers.entries()) values[`final_females_${i + 1}`] = females;
  return [(name) => values[name]!];
}

export function startFrom(fit: Projectable, futures: SeriesName): ProjectionStart {
  const { structure, data } = fit;
  const [fitted, projected] = [data.sardine, futures].map((it) => `${it.survey} ${it.region} ${it.species}`);
  if (fitted !== projected) {
    throw new DataError(
      `A fit to ${fitted} cannot be projected with futures of ${projected}. Name one series in both.`,
    );
  }
  const draws = drawsOf(fit);
  const each = (quantity: (value: (name: string) => number) => number): Float64Array =>
    Float64Array.from(draws, quantity);
  const named = (name: string): Float64Array => each((value) => value(name));
  const levels = data.years.map(({ year }) => immigrationParameter(year, structure));
  return {
    year: data.years.at(-1)!.year + 1,
    structure,
    indexScale: data.indexScale,
    parameters: Object.fromEntries(
      [...curveParameters[structure.mortalityCurve], "sigma_tilde"].map((name) => [name, named(name)]),
    ),
    numbers: range(1, structure.plusGroup).map((age) => named(`final_females_${age}`)),
    reproduction: each((value) =>
      mean(data.years.map(({ year }) => structure.mostReproduction * asNumber(logistic(value(`logit_h_${year}`))))),
    ),
    autocorrelation: each((value) =>
      lagOneSlope(
        data.years.map(
          ({ year, index }) => asNumber(sardineMortality(index, value, structure)) * Math.expm1(value(`x_${year}`)),
        ),
      ),
    ),
    immigrants: levels
      .slice(levels.findIndex(Boolean), levels.findLastIndex(Boolean) + 1)
      .map((level) => each((value) => (level ? Math.exp(value(level)) : 0))),
  };
}
