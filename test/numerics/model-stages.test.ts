// The mean of four values with a known sd of 2 has a standard error of 1, and under a flat prior so has its posterior.
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { z } from "zod";
import { analyse } from "../../src/engine/analyse.ts";
import { fitModel, logDensity, math } from "../../src/numerics/public.ts";
import { definePosteriorStage, modelResult } from "../../stages/models/index.ts";
import { expectWithin } from "../support/tables.ts";

const mean = (values, bounds = {}) => ({
  parameters: [{ name: "m", start: 0, ...bounds }],
  evaluate: (value) => ({
    components: { values: math.neg(math.sumOver({ values }, (row) => logDensity.normal(row.values, value("m"), 2))) },
    derived: { twice: math.mul(2, value("m")) },
  }),
});
const values = [1, 2, 4, 5];
const rows = (text) => parse(text, { columns: true, cast: true });

function resultOf(fit) {
  const warnings = [];
  return { ...modelResult(fit, { origin: "simulated", warn: (message) => warnings.push(message) }), warnings };
}

test("a fit's tables give its estimates, each row with the verdict and the origin", () => {
  const { files, warnings } = resultOf(fitModel(mean(values)));
  expect(rows(files["parameters.csv"])).toMatchObject([
    { parameter: "m", estimate: expect.closeTo(3, 6), se: expect.closeTo(1, 6), origin: "simulated" },
  ]);
  expect(rows(files["derived.csv"])).toMatchObject([{ estimate: expect.closeTo(6, 6), se: expect.closeTo(2, 6) }]);
  expect(files["convergence.csv"]).toMatch(/^true,simulated/im);
  expect(warnings).toEqual([]);
});

test("a bound that is reached and a failure to converge are passed on as warnings", () => {
  expect(resultOf(fitModel(mean(values, { upper: 1 }))).warnings).toEqual([expect.stringMatching(/On a bound.*m = 1/)]);
  const { summary, warnings } = resultOf(
    fitModel({
      parameters: [{ name: "b", start: 0 }],
      evaluate: (value) => ({ components: { zeros: math.exp(value("b")) } }),
    }),
  );
  expect(summary).toMatch(/DID NOT CONVERGE/);
  expect(warnings[0]).toMatch(/did not converge/);
});

test("a posterior stage takes the model's settings and the sampler's, and pools its chains", async () => {
  const stage = definePosteriorStage({
    name: "mean",
    inputs: {},
    settings: z.object({ shift: z.number() }),
    data: ({ settings }) => values.map((value) => value + settings.shift),
    model: mean,
  });
  const { files, warnings } = await analyse(stage, {}, { shift: 10, warmup: 200 });
  const [m] = rows(files["summary.csv"]);
  expectWithin(m.mean, 13, 4 * m.mcse_mean);
  expectWithin(m.sd, 1, 0.08);
  expect(rows(files["draws.csv"])).toHaveLength(4000);
  expect(new Set(rows(files["chains.csv"]).map((chain) => chain.step_size)).size).toBe(4);
  expect(warnings).toEqual([]);
  const short = await analyse(stage, {}, { shift: 0, warmup: 100, draws: 20 });
  expect(JSON.stringify(short.warnings)).toMatch(/did not converge/);
});
