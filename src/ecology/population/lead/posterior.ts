import { add, asNumber, exp, neg, type Scalar } from "../../../numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../../numerics/model/compiled-model.ts";
import type { Random } from "../../../numerics/random.ts";
import { asWritten, inSinglePrecision } from "../../../numerics/rounding.ts";
import type { Approximation } from "../../../numerics/sample/chain.ts";
import { summariseDraws } from "../../../numerics/sample/convergence.ts";
import {
  approximate,
  type Chain,
  type PosteriorLimits,
  posteriorFaults,
  roundedChain,
  sampleChain,
} from "../../../numerics/sample/posterior.ts";
import { type RetrySettings, withRetries } from "../../../numerics/sample/retry.ts";
import { quantiles } from "../../../numerics/summaries.ts";
import { DataError } from "../../data-error.ts";
import { type Centring, centringFor, samplingModel } from "./coordinates.ts";
import { hasPrey } from "./data.ts";
import type { ColonyFit } from "./fit.ts";
import type { ColonyEvaluation } from "./model.ts";
import { type ColonyProblem, parametersOf } from "./parameters.ts";
import { checkSeries } from "./predictive.ts";
import { preyMortality } from "./rates.ts";

/** What every chain needs. */
export interface ColonyPlan {
  problem: ColonyProblem;
  centring: Centring;
  approximation: Approximation;
}

/** At the joint mode these run to values that the posterior never takes. */
const SCALES = ["sigma_m", "sigma_h"];
const PREY_LEVELS = [0.05, 0.1, 0.2, 0.3, 0.5, 1];

/** A rough mode gives each year's mortality, which sets the coordinates. No mode is ever reported. */
function centringOf(problem: ColonyProblem): Centring {
  const { data, priors, assumptions } = problem;
  const usual = data.years.map(() => priors.alpha.median);
  const pilot = new CompiledModel(samplingModel(problem, centringFor(data, usual)));
  if (!Number.isFinite(pilot.value(pilot.start))) {
    throw new DataError(
      "The model cannot start from its priors: no colony near them could give these data. Check the oil spills and the priors.",
    );
  }
  const { states } = pilot.evaluate(approximate(pilot, SCALES).centre).colony;
  return centringFor(
    data,
    states.map(({ mortality }) => asNumber(mortality) - assumptions.leastMortality),
  );
}

export function planColony(problem: ColonyProblem): ColonyPlan {
  const centring = centringOf(problem);
  return { problem, centring, approximation: approximate(new CompiledModel(samplingModel(problem, centring)), SCALES) };
}

/** Its draws are of the sampler's coordinates. */
export function sampleColony(plan: ColonyPlan, settings: RetrySettings, random: Random): Chain {
  const compiled = new CompiledModel(samplingModel(plan.problem, plan.centring));
  return roundedChain(withRetries(settings, (tried) => sampleChain(compiled, plan.approximation, tried, random)));
}

type Named = [name: string, value: Scalar];

/** What is summarised, in the order of the table. */
function reportedBy(problem: ColonyProblem, { value, states }: ColonyEvaluation): Named[] {
  const { assumptions, data } = problem;
  const survivalAt = (prey: number): Scalar =>
    exp(neg(add(assumptions.leastMortality, preyMortality(prey, value, assumptions))));
  const unsurveyed = states.filter(({ prey, observed }) => prey !== null && observed.prey === null);
  return [
    ...parametersOf(problem).map(({ name }): Named => [name, value(name)]),
    ...(hasPrey(data) ? PREY_LEVELS : []).map((prey): Named => [`survival_at_${prey}`, survivalAt(prey)]),
    ...states.map((it): Named => [`survival_${it.observed.year}`, exp(it.logSurvival)]),
    ...states.map((it): Named => [`reproduction_${it.observed.year}`, it.reproduction]),
    ...states.map((it): Named => [`mature_${it.observed.year}`, it.mature]),
    ...unsurveyed.map((it): Named => [`prey_${it.observed.year}`, it.prey!]),
  ];
}

function endOf({ states, drift }: ColonyEvaluation): Named[] {
  const { next, prey } = states.at(-1)!;
  const optional = { drift_mean: drift?.mean, drift_variance: drift?.variance, last_prey: prey ?? undefined };
  return [
    ...next.map((females, i): Named => [`final_females_${i + 1}`, females]),
    ...Object.entries(optional).filter((entry): entry is Named => entry[1] !== undefined),
  ];
}

const predictedBy = ({ predictions, states }: ColonyEvaluation): Named[] => [
  ...states.map((it): Named => [`moulters_${it.observed.year}`, it.moulters]),
  ...predictions.flatMap(({ series, year, mean, variance }): Named[] => [
    [`${series} ${year} mean`, mean],
    [`${series} ${year} variance`, variance],
  ]),
];

/** `columns` has every draw of all that is summarised, which is more than later stages need. */
export function poolColony(
  { problem, centring }: Omit<ColonyPlan, "approximation">,
  chains: readonly Chain[],
  { limits, random }: { limits: PosteriorLimits; random: Random },
): { fit: ColonyFit; columns: Record<string, Float64Array> } {
  const derive = (it: ColonyEvaluation) =>
    Object.fromEntries([...reportedBy(problem, it), ...endOf(it), ...predictedBy(it)]);
  const compiled = new CompiledModel(samplingModel(problem, centring, derive));
  const length = chains[0]!.logDensity.length;
  const all = compiled.derivedNames.map(() => new Float64Array(chains.length * length));
  const point = new Float64Array(compiled.free.length);
  for (const [c, chain] of chains.entries()) {
    const coordinates = compiled.free.map(({ name }) => chain.draws[name]!);
    for (let draw = 0; draw < length; draw++) {
      for (let k = 0; k < point.length; k++) point[k] = coordinates[k]![draw]!;
      const values = compiled.derived(point);
      for (let k = 0; k < all.length; k++) all[k]![c * length + draw] = values[k]!;
    }
  }
  const columns = Object.fromEntries(compiled.derivedNames.map((name, k) => [name, all[k]!]));
  const { colony } = compiled.evaluate(point);
  const summaries = reportedBy(problem, colony).map(([name]) => ({
    name,
    ...summariseDraws(chains.map((_, c) => asWritten(columns[name]!.subarray(c * length, (c + 1) * length)))),
  }));
  const kept = [...parametersOf(problem).map(({ name }) => name), ...endOf(colony).map(([name]) => name)];
  const fit = {
    ...problem,
    draws: Object.fromEntries(kept.map((name) => [name, inSinglePrecision(columns[name]!)])),
    summaries,
    moulters: problem.data.years.map(({ year }) => {
      const [lower, median, upper] = quantiles(columns[`moulters_${year}`]!, [0.1, 0.5, 0.9]);
      return { year, median, lower, upper };
    }),
    chains: chains.map(({ statistics }) => statistics),
    checks: checkSeries(problem.data, colony.predictions, columns, random),
    faults: posteriorFaults(summaries, chains, limits),
  };
  return { fit, columns };
}

/** A whole fit in one process, for the stages that make many. */
export function fitColony(
  problem: ColonyProblem,
  { chains, limits, ...settings }: RetrySettings & { chains: number; limits: PosteriorLimits },
  stream: (name: string) => Random,
): ColonyFit {
  const plan = planColony(problem);
  const sampled = Array.from({ length: chains }, (_, c) => sampleColony(plan, settings, stream(`chain ${c + 1}`)));
  return poolColony(plan, sampled, { limits, random: stream("replicates") }).fit;
}
