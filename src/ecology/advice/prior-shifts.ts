// How far the advice depends on each prior, by reweighting the trajectories in place of fitting again.
import { total } from "../../numerics/summaries.ts";
import type { ColonyFit } from "../population/lead/fit.ts";
import { parametersOf } from "../population/lead/parameters.ts";
import { centreOf, fromScale, type PriorName, toScale } from "../population/lead/priors.ts";
import { entryFor, type Paths } from "../projections/penguins.ts";

export interface PriorShift {
  prior: PriorName;
  direction: "lower" | "higher";
  /** The prior's median, once it is moved. */
  median: number;
  distribution: string;
  fishingRatio: number;
  changeFished: number;
  /** The posterior draws that the weights are worth. */
  effectiveDraws: number;
}

/** Weights that are worth fewer draws than this give medians too rough to quote. */
export const FEWEST_DRAWS = 100;

/** Sorts once, and then finds the median under any weights of the posterior draws. */
function weightedMedian(values: Float64Array, draws: number): (weights: Float64Array) => number {
  const order = Int32Array.from(values.keys()).sort((a, b) => values[a]! - values[b]!);
  const drawAt = order.map((t) => entryFor(t, values.length, draws));
  return (weights) => {
    let left = 0;
    for (let i = 0; i < drawAt.length; i++) left += weights[drawAt[i]!]! / 2;
    let i = 0;
    for (; i < drawAt.length - 1 && left > weights[drawAt[i]!]!; i++) left -= weights[drawAt[i]!]!;
    return values[order[i]!]!;
  };
}

/**
 * Moves each prior's median down and up by one of its standard deviations. A prior that k parameters share moves by
 * 1/√k of that, which is as large a change to the joint prior.
 */
export function priorShifts(
  fit: Pick<ColonyFit, "data" | "assumptions" | "priors" | "draws">,
  scenarios: readonly { distribution: string; fished: Paths; unfished: Paths }[],
): PriorShift[] {
  const draws = fit.draws.alpha!.length;
  const changeOf = (paths: Paths): ((weights: Float64Array) => number) => {
    const [first, last] = [weightedMedian(paths[0]!, draws), weightedMedian(paths.at(-1)!, draws)];
    return (weights) => last(weights) / first(weights);
  };
  const changes = scenarios.map((it) => ({ ...it, fished: changeOf(it.fished), unfished: changeOf(it.unfished) }));
  const parameters = parametersOf(fit);
  return [...new Set(parameters.map(({ prior }) => prior))].flatMap((name) => {
    const prior = fit.priors[name];
    const members = parameters.filter((it) => it.prior === name).map((it) => fit.draws[it.name]!);
    const shift = prior.sd / Math.sqrt(members.length);
    const sums = members[0]!.map((_, draw) => total(members.map((values) => toScale(prior.scale, values[draw]!))));
    return (["lower", "higher"] as const).flatMap((direction) => {
      const move = direction === "lower" ? -shift : shift;
      // Two normal densities that differ only in their means have a ratio that is exponential in the parameter.
      const weights = sums.map((value) => Math.exp((move * (value - sums[0]!)) / prior.sd ** 2));
      const effectiveDraws = total(weights) ** 2 / total(weights.map((weight) => weight * weight));
      const median = fromScale(prior.scale, centreOf(prior) + move) as number;
      return changes.map(({ distribution, fished, unfished }) => {
        const changeFished = fished(weights);
        const fishingRatio = changeFished / unfished(weights);
        return { prior: name, direction, median, distribution, fishingRatio, changeFished, effectiveDraws };
      });
    });
  });
}
