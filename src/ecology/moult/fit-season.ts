import { div, exp, log, mul, type Scalar, square, sub, sum } from "../../numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../numerics/model/compiled-model.ts";
import { describeFit, lookupAt, lowestMinimum } from "../../numerics/model/fit.ts";
import type { Lookup, Model } from "../../numerics/model/model.ts";
import type { Verdict } from "../../numerics/optimise/verdict.ts";
import { range, total } from "../../numerics/summaries.ts";
import { type Curve, expectedCount, logExpectedCount, type Pulse, seasonTotal, type Visit } from "./curve.ts";
import { startingCurves } from "./starts.ts";

export type Components = 1 | 2;
export const parametersOf = (components: Components): number => 3 * components;

export interface Normal {
  mean: number;
  sd: number;
}

export interface PulsePrior {
  peak: Normal;
  lnSd: Normal;
}

export interface CurveForm {
  components: Components;
  /** One for each component. They are weighed against counts whose variance is `cHat` times their mean. */
  priors?: { pulses: PulsePrior[]; cHat: number };
}

export interface CurveSettings {
  sheddingDays: number;
  /** The bounds on each pulse's standard deviation, in days. */
  pulseSd: { least: number; most: number };
}

export interface SeasonFit {
  /** In order of peak. */
  curve: Curve;
  components: Components;
  withPriors: boolean;
  total: number;
  /** Of the counts alone. */
  nll: number;
  /** The CV of the total if counts were Poisson. */
  poissonCv: number | null;
  dispersion: number | null;
  atBound: boolean;
  verdict: Verdict;
}

function curveFrom(value: Lookup, components: Components): Curve<Scalar> {
  const pulse = (k: number): Pulse<Scalar> => ({
    n: exp(value(`ln_n${k}`)),
    peak: value(`peak${k}`),
    sd: value(`sd${k}`),
  });
  return [pulse(1), components === 2 ? pulse(2) : { ...pulse(1), n: 0 }];
}

function moultModel(
  visits: readonly Visit[],
  length: number,
  { sheddingDays, pulseSd }: CurveSettings,
  { components, priors }: CurveForm,
): Model {
  const distance = (x: Scalar, { mean, sd }: Normal): Scalar => mul(0.5, square(div(sub(x, mean), sd)));
  return {
    parameters: range(1, components).flatMap((k) => [
      // The limits on ln n only stop a pulse that the counts do not need from drifting for ever.
      { name: `ln_n${k}`, start: 0, lower: -10, upper: 30 },
      { name: `peak${k}`, start: 1, lower: 1, upper: length + 1 },
      { name: `sd${k}`, start: pulseSd.least, lower: pulseSd.least, upper: pulseSd.most },
    ]),
    evaluate(value) {
      const curve = curveFrom(value, components);
      const terms = visits.map(({ day, count }) => {
        const logExpected = logExpectedCount(curve, day);
        return sub(exp(logExpected), mul(count, logExpected));
      });
      const penalties = (priors?.pulses ?? []).flatMap(({ peak, lnSd }, k) => [
        distance(curve[k]!.peak, peak),
        distance(log(curve[k]!.sd), lnSd),
      ]);
      return {
        components: { counts: sum(terms), priors: mul(priors?.cHat ?? 0, sum(penalties)) },
        derived: { ln_total: log(seasonTotal(curve, length, sheddingDays)) },
      };
    },
  };
}

/** Equation 2.7: counts are pooled in date order until more than 5 birds are expected, and a remainder joins the last pool. */
function dispersionOf(visits: readonly Visit[], curve: Curve, parameters: number): number | null {
  const pools = [{ observed: 0, expected: 0 }];
  for (const { day, count } of visits) {
    const open = pools.at(-1)!;
    open.observed += count;
    open.expected += expectedCount(curve, day);
    if (open.expected > 5) pools.push({ observed: 0, expected: 0 });
  }
  const remainder = pools.pop()!;
  if (pools.length <= parameters) return null;
  pools.at(-1)!.observed += remainder.observed;
  pools.at(-1)!.expected += remainder.expected;
  const chiSquare = total(pools.map(({ observed, expected }) => (observed - expected) ** 2 / expected));
  return Math.sqrt(chiSquare / (pools.length - parameters));
}

/** Fits the curve to visits in date order, from many fixed starts. */
export function fitSeason(
  visits: readonly Visit[],
  length: number,
  settings: CurveSettings,
  form: CurveForm,
): SeasonFit {
  const { components, priors } = form;
  const compiled = new CompiledModel(moultModel(visits, length, settings, form));
  const usual = priors?.pulses.map(({ peak, lnSd }) => ({ peak: peak.mean, sd: Math.exp(lnSd.mean) }));
  const starts = startingCurves(visits, length, components, usual).map((pulses) =>
    Float64Array.from(pulses.flatMap(({ n, peak, sd }) => [Math.log(n), peak, sd])),
  );
  const fit = describeFit(compiled, lowestMinimum(compiled, starts));
  const [first, second] = curveFrom(lookupAt(fit), components) as Curve;
  const curve: Curve = first.peak <= second.peak ? [first, second] : [second, first];
  return {
    curve,
    components,
    withPriors: priors !== undefined,
    total: Math.exp(fit.derived.ln_total!.estimate),
    nll: fit.components.counts!,
    poissonCv: fit.derived.ln_total!.se,
    dispersion: dispersionOf(visits, curve, parametersOf(components)),
    atBound: fit.parameters.some((parameter) => parameter.atBound),
    verdict: fit.verdict,
  };
}
