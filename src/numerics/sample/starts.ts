// Where chains start, for a model of which nothing is known: at each mode that holds some of the mass, or, if the mode
// is degenerate, about the declared starting values.
import { cholesky, solveLower, solveUpper } from "../linear/cholesky.ts";
import { type Minimum, minimise } from "../optimise/minimise.ts";
import type { Bounds, Objective } from "../optimise/objective.ts";
import { judge } from "../optimise/verdict.ts";
import type { Random } from "../random.ts";
import type { Approximation } from "./chain.ts";
import type { Potential } from "./hamiltonian.ts";

/** A negative log density on all of ℝⁿ. */
export interface Target extends Objective, Potential, Bounds {
  start: Float64Array;
}

/** With more parameters than this, a dense metric costs more than it saves, and no mode is sought. */
const MOST_FOR_DENSE_METRIC = 400;
/** The searches for other modes start this many times further out than the first had to travel. */
const REACHES = [1, 3, 10];
/** A mode with less than this share of the heaviest one's mass gets no chain. */
const LEAST_MASS = 0.01;
/** Effects whose curvature grew this much on the way to the mode were squeezed by a collapsing variance. */
const SQUEEZED = 1e3;

interface Mode extends Approximation {
  hessian: Float64Array;
  /** By Laplace's approximation, less a constant. */
  logMass: number;
}

function asMode(target: Target, minimum: Minimum): Mode | undefined {
  if (!judge(minimum, target, []).converged) return undefined;
  const { x, value, hessian } = minimum;
  const n = x.length;
  const factor = hessian.slice();
  cholesky(factor, n);
  const metric = new Float64Array(n * n);
  let logMass = -value;
  for (let i = 0; i < n; i++) {
    const row = metric.subarray(i * n, (i + 1) * n).fill(1, i, i + 1);
    solveLower(factor, n, row);
    solveUpper(factor, n, row);
    logMass -= Math.log(factor[i * n + i]!);
  }
  if (cholesky(metric, n) < n) return undefined;
  for (let i = 0; i < n; i++) metric.fill(0, i * n + i + 1, (i + 1) * n);
  return { centre: x, metric, hessian, logMass };
}

/** The squared distance from a mode, in its standard deviations. */
function distance({ centre, metric }: Mode, x: Float64Array): number {
  const q = x.map((value, i) => value - centre[i]!);
  solveLower(metric, x.length, q);
  return q.reduce((total, entry) => total + entry * entry, 0);
}

const spreadFor = (curvature: number): number => (Number.isFinite(1 / curvature) && Math.abs(curvature) ** -0.5) || 1;

/** A diagonal metric from the slopes at the start, as nutpie begins (Seyboldt, Carlson and Carpenter). */
function fromSlopes(target: Target): Approximation {
  const slopes = new Float64Array(target.start.length);
  target.gradient(target.start, slopes);
  return { centre: target.start, metric: slopes.map((slope) => spreadFor(Math.max(Math.abs(slope), 1))) };
}

/** The places to start from, the heaviest first. Chain k takes the k-th, and round again. */
export function dispersedStarts(target: Target, random: Random): Approximation[] {
  const { start, lower, upper } = target;
  const n = start.length;
  if (n > MOST_FOR_DENSE_METRIC) return [fromSlopes(target)];
  const atStart = new Float64Array(n * n);
  target.expand(start, new Float64Array(n), atStart);
  const climb = (from: Float64Array): Mode | undefined => {
    const mode = asMode(target, minimise(target, { start: from, lower, upper, maxIterations: 100 }));
    const squeezed = start.filter(
      (_, i) => mode && mode.hessian[i * n + i]! > SQUEEZED * Math.abs(atStart[i * n + i]! || Number.NaN),
    );
    return squeezed.length < 3 ? mode : undefined;
  };

  const first = climb(start);
  if (!first) return [{ centre: start, metric: atStart.map((entry, k) => (k % (n + 1) === 0 ? spreadFor(entry) : 0)) }];
  const modes = [first];
  const travel = start.map((from, i) =>
    Math.max(Math.abs(from - first.centre[i]!), 2 * Math.hypot(...first.metric.subarray(i * n, (i + 1) * n))),
  );
  for (const reach of n <= 50 ? REACHES : REACHES.slice(0, 1)) {
    const offset = travel.map((size) => reach * size * (0.5 + random.uniform()) * random.pick([-1, 1]));
    for (const sign of [1, -1]) {
      const mode = climb(start.map((from, i) => from + sign * offset[i]!));
      if (mode && modes.every((known) => distance(known, mode.centre) > 1)) modes.push(mode);
    }
  }
  modes.sort((a, b) => b.logMass - a.logMass);
  return modes
    .filter(({ logMass }) => logMass > modes[0]!.logMass + Math.log(LEAST_MASS))
    .map(({ centre, metric }) => ({ centre, metric }));
}
