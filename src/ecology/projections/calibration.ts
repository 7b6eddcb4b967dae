// Fits the built-in sardine model to how often another operating model left the west short of sardine.
import { leastSquares } from "../../numerics/linear/least-squares.ts";
import { total } from "../../numerics/summaries.ts";
import type { HarvestSituation } from "./harvest-rule.ts";
import { type OperatingModel, type SardineSimulation, simulateSardine } from "./sardine.ts";

export const calibrated = ["capacity", "recruitmentSd", "catchMultiplier"] as const;

export interface CalibrationCase {
  westernProportions: number[];
  setTac(situation: HarvestSituation): number;
  /** The share of all years and draws that should fall below the threshold. */
  share: number;
}

export interface Calibration {
  model: OperatingModel;
  /** For each case, with this model. */
  shares: number[];
  converged: boolean;
}

type Setting = Omit<SardineSimulation, "westernProportions"> & { thresholdTonnes: number };

export function sharesBelow(setting: Setting, cases: readonly CalibrationCase[]): number[] {
  return cases.map(({ westernProportions, setTac }) => {
    const { westernTonnes } = simulateSardine({ ...setting, westernProportions }, setTac);
    let below = 0;
    for (const tonnes of westernTonnes) if (tonnes < setting.thresholdTonnes) below++;
    return below / westernTonnes.length;
  });
}

/** In the logs of the parameters. A share is a count, so it has no slope over a step much smaller than this. */
const DIFFERENCE = 0.1;
const SETTLED = 0.01;
const MOST_ITERATIONS = 15;

/** Least squares by Gauss-Newton steps from the setting's own model, with the same random numbers throughout. */
export function calibrate(setting: Setting, cases: readonly CalibrationCase[]): Calibration {
  const at = (
    logs: readonly number[],
  ): Omit<Calibration, "converged"> & { logs: readonly number[]; misfit: number } => {
    const model = { ...setting.model, ...Object.fromEntries(calibrated.map((name, j) => [name, Math.exp(logs[j]!)])) };
    const shares = sharesBelow({ ...setting, model }, cases);
    return { model, shares, logs, misfit: total(shares.map((share, i) => (share - cases[i]!.share) ** 2)) };
  };
  let best = at(calibrated.map((name) => Math.log(setting.model[name])));
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const { logs, shares, model } = best;
    const slopes = logs.map((_, j) =>
      at(logs.with(j, logs[j]! + DIFFERENCE)).shares.map((share, i) => (share - shares[i]!) / DIFFERENCE),
    );
    const { estimates } = leastSquares(
      slopes,
      cases.map(({ share }, i) => share - shares[i]!),
    );
    const longest = Math.max(...estimates.map(Math.abs));
    // The step is halved until it helps. When no step that matters does, this is the minimum.
    for (let length = Math.min(longest, 0.5); best.logs === logs; length /= 2) {
      if (length < SETTLED) return { model, shares, converged: true };
      const trial = at(logs.map((value, j) => value + (estimates[j]! * length) / longest));
      if (trial.misfit < best.misfit) best = trial;
    }
  }
  return { model: best.model, shares: best.shares, converged: false };
}
