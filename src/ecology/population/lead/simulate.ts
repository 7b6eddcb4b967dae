// Colonies drawn from the priors, to check that the fit recovers what it is given (Cook, Gelman and Rubin 2006).
import { asNumber } from "../../../numerics/autodiff/scalar.ts";
import type { Random } from "../../../numerics/random.ts";
import { DataError } from "../../data-error.ts";
import type { ColonyYear } from "./data.ts";
import { evaluateColony, type NormalSeries, scaleOf } from "./model.ts";
import { type ColonyProblem, effectsOf, parametersOf } from "./parameters.ts";
import { centreOf, fromScale } from "./priors.ts";

const MOST_TRIES = 1000;

/** Prey come first, since every other series depends on them. */
const observe: Record<NormalSeries, (year: ColonyYear, value: number) => Partial<ColonyYear>> = {
  prey: (_, prey) => ({ prey }),
  moult: ({ moult }, females) => ({ moult: { ...moult!, females } }),
  juvenile: (_, juvenileProportion) => ({ juvenileProportion }),
  pairs: (_, pairs) => ({ pairs }),
  survival: (_, value) => ({ survival: { value, se: 0 } }),
};

/** It has the same series, gaps and spills as `like`, and no tags. `truth` holds its parameters. */
export function colonyFromPriors(
  like: ColonyProblem,
  random: Random,
): { problem: ColonyProblem; truth: Record<string, number> } {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    // A stated error is turned into a logit by the estimate itself, which is yet to be drawn.
    const years = like.data.years.map((it) => ({ ...it, survival: it.survival && { ...it.survival, se: 0 } }));
    const problem = { ...like, data: { ...like.data, years, tags: [] } };
    const scaled = new Map(effectsOf(problem.data).map((name) => [name, random.normal()]));
    for (const { name, prior } of parametersOf(problem))
      scaled.set(name, centreOf(like.priors[prior]) + like.priors[prior].sd * random.normal());
    const evaluate = () => evaluateColony(problem, (name) => scaled.get(name)!);

    const draw = (wanted: NormalSeries): void => {
      for (const [i, observed] of years.entries()) {
        // Pairs and prey are predicted from the years before, so each draw changes the next prediction.
        const next = evaluate().predictions.find(({ series, year }) => series === wanted && year === observed.year);
        if (!next) continue;
        const drawn = asNumber(next.mean) + Math.sqrt(asNumber(next.variance)) * random.normal();
        years[i] = { ...observed, ...observe[wanted](observed, asNumber(fromScale(scaleOf(wanted), drawn))) };
      }
    };
    for (const series of Object.keys(observe) as NormalSeries[]) draw(series);
    const { components, value } = evaluate();
    if (Object.values(components).every((it) => Number.isFinite(it)))
      return {
        problem,
        truth: Object.fromEntries(parametersOf(problem).map(({ name }) => [name, asNumber(value(name))])),
      };
  }
  throw new DataError("No colony drawn from the priors outlasts the oil spills. Check the spills and the priors.");
}
