import type { Metapopulation } from "../../src/ecology/metapopulation/comparison.ts";
import type { Origin } from "../../src/engine/origin.ts";
import { tidy } from "../tidy.ts";

/** Every row names its case, and says whether that converged. */
export function metapopulationTables({ cases, trend }: Metapopulation, origin: Origin): Record<string, string> {
  const table = tidy(
    cases,
    ({ name }) => ({ case: name }),
    ({ verdict, simulated }) => ({ converged: verdict.converged, origin: simulated ? "simulated" : origin }),
  );
  return {
    "cases.csv": table(({ objective, parameters, verdict, rise }) => [
      {
        objective,
        estimated: parameters.filter(({ fixed }) => !fixed).length,
        trend_area: trend?.area,
        trend_from: trend?.from,
        trend_to: trend?.to,
        modelled_rise: rise?.modelled,
        counted_rise: rise?.counted,
        max_gradient: verdict.maxGradient,
        reason: verdict.reason,
      },
    ]),
    "parameters.csv": table(({ parameters, derived }) => [
      ...parameters.map(({ name, estimate, se, atBound, fixed }) => ({
        parameter: name,
        estimate,
        se,
        at_bound: atBound,
        fixed,
        derived: false,
      })),
      ...Object.entries(derived).map(([name, it]) => ({
        parameter: name,
        ...it,
        at_bound: false,
        fixed: false,
        derived: true,
      })),
    ]),
    "components.csv": table(({ components, objective, printed }) =>
      [...components, { component: "total", value: objective }].map(({ component, value }) => ({
        component,
        value,
        printed: printed?.[component],
      })),
    ),
    "annual.csv": table(({ years }) =>
      years.map((it) => ({
        area: it.area,
        year: it.year,
        projected: it.projected,
        breeders: it.breeders,
        moulters: it.moulters,
        moulters_seen: it.moultersSeen,
        juvenile_share: it.juvenileShare,
        adult_survival: it.adultSurvival,
        juvenile_survival: it.juvenileSurvival,
        chicks_per_pair: it.chicksPerPair,
        emigrants: it.emigrants,
        immigrants: it.immigrants,
        observed_breeders: it.observed.breeders,
        observed_moulters: it.observed.moulters,
        observed_juvenile_share: it.observed.juvenileShare,
      })),
    ),
    "ages.csv": table(({ years }) =>
      years.flatMap(({ area, year, projected, females }) =>
        females.map((number, i) => ({ area, year, projected, age: i + 1, females: number })),
      ),
    ),
  };
}
