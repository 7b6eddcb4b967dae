// Expected values: TMB and Stan, on the thesis's tables with the simulated tags of the fixtures.
import { describe, expect, test } from "vitest";
import { populationModel } from "../../src/ecology/population/model.ts";
import { posteriorModel, posteriorParameters } from "../../src/ecology/population/posterior/model.ts";
import { cholesky } from "../../src/numerics/linear/cholesky.ts";
import { CompiledModel } from "../../src/numerics/model/compiled-model.ts";
import { lookupIn } from "../../src/numerics/model/model.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { mean, range, total } from "../../src/numerics/summaries.ts";
import * as stages from "../../stages/index.ts";
import { defaultBounds, priorEdges } from "../../stages/population/settings.ts";
import { modeOf, referenceData } from "../support/robben.ts";
import { runStage } from "../support/stages.ts";
import { expectWithin, only, reference, tableOf } from "../support/tables.ts";

const data = await referenceData();
const mode = await modeOf(data);

test("the Laplace fit matches TMB's, with errors, and says that its σ̃ is a local optimum", async () => {
  const result = await runStage(stages.fitLaplace, { mode });
  const parameters = tableOf(result, "parameters.csv");
  for (const { parameter, estimate } of reference("laplace-parameters.csv")) {
    const row = only(parameters, { parameter, converged: true, fixed: false });
    // TMB stops within about 1e-5 of the optimum, which is a hundredth of a standard error or so.
    expectWithin(row.estimate, estimate, row.at_bound === "true" ? 0 : 0.05 * row.se, parameter);
    if (parameter === "sigma_tilde") expectWithin(row.estimate / estimate, 1, 0.05);
  }
  expect(result.warnings[0]).toMatch(/σ̃ is at a local optimum: the objective is 4.8 lower/);

  const { estimate, se } = result.value.parameters.find(({ name }) => name === "sigma_tilde");
  const rise = async (step) =>
    (await runStage(stages.fitLaplace, { mode }, { sigmaTilde: estimate + step * se })).value.objective -
    result.value.objective;
  expectWithin(((await rise(0.1)) + (await rise(-0.1))) / 0.1 ** 2, 1, 0.02);
});

describe("the sampler's coordinates leave the posterior as Stan's program defines it", () => {
  /** ln |det| of a Jacobian, from the Cholesky factor of JJᵀ. */
  function logDeterminant(rows) {
    const n = rows.length;
    const gram = Float64Array.from(rows.flatMap((a) => rows.map((b) => total(a.map((entry, k) => entry * b[k])))));
    expect(cholesky(gram, n)).toBe(n);
    return total(range(0, n - 1).map((i) => Math.log(gram[i * n + i])));
  }

  test.each(["logistic", "constant", "two-lines", "inverse-power"])("for the %s curve", async (mortalityCurve) => {
    const fit = await modeOf(data, { mortalityCurve });
    const parameters = posteriorParameters(fit, { bounds: { ...defaultBounds, ...priorEdges } });
    const compiled = new CompiledModel(posteriorModel(fit, parameters));
    const joint = populationModel(data, { ...fit.structure, centringWeight: 0 }, parameters);
    const random = randomStream("coordinates");

    const offsets = range(1, 4).map(() => {
      const z = compiled.start.map((start) => start + 0.1 * random.normal());
      const values = new Map(compiled.derivedNames.map((name, k) => [name, compiled.derived(z)[k]]));
      const jacobian = compiled.derivedJacobian(z);
      const slopes = (name) =>
        jacobian.slice(...[0, 1].map((end) => (compiled.derivedNames.indexOf(name) + end) * z.length));
      const { components, states } = joint.evaluate(lookupIn(joint, values));
      const h = states.map(({ reproduction }) => reproduction / 1.8);
      expectWithin(total(states.map(({ mortality, f }) => mortality - 0.04 - f)), 0, 1e-12);
      expectWithin(values.get("eta"), mean(h), 1e-12);

      // Stan's coordinates are the parameters, h, and the contrasts of X. Its density has a factor 1/Σf.
      const rows = parameters
        .filter(({ name, fixed }) => !fixed && name !== "eta" && name !== "x_1988")
        .map(({ name }) =>
          name.startsWith("x_") ? slopes(name).map((slope, k) => slope - slopes("x_1988")[k]) : slopes(name),
        );
      const logVolume = logDeterminant(rows) + total(h.map((p) => Math.log(p * (1 - p))));
      return (
        compiled.value(z) - (total(Object.values(components)) + Math.log(total(states.map(({ f }) => f))) - logVolume)
      );
    });
    for (const offset of offsets) expectWithin(offset, offsets[0], 1e-6);
  });
});

const brief = { warmup: 150, draws: 100, thin: 1 };

test("a posterior that fails its diagnostics says so in every file and in the report", async () => {
  const result = await runStage(stages.fitPosterior, { mode }, brief, "simulated");
  expect(result.warnings[0]).toMatch(/did not converge: .*bulk ESS is not above 400/);
  for (const file of Object.keys(result.files)) {
    expect(tableOf(result, file)[0]).toMatchObject(
      file === "draws.csv" ? { converged__: "0", simulated__: "1" } : { converged: "false", origin: "simulated" },
    );
  }
  const { files } = await runStage(stages.report, { posteriors: { short: result.value } }, { title: "A test" });
  for (const file of ["index.html", "figures/posterior-predictive.svg"])
    expect(Buffer.from(files[file]).toString()).toContain("did not converge");
});

test("bounds given to the mode carry over as priors, and η cannot be fixed", async () => {
  const bounded = await modeOf(data, {}, { bounds: { beta: [0.1, 0.45] } });
  expect(
    Math.max(...(await runStage(stages.fitPosterior, { mode: bounded }, { ...brief, chains: 1 })).value.draws.beta),
  ).toBeLessThan(0.45);
  await expect(
    runStage(stages.fitPosterior, { mode: await modeOf(data, {}, { fixed: { eta: 0.5 } }) }),
  ).rejects.toThrow(/determine eta/);
});

test("limits on η or X, which the constraints leave no room for, are not passed over in silence", async () => {
  const bounded = await modeOf(data, {}, { bounds: { x: [-4, 4] } });
  const priors = { eta: [0.3, 0.4], beta: [0.1, 0.9] };
  const { value, warnings } = await runStage(stages.fitPosterior, { mode: bounded }, { ...brief, chains: 1, priors });
  expect(Math.max(...value.draws.eta)).toBeGreaterThan(0.4);
  expect(warnings).toContainEqual(expect.stringMatching(/^The limits given for x, eta are not applied/));
});

test("the predictive check exposes a juvenile series that the model cannot follow", async () => {
  const years = data.years.map((year, y) => ({ ...year, juvenileProportion: y % 2 ? 0.06 : 0.4 }));
  const { checks } = (
    await runStage(stages.fitPosterior, { mode: await modeOf({ ...data, years }) }, { ...brief, chains: 1 })
  ).value;
  expect(checks.find(({ series }) => series === "juvenile").p).toBeLessThan(0.02);
});
