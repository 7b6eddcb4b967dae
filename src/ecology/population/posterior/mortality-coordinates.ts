// The constraint Σ f·exp(X) = Σ f, imposed exactly. What is sampled is each year's excess mortality m = f·exp(X); X would
// have to move in step with every parameter of the curve. The constraint then determines one quantity, and the density
// gains a factor of one over the constraint's slope in that quantity. The posterior is the same as with X = Q·u + c,
// Q a basis of the sum-zero vectors, and the factor 1/Σf.
import {
  add,
  div,
  exp,
  log,
  mul,
  type Scalar,
  sqrt,
  square,
  sub,
  sum,
  wall,
} from "../../../numerics/autodiff/scalar.ts";
import type { Lookup, Parameter } from "../../../numerics/model/model.ts";
import { toUnbounded } from "../../../numerics/sample/unconstrain.ts";
import { mean } from "../../../numerics/summaries.ts";
import type { PopulationFit } from "../fit.ts";
import { effectSd, sardineMortality, scarcity } from "../mortality.ts";
import { type Coordinates, unbounded } from "./coordinates.ts";
import { type Excess, excessOf, excessParameter } from "./excess.ts";

const effectNames = ({ annual }: PopulationFit): string[] => annual.map(({ year }) => `x_${year}`);

function curveOf({ data, structure }: PopulationFit, value: Lookup): Scalar[] {
  return data.years.map(({ index }) => sardineMortality(index, value, structure));
}

function effectsFrom(mode: PopulationFit, excess: readonly Excess[], f: readonly Scalar[]): Record<string, Scalar> {
  return Object.fromEntries(effectNames(mode).map((name, y) => [name, sub(excess[y]!.logM, log(f[y]!))]));
}

/** For any curve. The year of highest mortality takes up the balance, since it is the least likely to be left with none. */
export function balanceYearCoordinates(mode: PopulationFit): Coordinates {
  const { annual, structure } = mode;
  const balancing = annual.reduce((highest, year) => (year.mortality > highest.mortality ? year : highest));
  return {
    replaces: effectNames(mode),
    parameters: annual.filter((year) => year !== balancing).map((year) => excessParameter(year, mode)),
    resolve(value) {
      const f = curveOf(mode, value);
      const sampled = annual.map((year, y) =>
        year === balancing ? undefined : excessOf(year, effectSd(f[y]!, value("sigma_tilde"), structure), value),
      );
      const m = sub(sum(f), sum(sampled.map((year) => year?.m ?? 0)));
      const excess = sampled.map((year) => year ?? { m, logM: log(m), cost: log(m) });
      return { values: effectsFrom(mode, excess, f), cost: sum(excess.map(({ cost }) => cost)) };
    },
  };
}

/** The a and b in (0, 1) with a·(1 − w) + b·w = level whose odds ratio is k: the cells of a 2 × 2 table (Plackett 1965). */
function splitByOdds(level: Scalar, w: Scalar, k: Scalar): [a: Scalar, b: Scalar] {
  const s = add(1, mul(sub(k, 1), add(w, level)));
  const b = div(mul(2, k, level), add(s, sqrt(sub(square(s), mul(4, k, sub(k, 1), w, level)))));
  return [div(sub(level, mul(b, w)), sub(1, w)), b];
}

/**
 * For the logistic curve, with α and β free within the same bounds. Every m is sampled, the constraint determines mean
 * f, and α and β follow from that and their odds ratio. This removes a thin, curved ridge along which α, β, γ and δ
 * would have to trade off.
 */
export function oddsRatioCoordinates(mode: PopulationFit, alpha: Parameter, beta: Parameter): Coordinates {
  const { annual, data, structure } = mode;
  const { lower, upper } = alpha;
  return {
    replaces: ["alpha", "beta", ...effectNames(mode)],
    parameters: [
      unbounded("log_odds_ratio", toUnbounded(beta.start, beta) - toUnbounded(alpha.start, alpha)),
      ...annual.map((year) => excessParameter(year, mode)),
    ],
    resolve(value) {
      const w = div(sum(data.years.map(({ index }) => scarcity(index, value))), annual.length);
      const curveWithMean = (meanF: Scalar): { ends: Record<string, Scalar>; f: Scalar[]; cost: Scalar } => {
        const level = div(sub(meanF, lower), upper - lower);
        const [a, b] = splitByOdds(level, w, exp(value("log_odds_ratio")));
        const ends: Record<string, Scalar> = {
          alpha: add(lower, mul(upper - lower, a)),
          beta: add(lower, mul(upper - lower, b)),
        };
        const cost = log(add(div(sub(1, w), mul(b, sub(1, b))), div(w, mul(a, sub(1, a)))));
        return {
          ends,
          f: curveOf(mode, (name) => ends[name] ?? value(name)),
          cost: add(cost, wall(mul(level, sub(1, level)))),
        };
      };
      const typical = curveWithMean(
        mean(annual.map(({ expectedMortality }) => expectedMortality - structure.leastMortality)),
      ).f;
      const excess = annual.map((year, y) =>
        excessOf(year, effectSd(typical[y]!, value("sigma_tilde"), structure), value),
      );
      const { ends, f, cost } = curveWithMean(div(sum(excess.map(({ m }) => m)), annual.length));
      return {
        values: { ...ends, ...effectsFrom(mode, excess, f) },
        cost: add(cost, sum(excess.map((year) => year.cost))),
      };
    },
  };
}
