// The printed cells of sardine futures and penguin projections (Robinson 2013, chapter 5).
import { mean, range } from "../../numerics/summaries.ts";
import type { Sensitivity } from "../advice/sensitivity.ts";
import { type SardineFutures, type SardineScenario, westernPaths } from "../projections/futures.ts";
import type { Projection } from "../projections/projection.ts";
import { type ComputedCell, unlessConverged } from "./computed.ts";
import { meanCell } from "./draws.ts";
import { quantityName } from "./printed.ts";

/** The base variant at the main horizon, which is listed first. The projections must be of one fit. */
export function ratioCells(projections: readonly Projection[]): ComputedCell[] {
  return projections
    .filter(({ variant, horizon }) => variant === "base" && horizon === projections[0]!.horizon)
    .flatMap(({ sigmaTilde, distribution, rule, toNoFishing, origin, converged, ...own }) =>
      Object.entries({ ratio: own, ratio_to_no_fishing: toNoFishing }).map(([name, { ratio, mcse }]) => ({
        quantity: quantityName(name, sigmaTilde, distribution, rule),
        value: ratio,
        mcse,
        origin,
        ...unlessConverged(converged),
      })),
    );
}

/** The two medians are given the relative error of their ratio. The first varies less than that. */
export function sensitivityCells({ fault, outcomes }: Sensitivity): ComputedCell[] {
  return outcomes.flatMap(({ distribution, first, last, fished: { ratio, mcse } }) =>
    Object.entries({ first_moulters: first, last_moulters: last, ratio }).map(([quantity, value]) => ({
      quantity: quantityName(distribution, quantity),
      value,
      mcse: (value * mcse) / ratio,
      ...unlessConverged(!fault),
    })),
  );
}

/** The share of all draws of the first `years` in which the west has less than `threshold` of its largest survey. */
export function shortageCell(
  futures: SardineFutures,
  scenario: SardineScenario,
  { threshold, years }: { threshold: number; years: number },
): ComputedCell {
  const limit = threshold * Math.max(...futures.surveys.map(({ tonnes }) => tonnes));
  const lastSurvey = futures.surveys.at(-1)!.year;
  const paths = westernPaths(futures, scenario, range(lastSurvey + 1, lastSurvey + years));
  const shares = paths[0]!.map((_, draw) => mean(paths.map((path) => Number(path[draw]! < limit))));
  return meanCell(quantityName("share_below_threshold", scenario.distribution, scenario.rule), shares);
}
