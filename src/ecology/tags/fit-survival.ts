import { CompiledModel } from "../../numerics/model/compiled-model.ts";
import { interiorOf, lowestMinimum } from "../../numerics/model/fit.ts";
import { factorCurvature, inverseForm, judge, type Verdict } from "../../numerics/optimise/verdict.ts";
import { identifiability } from "./identifiability.ts";
import {
  FLOOR,
  type Rate,
  type Releases,
  rateName,
  ratesOf,
  type SurvivalForm,
  spanOf,
  survivalForms,
  survivalModel,
} from "./survival-models.ts";

export interface RateEstimate {
  /** One of the model's rates or, where only that can be told, a product: `phi*p`, `phi*phi` or `phi^2*p`. */
  parameter: string;
  /** By position; of a product, that of its first factor. Null for a rate that is constant. */
  occasion: number | null;
  /** Null if the data cannot tell it from another rate. */
  estimate: number | null;
  se: number | null;
  atBound: boolean;
}

export interface SurvivalFit {
  model: string;
  minus2LogLik: number;
  /** Those that the data can tell apart. */
  parameters: number;
  verdict: Verdict;
  estimates: RateEstimate[];
}

/** Estimates by the name of their rate, for one unit of time. */
type Point = ReadonlyMap<string, number>;

export function fitSurvivalModels(releases: Releases, maxIterations: number): SurvivalFit[] {
  const earlier: Point[] = [];
  return survivalForms.map((form) => {
    const { fit, point } = fitForm(form, releases, earlier, maxIterations);
    if (form.first === "same") earlier.push(point);
    return fit;
  });
}

function fitForm(
  form: SurvivalForm,
  releases: Releases,
  earlier: readonly Point[],
  maxIterations: number,
): { fit: SurvivalFit; point: Point } {
  const rates = ratesOf(form, releases);
  const names = rates.map(rateName);
  const compiled = new CompiledModel(survivalModel(rates, releases));
  const spans = rates.map((rate) => spanOf(rate, releases));
  const overSpan = (rate: number, i: number): number => (spans[i] === 1 ? rate : Math.max(FLOOR, rate ** spans[i]!));
  const perUnit = (rate: number, i: number): number => (spans[i] === 1 ? rate : rate ** (1 / spans[i]!));
  const startAt = (point: Point): Float64Array =>
    Float64Array.from(rates, ({ parameter }, i) =>
      parameter === "transients"
        ? 0
        : overSpan(point.get(names[i]!) ?? point.get(parameter.replace("_first", "")) ?? perUnit(0.5, i), i),
    );
  const minimum = lowestMinimum(compiled, [...earlier.map(startAt), compiled.start], maxIterations);
  const { x } = minimum;

  // The likelihood is flat along a ridge of confounded rates, so all but one of them are held where they ended.
  const { independent, identifies } = identifiability(compiled);
  const interior = interiorOf(x, compiled);
  const free = independent([...new Set([...interior, ...x.keys()])]);
  const holding = (bounds: Float64Array): Float64Array => bounds.map((bound, i) => (free.includes(i) ? bound : x[i]!));
  const verdict = judge(minimum, { lower: holding(compiled.lower), upper: holding(compiled.upper) }, names);
  const curvature = factorCurvature(
    minimum,
    free.filter((i) => interior.includes(i)),
  );

  const estimateOf = (factors: number[]): RateEstimate => {
    const isProduct = factors.length > 1;
    const power = (i: number): string => (isProduct && spans[i] !== 1 ? `^${Number(spans[i]!.toPrecision(6))}` : "");
    const parameter = factors.map((i) => rates[i]!.parameter + power(i)).join("*");
    const { occasion } = rates[factors[0]!]!;
    if (!identifies(factors)) return { parameter, occasion, estimate: null, se: null, atBound: false };
    const estimate = factors.reduce((product, i) => product * (isProduct ? x[i]! : perUnit(x[i]!, i)), 1);
    const atBound = factors.every((i) => !interior.includes(i));
    const slopes = x.map((factor, i) => (factors.includes(i) ? estimate / factor / (isProduct ? 1 : spans[i]!) : 0));
    const se = atBound || !verdict.converged ? null : Math.sqrt(inverseForm(curvature, slopes));
    return {
      parameter,
      occasion,
      estimate: atBound ? Number(factors.every((i) => x[i]! > 0.5)) : estimate,
      se,
      atBound,
    };
  };
  const products = runsOfRates(rates, releases.watched).filter((run) => !identifies([run[0]!]) && identifies(run));
  const estimates = [...rates.map((_, i) => [i]), ...products].map(estimateOf);
  return {
    fit: { model: form.name, minus2LogLik: 2 * minimum.value, parameters: free.length, verdict, estimates },
    point: new Map(names.map((name, i) => [name, perUnit(x[i]!, i)])),
  };
}

/** The survivals from one watched occasion to the next; and, for the last of these runs, its p as well. */
function runsOfRates(rates: readonly Rate[], watched: readonly boolean[]): number[][] {
  const runs: number[][] = [[]];
  for (const [i, { parameter, occasion }] of rates.entries()) {
    if (parameter !== "phi" || occasion === null) continue;
    runs.at(-1)!.push(i);
    if (watched[occasion]) runs.push([]);
  }
  const lastP = rates.findLastIndex(({ parameter, occasion }) => parameter === "p" && occasion !== null);
  if (lastP >= 0) runs.at(-2)?.push(lastP);
  return runs.filter((run) => run.length > 1);
}
