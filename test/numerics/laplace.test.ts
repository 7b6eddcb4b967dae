import { expect, test } from "vitest";
import { add, div, exp, log, mul, square, sub, sum } from "../../src/numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../src/numerics/model/compiled-model.ts";
import { denseEffects } from "../../src/numerics/model/dense-effects.ts";
import { Marginal } from "../../src/numerics/model/laplace.ts";
import { fitByLaplace } from "../../src/numerics/model/laplace-fit.ts";
import { parameter } from "../support/sampling.ts";
import { expectWithin } from "../support/tables.ts";

const y = [2, 4, 4, 4, 5, 5, 7, 9];
const normal = (residual, sd) => add(log(mul(sd, Math.sqrt(2 * Math.PI))), mul(0.5, square(div(residual, sd))));

function mixedModel(observation) {
  return new CompiledModel({
    parameters: [
      parameter("mean", 1, -50, 50),
      parameter("sd", 0.7, 0.01, 50),
      ...y.map((_, i) => ({ ...parameter(`u${i}`), random: true })),
    ],
    evaluate: (value) => ({
      components: {
        all: sum(
          y.map((seen, i) =>
            add(normal(sub(value(`u${i}`), value("mean")), value("sd")), observation(seen, value(`u${i}`))),
          ),
        ),
      },
    }),
  });
}

test("on a linear model it is exact: y ~ N(mean, 1 + sd²), with the textbook estimates and errors", () => {
  const compiled = mixedModel((seen, u) => normal(sub(seen, u), 1));
  const { parameters, objective, verdict } = fitByLaplace(compiled, compiled.start, 100);
  expect(verdict.converged).toBe(true);
  expectWithin(objective, 4 * Math.log(8 * Math.PI) + 4, 1e-7);
  // The first effect is shrunk by 3/4. Its variance is 3/4 given θ, plus (1/4)²·var(mean) and (∂û/∂sd)²·var(sd).
  const effect = [2.75, Math.sqrt(3 / 4 + 1 / 32 + (27 / 64) * (1 / 3))];
  const actual = parameters.slice(0, 3).flatMap(({ estimate, se }) => [estimate, se]);
  for (const [i, expected] of [5, Math.sqrt(0.5), Math.sqrt(3), Math.sqrt(1 / 3), ...effect].entries())
    expectWithin(actual[i], expected, 1e-3);
});

test("on a Poisson model, where third derivatives matter, the gradient is that of central differences", () => {
  const compiled = mixedModel((seen, u) => sub(exp(u), mul(seen, u)));
  const marginal = new Marginal(denseEffects(compiled), compiled.start);
  const theta = Float64Array.of(1, 0.7);
  for (const [i, slope] of marginal.gradient(marginal.conditional(theta)).entries()) {
    const shifted = (by) => marginal.conditional(theta.with(i, theta[i] + by)).value;
    expectWithin(slope, (shifted(1e-5) - shifted(-1e-5)) / 2e-5, 1e-7);
  }
});
