import { add, log, log1p, mul, neg, type Scalar, sub, sum } from "../../numerics/autodiff/scalar.ts";
import type { Lookup, Model } from "../../numerics/model/model.ts";
import { mean, range, total } from "../../numerics/summaries.ts";
import { type CjsRates, cjsNegativeLogLikelihood } from "./cjs.ts";
import type { MArrays } from "./m-array.ts";

export interface SurvivalForm {
  name: string;
  survival: "constant" | "time";
  resighting: "constant" | "time";
  /** What sets a bird's first interval apart: nothing, a survival of its own, or transients in each cohort. */
  first: "same" | "own" | "transients";
}

/** Each comes after those that it contains, whose estimates it starts from. */
export const survivalForms: readonly SurvivalForm[] = [
  { name: "phi(.)p(.)", survival: "constant", resighting: "constant", first: "same" },
  { name: "phi(t)p(.)", survival: "time", resighting: "constant", first: "same" },
  { name: "phi(.)p(t)", survival: "constant", resighting: "time", first: "same" },
  { name: "phi(t)p(t)", survival: "time", resighting: "time", first: "same" },
  { name: "phi(first/.)p(.)", survival: "constant", resighting: "constant", first: "own" },
  { name: "phi(t)p(t)+transience", survival: "time", resighting: "time", first: "transients" },
];

/** A probability of the model. Survival and transients go by the occasion that starts an interval, p by its end. */
export interface Rate {
  parameter: "phi" | "phi_first" | "p" | "transients";
  /** By position. Null for a rate that is constant. */
  occasion: number | null;
}

export interface Releases {
  arrays: MArrays;
  /** For each interval, whether anyone looked for birds at its end. If not, p is zero. */
  watched: readonly boolean[];
  /** The length of each interval, in the unit of time that survival is given for. By default, 1. */
  lengths?: readonly number[];
}

/**
 * A survival is fitted as that over its own interval or, if constant, over the mean one. The search is then the same
 * whether the intervals are in years or in days. Other rates have a span of 1.
 */
export function spanOf({ parameter, occasion }: Rate, { lengths }: Releases): number {
  if (!lengths || !parameter.startsWith("phi")) return 1;
  return occasion === null ? mean(lengths) : lengths[occasion]!;
}

/**
 * Logarithms are taken of the rates, so they stop this short of zero. Newton's step away from there only doubles a
 * rate, and must clear the gap within which the optimiser puts it back on its bound.
 */
export const FLOOR = 5e-8;

export const rateName = ({ parameter, occasion }: Rate): string =>
  `${parameter}${occasion === null ? "" : `_${occasion + 1}`}`;

export function ratesOf(form: SurvivalForm, { arrays, watched }: Releases): Rate[] {
  const hasCohort = (i: number): boolean => total(arrays.firstReleases[i]!) > 0;
  const intervals = range(
    watched.findIndex((_, i) => hasCohort(i)),
    watched.lastIndexOf(true),
  );
  const each = (parameter: Rate["parameter"], occasions: (number | null)[]): Rate[] =>
    occasions.map((occasion) => ({ parameter, occasion }));
  return [
    ...each("phi_first", form.first === "own" ? [null] : []),
    ...each("phi", form.survival === "time" ? intervals : [null]),
    ...each("p", form.resighting === "time" ? intervals.filter((i) => watched[i]).map((i) => i + 1) : [null]),
    ...each("transients", form.first === "transients" ? intervals.filter(hasCohort) : []),
  ];
}

/**
 * The parameters are the probabilities themselves, so that an estimate of 0 or 1 is a point on a bound. The derived
 * quantities are the log chances of next sightings: all that the data can tell of the parameters.
 */
export function survivalModel(rates: readonly Rate[], releases: Releases): Model {
  const { arrays, watched, lengths } = releases;
  const declared = new Set(rates.map(rateName));
  const cjsRates = (value: Lookup): CjsRates => {
    const rate = (parameter: Rate["parameter"], occasion: number, otherwise: Scalar): Scalar => {
      const name = [rateName({ parameter, occasion }), parameter].find((it) => declared.has(it));
      return name ? value(name) : otherwise;
    };
    const phi = watched.map((_, i) => rate("phi", i, 1));
    const isConstant = declared.has("phi");
    const over = (i: number, logRate: Scalar): Scalar =>
      lengths && isConstant ? mul(lengths[i]! / mean(lengths), logRate) : logRate;
    return {
      logSurvival: phi.map((survival, i) => over(i, log(survival))),
      resighting: watched.map((looked, i) => (looked ? rate("p", i + 1, 0) : 0)),
      transience: phi.map((later, i) =>
        declared.has("phi_first")
          ? over(i, sub(log(later), log(value("phi_first"))))
          : neg(log1p(neg(rate("transients", i, 0)))),
      ),
    };
  };
  return {
    parameters: rates.map((rate) => {
      const [lower, upper] = rate.parameter === "transients" ? [0, 1 - FLOOR] : [FLOOR, 1];
      return { name: rateName(rate), start: 0.5, lower, upper };
    }),
    evaluate(value) {
      const cjs = cjsRates(value);
      return { components: { tags: cjsNegativeLogLikelihood(arrays, cjs) }, derived: logChances(cjs, releases) };
    },
  };
}

/** The ratio of two later cells is the same in every row of the m-arrays, so all but the first row give one cell. */
function logChances(
  { logSurvival, resighting, transience }: CjsRates,
  { arrays, watched }: Releases,
): Record<string, Scalar> {
  const rows = watched.flatMap((_, i) => [
    { i, birds: total(arrays.firstReleases[i]!), first: neg(transience[i]!) },
    { i, birds: total(arrays.reReleases[i]!), first: 0 },
  ]);
  const cells = rows
    .filter(({ birds }) => birds > 0)
    .flatMap(({ i, first }, row) =>
      range(i, watched.length - 1)
        .filter((j) => watched[j])
        .slice(0, row === 0 ? undefined : 1)
        .map((j) => {
          const missed = resighting.slice(i, j).map((p) => log1p(neg(p)));
          return add(first, sum(logSurvival.slice(i, j + 1)), sum(missed), log(resighting[j]!));
        }),
    );
  return Object.fromEntries(cells.entries());
}
