import type { CompiledModel } from "../model/compiled-model.ts";
import { listed } from "../model/listed.ts";
import { minimise } from "../optimise/minimise.ts";
import type { Random } from "../random.ts";
import { inSinglePrecision } from "../rounding.ts";
import { total } from "../summaries.ts";
import { type Approximation, type ChainSettings, type ChainStatistics, runChain } from "./chain.ts";
import type { DrawSummary } from "./convergence.ts";
import { metricFromHessian } from "./metric.ts";

export interface Chain {
  statistics: ChainStatistics;
  /** The model's derived quantities, in order. */
  names: readonly string[];
  draws: Record<string, Float64Array>;
  logDensity: Float64Array;
  /** Whether any transition since the draw before diverged. */
  divergent: Uint8Array;
}

/**
 * The normal approximation at the mode of an unconstrained model. Name in `held` any scale of random effects, which
 * would collapse there: it keeps its starting value, and gets unit variance.
 */
export function approximate(compiled: CompiledModel, held: readonly string[] = []): Approximation {
  const { start } = compiled;
  const n = start.length;
  const isHeld = (i: number): boolean => held.includes(compiled.free[i]!.name);
  const pinned = (bounds: Float64Array): Float64Array => bounds.map((bound, i) => (isHeld(i) ? start[i]! : bound));
  const { x, hessian } = minimise(compiled, {
    start,
    lower: pinned(compiled.lower),
    upper: pinned(compiled.upper),
    maxIterations: 100,
  });
  const usable = hessian.map((entry, k) =>
    isHeld(Math.floor(k / n)) || isHeld(k % n) || !Number.isFinite(entry) ? 0 : entry,
  );
  return { centre: x, metric: metricFromHessian(usable) };
}

/** One chain of an unconstrained model. */
export function sampleChain(
  compiled: Pick<CompiledModel, "gradient" | "derived" | "derivedNames">,
  approximation: Approximation,
  settings: ChainSettings,
  random: Random,
): Chain {
  const columns = compiled.derivedNames.map(() => new Float64Array(settings.draws));
  const logDensity = new Float64Array(settings.draws);
  const divergent = new Uint8Array(settings.draws);
  let draw = 0;
  const statistics = runChain(compiled, approximation, {
    ...settings,
    random,
    keep(x, potential, diverged) {
      const values = compiled.derived(x);
      for (let k = 0; k < columns.length; k++) columns[k]![draw] = values[k]!;
      logDensity[draw] = -potential;
      divergent[draw++] = Number(diverged);
    },
  });
  const draws = Object.fromEntries(compiled.derivedNames.map((name, k) => [name, columns[k]!]));
  return { statistics, names: compiled.derivedNames, draws, logDensity, divergent };
}

/** For the built-in models, whose draws all vary in their first few digits. */
export function roundedChain(chain: Chain): Chain {
  const draws = Object.fromEntries(chain.names.map((name) => [name, inSinglePrecision(chain.draws[name]!)]));
  return { ...chain, draws };
}

export interface PosteriorLimits {
  rhat: number;
  ess: number;
  /** A share of the transitions. */
  divergent: number;
}

/** Why a posterior is not to be trusted, each as a clause. */
export function posteriorFaults(
  summaries: readonly (DrawSummary & { name: string })[],
  chains: readonly Pick<Chain, "statistics">[],
  limits: PosteriorLimits,
): string[] {
  const failing = (what: string, passes: (summary: DrawSummary) => boolean): string[] => {
    const names = summaries.filter((summary) => !passes(summary)).map(({ name }) => name);
    return names.length > 0 ? [`${what} for ${listed(names)}`] : [];
  };
  const transitions = total(chains.map((chain) => chain.statistics.transitions));
  const divergences = total(chains.map((chain) => chain.statistics.divergences));
  return [
    ...failing(`R-hat is not below ${limits.rhat}`, ({ rhat }) => rhat < limits.rhat),
    ...failing(`bulk ESS is not above ${limits.ess}`, ({ essBulk }) => essBulk > limits.ess),
    // There is no tail ESS when a twentieth of the draws tie at the top, as survivals do at their ceiling.
    ...failing(`tail ESS is not above ${limits.ess}`, ({ essTail }) => essTail > limits.ess || Number.isNaN(essTail)),
    ...(divergences > limits.divergent * transitions ? [`${divergences} of ${transitions} transitions diverged`] : []),
  ];
}
