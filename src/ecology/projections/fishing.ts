// The population model under each harvest rule.
import { range } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import { scaledPrey } from "../population/lead/data.ts";
import { lastYearOf } from "../population/lead/fit.ts";
import { colonyNoise, type ProjectableColony, projectColony } from "./colony.ts";
import { type SardineFutures, type SardineScenario, westernPaths } from "./futures.ts";
import type { Paths } from "./penguins.ts";
import { autoregressivePrey } from "./prey.ts";

/** Futures are divided by the fit's scale, which is right only if both are of one series in one unit. */
function requireSameSeries({ data }: ProjectableColony, { surveys, series }: SardineFutures): void {
  const shared = surveys.flatMap(({ year, tonnes }) => {
    const prey = data.years.find((it) => it.year === year)?.prey;
    return prey && tonnes > 0 ? [{ year, tonnes, fitted: prey * data.preyScale }] : [];
  });
  const unlike = shared.find(({ tonnes, fitted }) => Math.abs(fitted / tonnes - 1) > 0.01);
  if (shared.length > 0 && !unlike) return;
  const found = unlike
    ? `in ${unlike.year} the fit has ${+unlike.fitted.toPrecision(6)} and the survey ${unlike.tonnes} tonnes`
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
  requireSameSeries(fit, futures);
  const { preyScale } = fit.data;
  const [first, lastSurvey] = [lastYearOf(fit) + 1, futures.surveys.at(-1)!.year];
  const plan = { years: horizon + 1, trajectories: futures.draws, seed };
  const noise = colonyNoise(fit, plan, { pairs: false });
  const surveyed = scaledPrey(new Map(futures.surveys.map(({ year, tonnes }) => [year, tonnes])), preyScale, () => {});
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
