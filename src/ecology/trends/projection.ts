import type { Random } from "../../numerics/random.ts";

const RATE_SD = 0.01;
const CEILING_SD = 0.1;
/** A colony's largest past size is taken to be this share of its ceiling K. */
const SHARE_OF_CEILING = 0.25;

/**
 * JARA's projection. It fills `path` from year `counted` on, at the mean rate of the last generation, with growth
 * slowing near a ceiling and no process noise.
 */
export function project(
  path: Float64Array,
  { counted, generation, drift }: { counted: number; generation: number; drift: number },
  random: Random,
): void {
  const k = Math.min(generation, counted);
  const rate = (path[counted - 1]! - path[counted - k]! + drift + RATE_SD * random.normal()) / k;
  let largest = path[0]!;
  for (let t = 1; t < counted; t++) largest = Math.max(largest, path[t]!);
  const ceiling = largest - Math.log(SHARE_OF_CEILING) + CEILING_SD * random.normal();
  for (let t = counted; t < path.length; t++) {
    const x = path[t - 1]!;
    // At rates above 0.1 a step can pass the ceiling, and the next would then be a crash that nothing in the counts
    // suggests. So a step stops there.
    path[t] = Math.min(ceiling, x + rate * (1 - Math.exp(10 * (x - ceiling))));
  }
}
