import { asNumber } from "../../../numerics/autodiff/scalar.ts";
import { lookupAt } from "../../../numerics/model/fit.ts";
import { mean } from "../../../numerics/summaries.ts";
import type { ModelYear } from "../data.ts";
import { advanceYear } from "../dynamics.ts";
import type { FittedYear, PopulationFit } from "../fit.ts";
import { naturalMortality, sardineMortality } from "../mortality.ts";

const trackedQuantities = ["moulters", "survival", "reproduction"] as const;
type Tracked = (typeof trackedQuantities)[number];
type Annual = readonly Pick<FittedYear, "year" | Tracked>[];

export interface Peel {
  lastYear: number;
  /** Why it is left out of rho and MASE; empty if it is not. */
  fault: string;
  annual: Annual;
}

export interface Hindcast {
  series: "moult" | "juvenile";
  year: number;
  observed: number;
  predicted: number;
  /** The year before's observation: the forecast to beat. */
  naive: number;
}

export interface Retrospective {
  base: Annual;
  peels: Peel[];
  rho: { quantity: Tracked; value: number; peels: number }[];
  hindcasts: Hindcast[];
  mase: { series: Hindcast["series"]; value: number; peels: number }[];
}

/** Mohn's rho: the mean relative difference between each usable peel, in its own last year, and the full fit. */
export function mohnsRho(base: Annual, peels: readonly Peel[]): Retrospective["rho"] {
  const usable = peels.filter(({ fault }) => fault === "");
  return trackedQuantities.map((quantity) => {
    const inYear = (annual: Annual, year: number): number => annual.find((row) => row.year === year)![quantity];
    const differences = usable.map(({ annual, lastYear }) => inYear(annual, lastYear) / inYear(base, lastYear) - 1);
    return { quantity, value: mean(differences), peels: usable.length };
  });
}

/** A peel's forecast of the next year, knowing that year's survey and oil spills but none of its penguin data. */
export function hindcastsFrom(peel: PopulationFit, next: ModelYear): Hindcast[] {
  const { structure, data, finalNumbers } = peel;
  const f = sardineMortality(next.sardine.tonnes / data.indexScale, lookupAt(peel), structure);
  const rates = { mortality: naturalMortality(f, 0, structure), reproduction: 0, spills: next.spills };
  const { moulters, juvenileProportion } = advanceYear(finalNumbers, rates, structure);
  const [last, year] = [data.years.at(-1)!, next.year];
  const [observed, naive] = [next.juvenileProportion, last.juvenileProportion];
  return [
    { series: "moult", year, observed: next.females, predicted: asNumber(moulters), naive: last.females },
    ...(observed && naive
      ? [{ series: "juvenile", year, observed, predicted: asNumber(juvenileProportion), naive } as const]
      : []),
  ];
}

/** The mean absolute scaled error, on the log scale. Below 1, the model forecasts better than "the same as last year". */
export function hindcastSkill(hindcasts: readonly Hindcast[]): Retrospective["mase"] {
  return (["moult", "juvenile"] as const).map((series) => {
    const own = hindcasts.filter((hindcast) => hindcast.series === series);
    const error = (forecast: "predicted" | "naive"): number =>
      mean(own.map((it) => Math.abs(Math.log(it.observed / it[forecast]))));
    return { series, value: error("predicted") / error("naive"), peels: own.length };
  });
}
