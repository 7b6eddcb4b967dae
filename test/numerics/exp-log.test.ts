// Expected values are those of Math.exp, Math.expm1 and Math.log, to the bit.
import { expect, test } from "vitest";
import { compileFunction } from "../../src/numerics/autodiff/compile.ts";
import { exp, expm1, log } from "../../src/numerics/autodiff/scalar.ts";
import { randomStream } from "../../src/numerics/random.ts";

const random = randomStream("exp and log");
const spread = (size) => size * (2 * random.uniform() - 1);
const unusual = [
  0,
  -0,
  1,
  -1,
  2,
  0.5,
  709.7,
  710,
  -745,
  -746,
  5e-324,
  1e-310,
  1.7e308,
  Infinity,
  -Infinity,
  Number.NaN,
];
// The places at which the method changes.
const seams = [
  Math.LN2 / 2,
  -Math.LN2 / 2,
  1.5 * Math.LN2,
  2 ** -28,
  1,
  4,
  Math.SQRT2,
  Math.SQRT1_2,
  1.38,
  1.42,
  13,
  1e-15,
  Math.LN2 - 0.25,
];

const kinds = [
  () => spread(3),
  () => spread(750),
  () => Math.exp(spread(700)),
  () => random.pick(seams) * (1 + spread(1e-5)),
  () => spread(1e-8),
  () => 14 * random.uniform(),
  () => Math.exp(-40 * random.uniform()),
  () => random.pick(unusual),
];

test.each([
  ["exp", exp, Math.exp],
  ["expm1", expm1, Math.expm1],
  ["log", log, Math.log],
])("a batch of %s has the bits of Math's", (_, traced, plain) => {
  const kernel = compileFunction(101, (inputs) => inputs.map(traced));
  const wrong = [];
  for (let round = 0; round < 3000; round++) {
    for (let i = 0; i < 101; i++) kernel.inputs[i] = (kinds[round % 9] ?? random.pick(kinds))();
    kernel.run();
    wrong.push(...kernel.inputs.filter((x, i) => !Object.is(kernel.outputs[i], plain(x))));
  }
  expect(wrong.slice(0, 5)).toEqual([]);
});
