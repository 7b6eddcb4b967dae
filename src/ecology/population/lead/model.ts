// The population model: the dynamics of Robinson (2013), with a prior on every parameter and every series optional.
import {
  add,
  div,
  exp,
  expm1,
  log,
  mul,
  neg,
  type Scalar,
  softplus,
  square,
  sub,
  sum,
  wall,
} from "../../../numerics/autodiff/scalar.ts";
import type { Lookup } from "../../../numerics/model/model.ts";
import { type CjsRates, cjsNegativeLogLikelihood } from "../../tags/cjs.ts";
import { advanceYear, initialNumbers, type YearOutcome } from "../dynamics.ts";
import { naturalMortality } from "../mortality.ts";
import { type ColonyYear, hasPrey, type TagSeries, tagYears } from "./data.ts";
import { type ColonyProblem, immigrationIn, parametersOf, resightingIn, transientIn } from "./parameters.ts";
import { centreOf, fromScale, toScale } from "./priors.ts";
import { logPairs, preyForecast, preyMortality, reproductionAt } from "./rates.ts";

export const normalSeries = ["moult", "juvenile", "pairs", "survival", "prey"] as const;
export type NormalSeries = (typeof normalSeries)[number];

/** An observation that is normal on the scale of its log or, for survival, its logit. */
export interface Prediction {
  series: NormalSeries;
  year: number;
  observed: number;
  /** On that scale. Pairs and prey are predicted from the years before. */
  mean: Scalar;
  variance: Scalar;
}

export const scaleOf = (series: NormalSeries): "ln" | "logit" => (series === "survival" ? "logit" : "ln");

export interface ColonyState extends YearOutcome {
  observed: ColonyYear;
  prey: Scalar | null;
  mortality: Scalar;
  reproduction: Scalar;
  /** By age from 1, on 1 January. */
  numbers: Scalar[];
  mature: Scalar;
}

export interface ColonyEvaluation {
  /** Negative log densities, with their constants. */
  components: Record<string, Scalar>;
  /** A parameter on its natural scale. */
  value: Lookup;
  states: ColonyState[];
  predictions: Prediction[];
  tagRates: CjsRates[];
  /** The mean and variance of the share's drift in the year after the last. */
  drift: { mean: Scalar; variance: Scalar } | null;
}

/** Gives a standard normal effect, which will be multiplied by exp(logSd) and added to `centre()`. */
export type EffectOf = (name: string, centre: () => Scalar, logSd: Scalar) => Scalar;

const HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);

const normalTerm = (residual: Scalar, variance: Scalar): Scalar =>
  add(mul(0.5, add(log(variance), div(square(residual), variance))), HALF_LOG_TWO_PI);

/** The share's drift is a stationary AR(1), which a Kalman filter integrates out. */
function filterPairs(states: readonly ColonyState[], value: Lookup, { assumptions }: ColonyProblem) {
  const [stationary, error, rho] = [square(value("sigma_share")), square(value("sigma_count")), value("rho_share")];
  let [mean, variance]: [Scalar, Scalar] = [0, stationary];
  const predictions: Prediction[] = [];
  for (const { observed, mature, mortality } of states) {
    if (observed.pairs !== null) {
      const expected: Scalar = add(logPairs(mature, mortality, value, assumptions), mean);
      const whole: Scalar = add(variance, error);
      predictions.push({
        series: "pairs",
        year: observed.year,
        observed: observed.pairs,
        mean: expected,
        variance: whole,
      });
      const gain = div(variance, whole);
      mean = add(mean, mul(gain, sub(Math.log(observed.pairs), expected)));
      variance = mul(gain, error);
    }
    mean = mul(rho, mean);
    variance = add(stationary, mul(square(rho), sub(variance, stationary)));
  }
  return { predictions, drift: { mean, variance } };
}

function predictionsIn(state: ColonyState, value: Lookup, { assumptions }: ColonyProblem): Prediction[] {
  const { year, moult, juvenileProportion, survival } = state.observed;
  const predictions: Prediction[] = [];
  if (moult) {
    const variance = add(moult.cv ** 2 + assumptions.extraMoultCv ** 2, square(value("sigma_add")));
    predictions.push({ series: "moult", year, observed: moult.females, mean: log(state.moulters), variance });
  }
  if (juvenileProportion !== null) {
    const [mean, variance] = [log(state.juvenileProportion), assumptions.juvenileSd ** 2];
    predictions.push({ series: "juvenile", year, observed: juvenileProportion, mean, variance });
  }
  if (survival) {
    const stated = survival.se / (survival.value * (1 - survival.value));
    const variance = add(stated ** 2, square(value("sigma_survival")));
    const mean = neg(log(expm1(neg(state.logSurvival))));
    predictions.push({ series: "survival", year, observed: survival.value, mean, variance });
  }
  return predictions;
}

