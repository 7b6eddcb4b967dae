import { createHash } from "node:crypto";
import { randomGamma, randomNormal, randomPoisson } from "d3-random";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

export interface Random {
  /** In [0, 1). */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  gamma(shape: number, scale: number): number;
  poisson(mean: number): number;
  /** A whole number from `least` to `most`, both included. */
  integer(least: number, most: number): number;
  pick<T>(choices: readonly T[]): T;
}

/**
 * The stream with this seed and these names: always the same, and independent of any other. Its state is a SHA-256 of
 * them, because xoroshiro's first draws from small seeds are all alike.
 */
export function randomStream(seed: string, ...names: (string | number)[]): Random {
  const digest = createHash("sha256")
    .update(JSON.stringify([seed, ...names]))
    .digest();
  const generator = xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => digest.readInt32LE(offset)));
  const uniform = (): number => uniformFloat64(generator);
  const integer = (least: number, most: number): number => least + Math.floor(uniform() * (most - least + 1));
  const gamma = randomGamma.source(uniform);
  const poisson = randomPoisson.source(uniform);
  return {
    uniform,
    integer,
    normal: randomNormal.source(uniform)(),
    gamma: (shape, scale) => gamma(shape, scale)(),
    poisson: (mean) => poisson(mean)(),
    pick: (choices) => choices[integer(0, choices.length - 1)]!,
  };
}
