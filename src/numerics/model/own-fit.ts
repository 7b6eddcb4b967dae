// Fitting a model of which nothing is known, with every check that such a model needs.
import { flatness } from "../optimise/flatness.ts";
import { type Minimum, minimise } from "../optimise/minimise.ts";
import type { Bounds, Objective } from "../optimise/objective.ts";
import { type Curvature, factorCurvature, inverseForm, judge, type Verdict } from "../optimise/verdict.ts";
import { type SparseSlopes, SummedModel } from "../terms/summed-model.ts";
import { type Estimate, interiorOf, type ModelFit, type ParameterEstimate } from "./fit.ts";
import { Marginal, pick } from "./laplace.ts";
import { judgeEffects, MARGINAL_NOISE, minimiseMarginal } from "./laplace-fit.ts";
import { listed } from "./listed.ts";
import type { Model } from "./model.ts";
import { sparseEffects } from "./sparse-effects.ts";

/** The most parameters that are maximised over. Their Hessian is dense, so the work grows as the cube of their number. */
const MOST_ESTIMATED = 1000;
/** The most entries in the rows of the Hessian that belong to those parameters. */
const MOST_CROSS_TERMS = 20_000_000;

function checkSize({ parameters }: Model, integrating: boolean): void {
  const free = parameters.filter(({ fixed }) => !fixed);
  const estimated = free.filter(({ random }) => !(integrating && random)).length;
  if (estimated > MOST_ESTIMATED) {
    throw new RangeError(
      `The model has ${estimated} parameters that are not integrated out, and the limit is ${MOST_ESTIMATED}. ` +
        "Give the many a distribution, and mark them `random: true`.",
    );
  }
  if (estimated * free.length > MOST_CROSS_TERMS) {
    throw new RangeError(
      `The model has ${estimated} ordinary parameters and ${free.length} in all. The product of the two may be ` +
        "20 million at most.",
    );
  }
}

interface Solution {
  /** All the free parameters, and the minimum in those that are not integrated out. */
  x: Float64Array;
  minimum: Minimum;
  objective: Pick<Objective, "value">;
  variance(slopes: SparseSlopes, curvature: Curvature): number;
}

function solveJoint(summed: SummedModel, bounds: Bounds, maxIterations: number): Solution {
  const minimum = minimise(summed, { ...bounds, start: summed.start, maxIterations });
  const variance = (slopes: SparseSlopes, curvature: Curvature): number => {
    const all = new Float64Array(minimum.x.length);
    for (const [i, slope] of slopes) all[i] = slope;
    return inverseForm(curvature, all);
  };
  return { x: minimum.x, minimum, objective: summed, variance };
}

/** A variance is that given θ, plus the part that comes from the uncertainty of θ. */
function solveMarginal(summed: SummedModel, bounds: Bounds, maxIterations: number): Solution {
  const { outer, rank, isInner } = summed.roles;
  const marginal = new Marginal(sparseEffects(summed), summed.start);
  const minimum = minimiseMarginal(marginal, bounds, maxIterations);
  const at = marginal.conditional(minimum.x);
  const sensitivity = marginal.sensitivity(at);
  const throughTheta = new Float64Array(outer.length);
  const variance = (slopes: SparseSlopes, curvature: Curvature): number => {
    const inEffects: [number, number][] = [];
    throughTheta.fill(0);
    for (const [i, slope] of slopes) {
      if (isInner[i]) {
        inEffects.push([rank[i]!, slope]);
        for (let k = 0; k < outer.length; k++) throughTheta[k]! += slope * sensitivity[k]![rank[i]!]!;
      } else throughTheta[rank[i]!]! += slope;
    }
    return at.mode.variance(inEffects) + inverseForm(curvature, throughTheta);
  };
  return { x: at.x, minimum, objective: { value: (theta) => marginal.conditional(theta).value }, variance };
}

/** The commonest reasons for an objective that is not finite, which the optimiser cannot tell apart. */
function explainUndefined(summed: SummedModel): string {
  const parts = Object.entries(summed.components(summed.start)).filter(([, value]) => !Number.isFinite(value));
  if (parts.length > 0)
    return `${listed(parts.map(([name]) => name))} is not finite at the starting values, so try others`;
  return "the random effects have no mode at the starting values, so check that each has a distribution in the model";
}

