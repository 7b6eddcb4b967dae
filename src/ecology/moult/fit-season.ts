import { exp, log, mul, type Scalar, sub, sum } from "../../numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../numerics/model/compiled-model.ts";
import { describeFit, lookupAt, lowestMinimum } from "../../numerics/model/fit.ts";
import type { Lookup, Model } from "../../numerics/model/model.ts";
import type { Verdict } from "../../numerics/optimise/verdict.ts";
import { total } from "../../numerics/summaries.ts";
import { type Curve, expectedCount, logExpectedCount, type Pulse, seasonTotal, type Visit } from "./curve.ts";
import { startingCurves } from "./starts.ts";

export const CURVE_PARAMETERS = 6;

export interface CurveSettings {
  sheddingDays: number;
  /** The bounds on each pulse's standard deviation, in days. */
  pulseSd: { least: number; most: number };
}

export interface SeasonFit {
  /** In order of peak. */
  curve: Curve;
  total: number;
  nll: number;
  /** The CV of the total if counts were Poisson. */
  poissonCv: number | null;
  dispersion: number | null;
  atBound: boolean;
  verdict: Verdict;
}

function curveFrom(value: Lookup): Curve<Scalar> {
  const pulse = (k: number): Pulse<Scalar> => ({
    n: exp(value(`ln_n${k}`)),
    peak: value(`peak${k}`),
    sd: value(`sd${k}`),
  });
  return [pulse(1), pulse(2)];
}

function moultModel(visits: readonly Visit[], length: number, { sheddingDays, pulseSd }: CurveSettings): Model {
  return {
    parameters: [1, 2].flatMap((k) => [
      // The limits on ln n only stop a pulse that the counts do not need from drifting for ever.
      { name: `ln_n${k}`, start: 0, lower: -10, upper: 30 },
      { name: `peak${k}`, start: 1, lower: 1, upper: length + 1 },
      { name: `sd${k}`, start: pulseSd.least, lower: pulseSd.least, upper: pulseSd.most },
    ]),
    evaluate(value) {
      const curve = curveFrom(value);
      const terms = visits.map(({ day, count }) => {
        const logExpected = logExpectedCount(curve, day);
        return sub(exp(logExpected), mul(count, logExpected));
      });
      return {
        components: { counts: sum(terms) },
        derived: { ln_total: log(seasonTotal(curve, length, sheddingDays)) },
      };
    },
  };
}

/** Equation 2.7: counts are pooled in date order until more than 5 birds are expected, and a remainder joins the last pool. */
function dispersionOf(visits: readonly Visit[], curve: Curve): number | null {
  const pools = [{ observed: 0, expected: 0 }];
  for (const { day, count } of visits) {
    const open = pools.at(-1)!;
    open.observed += count;
    open.expected += expectedCount(curve, day);
    if (open.expected > 5) pools.push({ observed: 0, expected: 0 });
  }
  const remainder = pools.pop()!;
  if (pools.length <= CURVE_PARAMETERS) return null;
  pools.at(-1)!.observed += remainder.observed;
  pools.at(-1)!.expected += remainder.expected;
  const chiSquare = total(pools.map(({ observed, expected }) => (observed - expected) ** 2 / expected));
  return Math.sqrt(chiSquare / (pools.length - CURVE_PARAMETERS));
}

/** Fits the double Gaussian to visits in date order, from many fixed starts. */
export function fitSeason(visits: readonly Visit[], length: number, settings: CurveSettings): SeasonFit {
  const compiled = new CompiledModel(moultModel(visits, length, settings));
  const starts = startingCurves(visits, length).map((curve) =>
    Float64Array.from(curve.flatMap(({ n, peak, sd }) => [Math.log(n), peak, sd])),
  );
  const { parameters, objective, derived, verdict } = describeFit(compiled, lowestMinimum(compiled, starts));
  const [first, second] = curveFrom(lookupAt({ parameters })) as Curve;
  const curve: Curve = first.peak <= second.peak ? [first, second] : [second, first];
  return {
    curve,
    total: Math.exp(derived.ln_total!.estimate),
    nll: objective,
    poissonCv: derived.ln_total!.se,
    dispersion: dispersionOf(visits, curve),
    atBound: parameters.some((parameter) => parameter.atBound),
    verdict,
  };
}
