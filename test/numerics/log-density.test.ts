// Expected values are R 4.2's: dnorm(1.3, 0.4, 2.5, log = TRUE) and so on.
import { expect, test } from "vitest";
import { compileFunction } from "../../src/numerics/autodiff/compile.ts";
import { logDensity, math } from "../../src/numerics/public.ts";
import { expectRelative } from "../support/tables.ts";

test.each([
  ["normal", [1.3, 0.4, 2.5], -1.90002926507883],
  ["lognormal", [1.3, 0.4, 2.5], -2.09910901720197],
  ["poisson", [7, 2.5], -4.61112623794633],
  ["poisson", [0, 0], 0],
  ["negativeBinomial", [7, 2.5, 1.7], -3.63072419862203],
  ["binomial", [3, 11, 0.4], -1.72953171184981],
  ["beta", [0.3, 2.5, 0.7], -1.35910201315696],
  ["gamma", [1.3, 2.5, 0.7], -1.69282383361851],
  ["studentT", [1.3, 4.5, 0.4, 2.5], -1.9684323760428],
])("%s%j is R's, as numbers and compiled", (name, given, expected) => {
  const density = { ...logDensity }[name];
  expectRelative(density(...given), expected, 1e-12);
  const kernel = compileFunction(given.length - 1, (parameters) => [density(given[0], ...parameters)]);
  kernel.inputs.set(given.slice(1));
  kernel.run();
  expectRelative(kernel.outputs[0], expected, 1e-12);
});

test("the multinomial is R's, with probabilities that do not add to one and an empty cell", () => {
  expectRelative(logDensity.multinomial([3, 0, 5, 0], [2, 1, 4, 0]), -2.53101615442807, 1e-12);
});

test("a binomial on the logit scale is finite where its probability rounds to one", () => {
  const kernel = compileFunction(1, ([x]) => [logDensity.binomial(0, 2, math.logistic(x))]);
  kernel.inputs.set([60]);
  kernel.run();
  expect(kernel.outputs[0]).toBe(-120);
});

test.each([
  [() => logDensity.poisson(-9, 2), /poisson was given -9, but needs a count/],
  [() => logDensity.binomial(5, 3, 0.5), /5 successes in only 3 trials/],
  [() => logDensity.lognormal(0, 0, 1), /above 0/],
  [() => logDensity.normal(1, 0), /normal\(x, mean, sd\) takes 3 arguments, but was given 2/],
  [() => logDensity.multinomial([1, 2], [1]), /2 counts and 1 probabilities/],
  [() => math.sub(6, 2, 1), /takes 2 arguments, but was given 3/],
  [() => math.sub(undefined, 2), /argument a of sub is missing \(undefined\)/],
  [() => math.add(1, null), /Value 2 given to add is missing \(null\)/],
  [() => math.sum([1, "2"]), /is the text "2"/],
  [() => math.exp([1, 2]), /is a list/],
  [() => math.sumOver({ y: [1, Number.NaN] }, ({ y }) => y), /Row 2 of the column y is missing/],
  [() => math.sumOver({ y: [1, 2], x: [1] }, ({ y }) => y), /x of sumOver has 1 rows, but y has 2/],
  [() => math.at([1, 2], 2), /positions are 0 to 1/],
])("bad arguments are refused: %#", (call, message) => {
  expect(call).toThrow(message);
});

test("the functions can still be handed to map and reduce", () => {
  expect([1, 2].map(math.square)).toEqual([1, 4]);
  expect([9, 2, 3].reduce(math.sub)).toBe(4);
});
