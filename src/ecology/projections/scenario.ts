// One fit under one sardine scenario: what `projections`, `sensitivities` and `advice` each compute.
import { median, range } from "../../numerics/summaries.ts";
import { type SardineFutures, type SardineScenario, westernPaths } from "./futures.ts";
import { NO_FISHING } from "./harvest-rule.ts";
import { mortalityNoise, projectPenguins, type Variant } from "./penguins.ts";
import type { ProjectionStart } from "./start.ts";
import {
  type Estimate,
  monteCarloError,
  type ProjectionSummary,
  pairedRatio,
  summariseProjection,
} from "./statistics.ts";

export interface ScenarioPlan {
  /** Without `sigmaTilde`, the fit's own. */
  cases: { variant: Variant; sigmaTilde?: number }[];
  horizons: number[];
  seed: string;
}

export interface ScenarioRun extends ProjectionSummary {
  variant: Variant;
  /** Of a posterior that samples it, the median. */
  sigmaTilde: number;
  /** Whether σ̃ is the fit's own, and not an alternative. */
  ownSigma: boolean;
  horizon: number;
  /** Each trajectory's last year. */
  ends: Float64Array;
}

/** All the cases and horizons share their random numbers. */
export function projectScenario(
  start: ProjectionStart,
  futures: Pick<SardineFutures, "surveys" | "draws" | "series">,
  scenario: Pick<SardineScenario, "westernTonnes">,
  { cases, horizons, seed }: ScenarioPlan,
): ScenarioRun[] {
  const noise = mortalityNoise(seed, start.year, start.year + Math.max(...horizons), futures.draws);
  const westernTonnes = westernPaths(futures, scenario, range(start.year, start.year + noise.length - 1));
  return cases.flatMap(({ variant, sigmaTilde }) => {
    const sigmas = sigmaTilde === undefined ? start.parameters.sigma_tilde! : Float64Array.of(sigmaTilde);
    const parameters = { ...start.parameters, sigma_tilde: sigmas };
    const moulters = projectPenguins({ ...start, parameters }, { westernTonnes, noise, variant });
    return summariseProjection(moulters, start.year, horizons).map((summary, i) => ({
      ...summary,
      variant,
      sigmaTilde: median(sigmas),
      ownSigma: sigmaTilde === undefined,
      horizon: horizons[i]!,
      ends: moulters[horizons[i]!]!,
    }));
  });
}

export interface RuleOutcome {
  distribution: string;
  rule: string;
  /** Median adult females in the first and last years, with fishing. */
  first: number;
  last: number;
  fished: Estimate;
  unfished: Estimate;
  toNoFishing: Estimate;
}

/** The futures of one rule and of its comparator. */
export function onlyRule(futures: SardineFutures, rule: string): SardineFutures {
  return { ...futures, scenarios: futures.scenarios.filter((it) => [rule, NO_FISHING].includes(it.rule)) };
}

/** The base projection under each rule beside no fishing. */
export function ruleOutcomes(
  start: ProjectionStart,
  futures: SardineFutures,
  { horizon, seed }: { horizon: number; seed: string },
): RuleOutcome[] {
  const plan: ScenarioPlan = { cases: [{ variant: "base" }], horizons: [horizon], seed };
  const runs = futures.scenarios.map((it) => ({ ...it, ...projectScenario(start, futures, it, plan)[0]! }));
  const estimate = (run: ProjectionSummary): Estimate => ({ ratio: run.ratio, mcse: monteCarloError(run) });
  return runs
    .filter(({ rule }) => rule !== NO_FISHING)
    .map((fished) => {
      const { distribution, rule, envelopes } = fished;
      const unfished = runs.find((it) => it.rule === NO_FISHING && it.distribution === distribution)!;
      return {
        distribution,
        rule,
        first: envelopes[0]!.median,
        last: envelopes.at(-1)!.median,
        fished: estimate(fished),
        unfished: estimate(unfished),
        toNoFishing: pairedRatio(fished, unfished),
      };
    });
}
