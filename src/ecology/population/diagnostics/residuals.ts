import { asNumber } from "../../../numerics/autodiff/scalar.ts";
import { groupBy } from "../../../numerics/group-by.ts";
import { lookupAt } from "../../../numerics/model/fit.ts";
import { type RunsTest, runsTest } from "../../../numerics/runs-test.ts";
import type { PopulationFit } from "../fit.ts";
import { moultSd, reproductionMeans } from "../model.ts";
import { effectSd } from "../mortality.ts";

export interface ResidualSeries {
  series: "moult" | "juvenile" | "mortality" | "reproduction";
  /** The residual is on the scale of its distribution: logarithmic for all but reproduction. */
  years: { year: number; observed: number; expected: number; residual: number; standardised: number }[];
  test: RunsTest;
}

type Row = Pick<ResidualSeries, "series"> & ResidualSeries["years"][number];

/** Observations about the fit, and fitted rates about their curves. */
export function residualsOf(fit: PopulationFit): ResidualSeries[] {
  const { data, structure, annual } = fit;
  const { leastMortality, mostReproduction } = structure;
  const value = lookupAt(fit);
  const means = reproductionMeans(data, structure, value);
  const rows = annual.flatMap((fitted, y) => {
    const { year, females, cv, juvenileProportion } = data.years[y]!;
    const f = fitted.expectedMortality - leastMortality;
    const meanReproduction = mostReproduction * asNumber(means[y]!);
    const row = (
      series: ResidualSeries["series"],
      [observed, expected]: [number, number],
      sd: number,
      residual: number = Math.log(observed / expected),
    ): Row => ({ series, year, observed, expected, residual, standardised: residual / sd });
    return [
      row("moult", [females, fitted.moulters], asNumber(moultSd(cv, structure, value))),
      ...(juvenileProportion
        ? [row("juvenile", [juvenileProportion, fitted.juvenileProportion], structure.juvenileSd)]
        : []),
      row(
        "mortality",
        [fitted.mortality, fitted.expectedMortality],
        asNumber(effectSd(f, value("sigma_tilde"), structure)),
        value(`x_${year}`),
      ),
      row(
        "reproduction",
        [fitted.reproduction, meanReproduction],
        mostReproduction * structure.reproductionSd,
        fitted.reproduction - meanReproduction,
      ),
    ];
  });
  return groupBy(rows, ({ series }) => series).map((own) => ({
    series: own[0]!.series,
    years: own.map(({ series: _, ...year }) => year),
    test: runsTest(own.map(({ residual }) => residual)),
  }));
}