function warningsOn(summed: SummedModel, estimates: readonly ParameterEstimate[], integrating: boolean): string[] {
  if (!integrating && summed.free.some(({ random }) => random)) {
    return [
      "The random effects were maximised over, not integrated out, which shrinks any estimate of their variance. " +
        "Leave out `laplace: false` to integrate them out.",
    ];
  }
  const cut = estimates.filter(({ random, estimate, se }, i) => {
    const room = Math.min(estimate - summed.lower[i]!, summed.upper[i]! - estimate);
    return random && se !== null && room < 2 * se;
  });
  if (cut.length === 0) return [];
  return [
    `The bounds of ${listed(cut.map(({ name }) => name))} are within two standard errors, but the Laplace ` +
      "approximation integrates over all values. Transform these effects so that they need no bounds, or sample.",
  ];
}

/** The names of a model's components are its user's, so one that is taken gets an underscore. */
function withComponent(components: Record<string, number>, name: string, value: number): Record<string, number> {
  return name in components ? withComponent(components, `${name}_`, value) : { ...components, [name]: value };
}

export function fitOwnModel(
  model: Model,
  integrating: boolean,
  maxIterations: number,
): ModelFit & { warnings: string[] } {
  checkSize(model, integrating);
  const summed = new SummedModel(model, { integrating });
  const { free, roles } = summed;
  const bounds = { lower: pick(summed.lower, roles.outer), upper: pick(summed.upper, roles.outer) };
  const marginal = roles.inner.length > 0;
  const { x, minimum, objective, variance } = (marginal ? solveMarginal : solveJoint)(summed, bounds, maxIterations);

  const names = roles.outer.map((i) => free[i]!.name);
  const interior = new Set(interiorOf(minimum.x, bounds));
  const curvature = factorCurvature(minimum, [...interior]);
  const noise = Math.max(marginal ? MARGINAL_NOISE : 0, 1e-12 * Math.max(1, Math.abs(minimum.value)));
  let verdict: Verdict = judge(minimum, bounds, names);
  const flat = verdict.converged
    ? flatness(objective, minimum, curvature, { ...bounds, names, noise, differenced: marginal })
    : "";
  const reason = Number.isFinite(minimum.value) ? flat : explainUndefined(summed);
  verdict = reason ? { ...verdict, converged: false, reason } : judgeEffects(verdict, free, x, roles.inner);

  const determined = curvature.undetermined.length === 0 && !reason;
  const standardError = (slopes: SparseSlopes): number | null =>
    determined ? Math.sqrt(variance(slopes, curvature)) : null;
  const estimates = free.map(({ name, random = false }, i): ParameterEstimate => {
    const atBound = !roles.isInner[i] && !interior.has(roles.rank[i]!);
    return { name, estimate: x[i]!, se: atBound ? null : standardError([[i, 1]]), atBound, fixed: false, random };
  });
  let next = 0;
  const parameters = model.parameters.map(({ name, start, fixed, random = false }) =>
    fixed ? { name, estimate: start, se: null, atBound: false, fixed, random } : estimates[next++]!,
  );
  const values = summed.derivedNames.length > 0 ? summed.derived(x) : [];
  const derived = Array.from(summed.derivedSlopes(x), (slopes, k): [string, Estimate] => [
    summed.derivedNames[k]!,
    { estimate: values[k]!, se: standardError(slopes) },
  ]);
  const undefinedNames = derived.filter(([, { estimate }]) => !Number.isFinite(estimate)).map(([name]) => name);
  const components = summed.components(x);
  return {
    parameters,
    components: integrating ? withComponent(components, "laplace", minimum.value - summed.value(x)) : components,
    derived: Object.fromEntries(derived),
    objective: minimum.value,
    verdict,
    warnings: [
      ...warningsOn(summed, estimates, integrating),
      ...(undefinedNames.length > 0 ? [`At the estimates, ${listed(undefinedNames)} is infinite or undefined.`] : []),
    ],
  };
}
