// Colonies share only u = ln σ² and v = ln τ², so the posterior has two dimensions and a grid gives independent draws.
import type { Random } from "../../numerics/random.ts";
import type { ColonyFilter, Variances } from "./filter.ts";

type Span = [from: number, to: number];
type Box = [u: Span, v: Span];

const WIDEST: Span = [-12, 3];
/** Cells along each side: two coarse grids find the posterior, and the last is drawn from. */
const SIDES = [27, 27, 81];
/** A cell whose log density is further than this below the peak holds nothing that matters. */
const NEGLIGIBLE = 16;

/** Gamma(0.001, 0.001) on 1/σ² and 1/τ², with Jacobians, and JARA's penalty on σ above 1. */
function logPrior(u: number, v: number): number {
  return -0.001 * (u + Math.exp(-u)) - 0.001 * (v + Math.exp(-v)) - Math.max(0, u / 2) ** 2 / (2 * 0.2 ** 2);
}

const along = ([from, to]: Span, share: number): number => from + share * (to - from);

/** The box of the cells that matter, with one more on each side. */
function narrowed([u, v]: Box, side: number, densities: Float64Array): Box {
  const cells = [...densities.keys()].filter((cell) => densities[cell]! > -NEGLIGIBLE);
  const within = (span: Span, places: number[]): Span => [
    along(span, Math.max(0, Math.min(...places) - 1) / side),
    along(span, Math.min(side, Math.max(...places) + 2) / side),
  ];
  const [rows, columns] = [cells.map((cell) => Math.floor(cell / side)), cells.map((cell) => cell % side)];
  return [within(u, rows), within(v, columns)];
}

/** The first position at which rising numbers exceed a value. */
function firstAbove(rising: Float64Array, value: number): number {
  let [low, high] = [0, rising.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle]! > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** `countSd` is the part of the counts' error that is known. The rest, τ, is estimated. */
export function drawVariances(
  colonies: readonly ColonyFilter[],
  { countSd, draws }: { countSd: number; draws: number },
  random: Random,
): Variances[] {
  const variancesAt = (u: number, v: number): Variances => ({
    process: Math.exp(u),
    observation: countSd ** 2 + Math.exp(v),
  });
  const pointIn = ([u, v]: Box, side: number, cell: number, offset: () => number): [number, number] => [
    along(u, (Math.floor(cell / side) + offset()) / side),
    along(v, ((cell % side) + offset()) / side),
  ];
  const belowPeak = (box: Box, side: number): Float64Array => {
    const densities = new Float64Array(side * side).map((_, cell) => {
      const [u, v] = pointIn(box, side, cell, () => 0.5);
      const variances = variancesAt(u, v);
      return colonies.reduce((sum, colony) => sum + colony.logLikelihood(variances), logPrior(u, v));
    });
    const peak = Math.max(...densities);
    return densities.map((density) => density - peak);
  };

  const box = SIDES.slice(0, -1).reduce<Box>((it, side) => narrowed(it, side, belowPeak(it, side)), [WIDEST, WIDEST]);
  const side = SIDES.at(-1)!;
  const cumulative = belowPeak(box, side);
  let mass = 0;
  for (const [cell, density] of cumulative.entries()) {
    mass += Math.exp(density);
    cumulative[cell] = mass;
  }
  return Array.from({ length: draws }, () =>
    variancesAt(...pointIn(box, side, firstAbove(cumulative, mass * random.uniform()), () => random.uniform())),
  );
}