/**
 * `scaled` gives each parameter as its log or logit, and each effect, by name. A spill that kills more birds than there
 * are has zero density.
 */
export function evaluateColony(
  problem: ColonyProblem,
  scaled: Lookup,
  effectOf: EffectOf = (name) => scaled(name),
): ColonyEvaluation {
  const { data, assumptions, priors } = problem;
  const parameters = parametersOf(problem);
  const natural = new Map(parameters.map(({ name, prior }) => [name, fromScale(priors[prior].scale, scaled(name))]));
  const value: Lookup = (name) => natural.get(name)!;
  const terms = { mortality: [] as Scalar[], reproduction: [] as Scalar[], prey: [] as Scalar[] };
  const effect = (part: keyof typeof terms, deviate: Scalar): Scalar => {
    terms[part].push(normalTerm(deviate, 1));
    return deviate;
  };

  const predictions: Prediction[] = [];
  let logPrey: Scalar | undefined;
  const preyIn = ({ year, prey }: ColonyYear): Scalar => {
    const { mean, sd } = preyForecast(logPrey, value);
    logPrey = prey === null ? add(mean, mul(sd, effect("prey", scaled(`u_${year}`)))) : Math.log(prey);
    if (prey !== null) predictions.push({ series: "prey", year, observed: prey, mean, variance: square(sd) });
    return prey ?? exp(logPrey);
  };

  // The thesis's N0 is of age 0, and n_start is the total of ages 1 and over.
  let next = initialNumbers(add(scaled("n_start"), log(expm1(value("lambda")))), value("lambda"), assumptions);
  const states = data.years.map((observed): ColonyState => {
    const { year, spills } = observed;
    const prey = hasPrey(data) ? preyIn(observed) : null;
    const f = preyMortality(prey, value, assumptions);
    const x = effectOf(`x_${year}`, () => log(f), scaled("sigma_m"));
    const z = effectOf(`z_${year}`, () => scaled("eta"), scaled("sigma_h"));
    const mortality = naturalMortality(f, mul(value("sigma_m"), effect("mortality", x)), assumptions);
    const logit = add(scaled("eta"), mul(value("sigma_h"), effect("reproduction", z)));
    const reproduction = reproductionAt(logit, assumptions);
    const immigration = immigrationIn(year, assumptions);
    const numbers = next;
    const rates = { mortality, reproduction, spills, immigrants: immigration ? value(immigration) : 0 };
    const outcome = advanceYear(numbers, rates, assumptions);
    next = outcome.next;
    const mature = sum(numbers.slice(assumptions.firstBreedingAge - 1));
    return { observed, prey, mortality, reproduction, numbers, mature, ...outcome };
  });

  const filtered = natural.has("share") ? filterPairs(states, value, problem) : null;
  predictions.push(
    ...states.flatMap((state) => predictionsIn(state, value, problem)),
    ...(filtered?.predictions ?? []),
  );
  const fitOf = (wanted: NormalSeries): Scalar =>
    sum(
      predictions
        .filter(({ series }) => series === wanted)
        .map(({ observed, mean, variance }) => normalTerm(sub(toScale(scaleOf(wanted), observed), mean), variance)),
    );
  const ratesOf = (series: TagSeries): CjsRates => ({
    logSurvival: tagYears(series).map((year) => states[year - data.years[0]!.year]!.logSurvival),
    resighting: tagYears(series).map((year) => value(resightingIn(year + 1, series))),
    // −ln(1 − transient).
    transience: tagYears(series).map((year) => softplus(scaled(transientIn(year, series)))),
  });
  const tagRates = data.tags.map(ratesOf);
  const components = {
    priors: sum(
      parameters.map(({ name, prior }) =>
        normalTerm(sub(scaled(name), centreOf(priors[prior])), priors[prior].sd ** 2),
      ),
    ),
    mortality: sum(terms.mortality),
    reproduction: sum(terms.reproduction),
    prey: add(sum(terms.prey), fitOf("prey")),
    moult: fitOf("moult"),
    juvenile: fitOf("juvenile"),
    pairs: fitOf("pairs"),
    survival: fitOf("survival"),
    tags: sum(data.tags.map((it, i) => div(cjsNegativeLogLikelihood(it.arrays, tagRates[i]!), it.overdispersion))),
    spills: sum(states.map(({ observed, logSurvival }) => (observed.spills.length > 0 ? wall(exp(logSurvival)) : 0))),
  };
  return { components, value, states, predictions, tagRates, drift: filtered?.drift ?? null };
}
