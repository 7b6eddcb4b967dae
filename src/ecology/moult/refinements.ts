// The two refinements that Robinson (2013) proposes in section 6.2.1. Both draw on the colony's other seasons.
import { median } from "../../numerics/summaries.ts";
import { type Normal, type PulsePrior, parametersOf, type SeasonFit } from "./fit-season.ts";

/** Fewer seasons than this say too little about how seasons differ. */
export const LEAST_SEASONS = 3;
/** A few seasons can agree by chance more closely than seasons do. */
const LEAST_SPREAD = { peakDays: 5, lnSd: 0.15 };
/** The standard deviation of a normal, over its median absolute deviation. */
const MAD_TO_SD = 1.4826;

/** The variance of a count over its mean: the square of the median dispersion, and at least 1. */
export function overdispersion(fits: readonly SeasonFit[]): number | undefined {
  const dispersions = fits.flatMap(({ dispersion }) => dispersion ?? []);
  return dispersions.length > 0 ? Math.max(1, median(dispersions) ** 2) : undefined;
}

/** The fit with the lowest quasi-AIC, of those that converged if any did; of equals, the first. */
export function chooseByQaic(fits: readonly SeasonFit[], cHat: number): SeasonFit {
  const qaic = (fit: SeasonFit): number => (2 * fit.nll) / cHat + 2 * parametersOf(fit.components);
  const converged = fits.filter(({ verdict }) => verdict.converged);
  return (converged.length > 0 ? converged : fits).reduce((best, fit) => (qaic(fit) < qaic(best) ? fit : best));
}

/** By medians, so that one season's stray pulse moves nothing. */
function normalOf(values: readonly number[], leastSd: number): Normal {
  const mean = median(values);
  return { mean, sd: Math.max(leastSd, MAD_TO_SD * median(values.map((value) => Math.abs(value - mean)))) };
}

/** Pulses are matched across seasons by width, since a narrow peak sits on a broad base that may peak on either side. */
export function priorsFrom(others: readonly SeasonFit[]): PulsePrior[] {
  const byWidth = others.map(({ curve, components }) => curve.slice(0, components).sort((a, b) => a.sd - b.sd));
  return byWidth[0]!.map((_, k) => ({
    peak: normalOf(
      byWidth.map((pulses) => pulses[k]!.peak),
      LEAST_SPREAD.peakDays,
    ),
    lnSd: normalOf(
      byWidth.map((pulses) => Math.log(pulses[k]!.sd)),
      LEAST_SPREAD.lnSd,
    ),
  }));
}
