// The population model under each harvest rule.
import { range } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import { scaledPrey } from "../population/lead/data.ts";
import { lastYearOf } from "../population/lead/fit.ts";
import type { SeriesName } from "../surveys/indices.ts";
import { colonyNoise, type ProjectableColony, projectColony } from "./colony.ts";
import { type SardineFutures, type SardineScenario, westernPaths } from "./futures.ts";
import type { Paths } from "./penguins.ts";
import { autoregressivePrey, sharedPrey } from "./prey.ts";

function requireSameSeries(fit: ProjectableColony, surveys: ReadonlyMap<number, number>, series: SeriesName): void {
  const shared = sharedPrey(fit, surveys);
  const unlike = shared.find(({ alike }) => !alike);
  if (shared.length > 0 && !unlike) return;
  const found = unlike
    ? `in ${unlike.year} the fit has ${unlike.fitted} and the survey ${unlike.given} tonnes`
    : "they have no year in common";
  throw new DataError(
    `The fit's prey is not the ${series.survey} ${series.region} ${series.species} of the futures: ${found}. ` +
      "Fit that series, in tonnes, or use populationForecast, which needs no harvest rule.",
  );
}

/** A typed array's own `map` takes several times as long. */
function scaledBy(tonnes: Float64Array, scale: number): Float64Array {
  const prey = new Float64Array(tonnes.length);
  for (let i = 0; i < prey.length; i++) prey[i] = tonnes[i]! / scale;
  return prey;
}

/** The adult females that a moult count would show under each scenario. All share their random numbers. */
export function projectFishing(
  fit: ProjectableColony,
  futures: SardineFutures,
  { horizon, seed }: { horizon: number; seed: string },
): { scenario: SardineScenario; moulters: Paths }[] {
  const surveys = new Map(futures.surveys.map(({ year, tonnes }) => [year, tonnes]));
  requireSameSeries(fit, surveys, futures.series);
  const { preyScale } = fit.data;
  const [first, lastSurvey] = [lastYearOf(fit) + 1, futures.surveys.at(-1)!.year];
  const plan = { years: horizon + 1, trajectories: futures.draws, seed };
  const noise = colonyNoise(fit, plan, { pairs: false });
  const surveyed = scaledPrey(surveys, preyScale, () => {});
  const past = autoregressivePrey(
    fit,
    { ...plan, years: Math.max(0, Math.min(plan.years, lastSurvey + 1 - first)) },
    surveyed,
  );
  return futures.scenarios.map((scenario) => {
    const future = westernPaths(futures, scenario, range(first + past.length, first + horizon));
    const prey = [...past, ...future.map((tonnes) => scaledBy(tonnes, preyScale))];
    return { scenario, moulters: projectColony(fit, { prey, noise }).moulters };
  });
}
