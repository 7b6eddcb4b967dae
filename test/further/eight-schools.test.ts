// Expected values: posteriordb's reference draws for the eight schools of Rubin (1981).
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { add, div, log1p, mul, square, sub, sum } from "../../src/numerics/autodiff/scalar.ts";
import { externalFile } from "../support/further.ts";
import { parameter, sample } from "../support/sampling.ts";
import { expectWithin, readCsv } from "../support/tables.ts";

test("the sampler gives each mean within four combined Monte Carlo errors, and each sd within 10%", (context) => {
  const { y, sigma } = JSON.parse(readFileSync(externalFile(context, "posterior-eight-schools/data.json"), "utf8"));
  const reference = readCsv(externalFile(context, "posterior-eight-schools/reference_posterior.csv"));
  const { summary, count } = sample(
    {
      parameters: [parameter("mu"), parameter("tau", 1, 0), ...y.map((_, j) => parameter(`z${j}`))],
      evaluate(value) {
        const [mu, tau, z] = [value("mu"), value("tau"), y.map((_, j) => value(`z${j}`))];
        const theta = z.map((effect) => add(mu, mul(tau, effect)));
        const standardised = [div(mu, 5), ...z, ...theta.map((school, j) => div(sub(y[j], school), sigma[j]))];
        return {
          components: { normal: mul(0.5, sum(standardised.map(square))), tau: log1p(square(div(tau, 5))) },
          derived: { mu, tau, ...Object.fromEntries(theta.map((school, j) => [`theta[${j + 1}]`, school])) },
        };
      },
    },
    { targetAcceptance: 0.95 },
  );
  expect(reference).toHaveLength(10);
  for (const row of reference) {
    const { mean, sd, mcseMean, rhat } = summary(row.parameter);
    expectWithin(mean, row.mean, 4 * Math.hypot(mcseMean, row.mcse_mean), row.parameter);
    expectWithin(sd / row.sd, 1, 0.1, row.parameter);
    expect(rhat).toBeLessThan(1.01);
  }
  expect(count("divergences") / count("transitions")).toBeLessThan(0.002);
});
