// The coordinates that the sampler moves in. They change its speed, and not the posterior.
import {
  add,
  asNumber,
  div,
  exp,
  log,
  mul,
  neg,
  type Scalar,
  softplus,
  sub,
  sum,
} from "../../../numerics/autodiff/scalar.ts";
import type { Evaluation, Lookup, Model } from "../../../numerics/model/model.ts";
import { quantiles } from "../../../numerics/summaries.ts";
import { type ColonyData, tagYears } from "./data.ts";
import { type ColonyEvaluation, type EffectOf, evaluateColony } from "./model.ts";
import { type ColonyProblem, effectsOf, parametersOf } from "./parameters.ts";
import { centreOf } from "./priors.ts";

/** How far each effect is centred, from 0 (its standard normal deviate is sampled) to 1 (the year's own rate is). */
export type Centring = Readonly<Record<string, number>>;

/** The mortality at which a year's data and its prior weigh the same, by what measures that year. */
const BALANCE = { tags: 0.07, moult: 0.08, pairs: 0.7 };
const JUVENILE_WEIGHT = 0.85;

/**
 * The best weight is about the share of a year's precision that the data give (Papaspiliopoulos, Roberts and Sköld
 * 2007). Counts measure mortality itself, so they fix its logarithm best where it is high. `mortality` is a guess at each year's.
 */
export function centringFor({ years, tags }: ColonyData, mortality: readonly number[]): Centring {
  const tagged = new Set(tags.flatMap(tagYears));
  const weights = years.flatMap(({ year, moult, pairs }, i) => {
    const next = years[i + 1];
    const by = tagged.has(year) ? "tags" : moult && next?.moult ? "moult" : pairs && next?.pairs ? "pairs" : null;
    const precision = by ? (mortality[i]! / BALANCE[by]) ** 2 : 0;
    return [
      [`x_${year}`, precision / (1 + precision)],
      [`z_${year}`, next?.juvenileProportion ? JUVENILE_WEIGHT : 0],
    ];
  });
  return Object.fromEntries(weights);
}

/** The parameters whose coordinate is not simply their log or logit, and the −ln Jacobian of the change. */
function straightened(problem: ColonyProblem, coordinate: Lookup): { scaled: Lookup; jacobian: Scalar[] } {
  const parameters = parametersOf(problem);
  const changed = new Map<string, Scalar>();
  const jacobian: Scalar[] = [];
  // Immigrants add to the counts, so their coordinate is their log while they are few and their number when many.
  for (const { name } of parameters.filter(({ prior }) => prior === "immigration")) {
    const logLevel = log(softplus(coordinate(name)));
    changed.set(name, add(logLevel, centreOf(problem.priors.immigration)));
    jacobian.push(logLevel, softplus(neg(coordinate(name))));
  }
  // The data fix mortality in lean years, which beta gives only together with gamma and delta. A shear has Jacobian 1.
  if (parameters.some(({ name }) => name === "gamma")) {
    const [lean] = quantiles(
      problem.data.years.flatMap(({ prey }) => prey ?? []),
      [0.2],
    );
    const beyond = div(sub(lean, exp(coordinate("gamma"))), exp(coordinate("delta")));
    changed.set("beta", add(coordinate("beta"), mul(0.5, softplus(beyond))));
  }
  return { scaled: (name) => changed.get(name) ?? coordinate(name), jacobian };
}

/** Near the prior medians, with no annual effects and with enough birds to outlast every spill. */
function startOf(problem: ColonyProblem, centring: Centring): Map<string, number> {
  const start = new Map(effectsOf(problem.data).map((name) => [name, 0]));
  for (const { name, prior } of parametersOf(problem))
    start.set(name, prior === "immigration" ? 0 : centreOf(problem.priors[prior]));
  const scaled = (): Lookup => straightened(problem, (name) => start.get(name)!).scaled;
  for (let tries = 0; tries < 40 && evaluateColony(problem, scaled()).components.spills !== 0; tries++)
    start.set("n_start", start.get("n_start")! + 0.5);
  evaluateColony(problem, scaled(), (name, centre) => {
    start.set(name, centring[name]! * asNumber(centre()));
    return 0;
  });
  return start;
}

/** `derive` chooses what is reported of each draw. By default that is the coordinates, from which all else follows. */
export function samplingModel(
  problem: ColonyProblem,
  centring: Centring,
  derive?: (colony: ColonyEvaluation) => Record<string, Scalar>,
): Model<Evaluation & { colony: ColonyEvaluation }> {
  const parameters = [...startOf(problem, centring)].map(([name, start]) => ({
    name,
    start,
    lower: -Infinity,
    upper: Infinity,
  }));
  return {
    parameters,
    evaluate(coordinate) {
      const { scaled, jacobian } = straightened(problem, coordinate);
      const effectOf: EffectOf = (name, centre, logSd) => {
        const weight = centring[name]!;
        if (weight === 0) return coordinate(name);
        jacobian.push(mul(weight, logSd));
        return div(sub(coordinate(name), mul(weight, centre())), exp(mul(weight, logSd)));
      };
      const colony = evaluateColony(problem, scaled, effectOf);
      const derived = derive?.(colony) ?? Object.fromEntries(parameters.map(({ name }) => [name, coordinate(name)]));
      return { components: { ...colony.components, jacobian: sum(jacobian) }, derived, colony };
    },
  };
}
