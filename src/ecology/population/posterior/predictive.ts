import { asNumber } from "../../../numerics/autodiff/scalar.ts";
import type { Random } from "../../../numerics/random.ts";
import { quantiles } from "../../../numerics/summaries.ts";
import type { PopulationFit } from "../fit.ts";
import { moultSd } from "../model.ts";

export interface PredictiveCheck {
  series: "moult" | "juvenile";
  /** The chance that replicated data fit worse than the real data, by the sum of squared standardised residuals. */
  p: number;
  /** `p` is the chance that a replicate exceeds the observation. */
  years: { year: number; observed: number; q5: number; median: number; q95: number; p: number }[];
}

/** Replicates each observation once for every draw. `valueIn` gives a parameter or a state in a draw. */
export function predictiveChecks(
  { data, structure }: Pick<PopulationFit, "data" | "structure">,
  { draws, valueIn }: { draws: number; valueIn(name: string, draw: number): number },
  random: Random,
): PredictiveCheck[] {
  return (["moult", "juvenile"] as const).map((series) => {
    const replicatesWorseBy = new Float64Array(draws);
    const years = data.years.flatMap(({ year, females, cv, juvenileProportion }) => {
      const observed = series === "moult" ? females : juvenileProportion;
      if (observed === null) return [];
      const replicates = new Float64Array(draws).map((_, draw) => {
        const value = (name: string): number => valueIn(name, draw);
        const expected = value(`${series === "moult" ? "moulters" : "juvenile_proportion"}_${year}`);
        const sd = series === "moult" ? asNumber(moultSd(cv, structure, value)) : structure.juvenileSd;
        const error = random.normal();
        replicatesWorseBy[draw]! += error ** 2 - (Math.log(observed / expected) / sd) ** 2;
        return expected * Math.exp(sd * error);
      });
      const [q5, median, q95] = quantiles(replicates, [0.05, 0.5, 0.95]);
      return [{ year, observed, q5, median, q95, p: replicates.filter((value) => value > observed).length / draws }];
    });
    return { series, years, p: replicatesWorseBy.filter((excess) => excess > 0).length / draws };
  });
}
