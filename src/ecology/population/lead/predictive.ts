// Posterior predictive checks (Gelman, Meng and Stern 1996), one for each series.
import { asNumber } from "../../../numerics/autodiff/scalar.ts";
import type { Random } from "../../../numerics/random.ts";
import { quantiles, total } from "../../../numerics/summaries.ts";
import { resightings } from "../../tags/m-array.ts";
import { type ColonyData, type TagSeries, tagYears } from "./data.ts";
import { normalSeries, type Prediction, scaleOf } from "./model.ts";
import { resightingIn, transientIn } from "./parameters.ts";
import { fromScale, toScale } from "./priors.ts";

export interface CheckedYear {
  year: number;
  observed: number;
  /** Of the replicates. */
  q5: number;
  median: number;
  q95: number;
  /** The chance that a replicate exceeds the observation. */
  p: number;
}

export interface SeriesCheck {
  /** `moult`, `juvenile`, `pairs`, `survival`, `prey`, or `tags_<name>`, whose years count the birds seen again. */
  series: string;
  /** The chance that replicated data fit worse than the real data. Near 0, the model cannot explain the series. */
  p: number;
  years: CheckedYear[];
}

type Columns = Readonly<Record<string, Float64Array>>;

/** Each replicate of a tag series draws a whole m-array, so fewer are made. */
const MOST_TAG_REPLICATES = 500;

const shareAbove = (values: Float64Array, limit: number): number =>
  values.reduce((count, value) => count + Number(value > limit), 0) / values.length;

function checkedYear(year: number, observed: number, replicates: Float64Array): CheckedYear {
  const [q5, median, q95] = quantiles(replicates, [0.05, 0.5, 0.95]);
  return { year, observed, q5, median, q95, p: shareAbove(replicates, observed) };
}

/** The discrepancy is the sum of squared standardised residuals. */
function checkNormal(predictions: readonly Prediction[], columns: Columns, random: Random): SeriesCheck {
  const { series } = predictions[0]!;
  const scale = scaleOf(series);
  const replicatesWorseBy = new Float64Array(columns.alpha!.length);
  const years = predictions.map(({ year, observed }) => {
    const [variances, scaled] = [columns[`${series} ${year} variance`]!, toScale(scale, observed)];
    const replicates = columns[`${series} ${year} mean`]!.map((mean, draw) => {
      const error = random.normal();
      replicatesWorseBy[draw]! += error * error - ((scaled - mean) * (scaled - mean)) / variances[draw]!;
      return asNumber(fromScale(scale, mean + Math.sqrt(variances[draw]!) * error));
    });
    return checkedYear(year, observed, replicates);
  });
  return { series, years, p: shareAbove(replicatesWorseBy, 0) };
}

/** The expected rows of both m-arrays, in one draw. */
function expectedRows(series: TagSeries, value: (name: string) => number): number[][] {
  const years = tagYears(series);
  const rowOf = (observed: number[], i: number, stay: number): number[] => {
    let unseen = total(observed) * stay;
    const cells = years.map((year, j) => {
      if (j < i) return 0;
      const [alive, p] = [unseen * value(`survival_${year}`), value(resightingIn(year + 1, series))];
      unseen = alive * (1 - p);
      return alive * p;
    });
    return [...cells, Math.max(0, total(observed) - total(cells))];
  };
  return [
    ...series.arrays.firstReleases.map((row, i) => rowOf(row, i, 1 - value(transientIn(years[i]!, series)))),
    ...series.arrays.reReleases.map((row, i) => rowOf(row, i, 1)),
  ];
}

/** The discrepancy is Freeman and Tukey's. Birds are replicated in clumps of ĉ, and each row keeps its releases. */
function checkTags(series: TagSeries, columns: Columns, random: Random): SeriesCheck {
  const { arrays, overdispersion, name } = series;
  const observed = [...arrays.firstReleases, ...arrays.reReleases];
  const draws = columns.alpha!.length;
  const count = Math.min(draws, MOST_TAG_REPLICATES);
  const seen = tagYears(series).map(() => new Float64Array(count));
  const replicatesWorseBy = new Float64Array(count).map((_, r) => {
    const expected = expectedRows(series, (column) => columns[column]![Math.floor((r * draws) / count)]!);
    const replicate = expected.map((row) => {
      const clumps = row.map((birds) => (birds > 0 ? random.poisson(birds / overdispersion) : 0));
      return total(clumps) > 0 ? clumps.map((n) => (n * total(row)) / total(clumps)) : row;
    });
    for (const [j, ofYear] of seen.entries()) ofYear[r] = total(replicate.map((row) => row[j]!));
    const distance = (rows: number[][]): number =>
      total(rows.flatMap((row, i) => row.map((birds, j) => (Math.sqrt(birds) - Math.sqrt(expected[i]![j]!)) ** 2)));
    return distance(replicate) - distance(observed);
  });
  const years = resightings(arrays).map((birds, j) => checkedYear(arrays.firstYear + j + 1, birds, seen[j]!));
  return { series: `tags_${name}`, years, p: shareAbove(replicatesWorseBy, 0) };
}

/** `columns` holds the draws of the parameters, of survival, and of each prediction's mean and variance. */
export function checkSeries(
  { tags }: ColonyData,
  predictions: readonly Prediction[],
  columns: Columns,
  random: Random,
): SeriesCheck[] {
  const bySeries = normalSeries.map((wanted) => predictions.filter(({ series }) => series === wanted));
  return [
    ...bySeries.filter((own) => own.length > 0).map((own) => checkNormal(own, columns, random)),
    ...tags.map((series) => checkTags(series, columns, random)),
  ];
}
