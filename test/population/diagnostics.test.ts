import { describe, expect, test } from "vitest";
import { hindcastSkill, hindcastsFrom, mohnsRho } from "../../src/ecology/population/diagnostics/retrospective.ts";
import { simulateData, summariseRecovery } from "../../src/ecology/population/diagnostics/self-test.ts";
import { cohortFits } from "../../src/ecology/population/diagnostics/tag-fit.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { mean, range, standardDeviation, total } from "../../src/numerics/summaries.ts";
import * as stages from "../../stages/index.ts";
import { modeOf, referenceSources, sardine } from "../support/robben.ts";
import { runStage } from "../support/stages.ts";
import { expectWithin, only, reference, tableOf } from "../support/tables.ts";

const sources = await referenceSources();
const assemble = async (changed = {}) =>
  (await runStage(stages.modelData, { ...sources, ...changed }, { sardine })).value;
const data = await assemble();
const mode = await modeOf(data);

describe("the retrospective", () => {
  test("takes each peel at its own last year, as in this table worked by hand", () => {
    const annual = (...values) =>
      values.map((moulters, i) => ({ year: 2001 + i, moulters, survival: 0.5, reproduction: 1 }));
    const peels = [annual(1, 1, 60), annual(1, 72), annual(130)].map((rows) => ({
      lastYear: rows.at(-1).year,
      fault: "",
      annual: rows,
    }));
    const [moulters, survival] = mohnsRho(annual(100, 80, 50, 10), peels);
    expectWithin(moulters.value, (0.2 - 0.1 + 0.3) / 3, 1e-15);
    expect([moulters.peels, survival.value]).toEqual([3, 0]);
  });

  test("scales forecast errors by those of repeating last year, on the log scale", () => {
    const hindcasts = [
      [2, 8],
      [0.5, 0.5],
    ].map(([predicted, naive]) => ({ series: "moult", observed: 1, predicted, naive }));
    expectWithin(hindcastSkill(hindcasts)[0].value, 0.5, 1e-15);
  });

  test("forecasts from the numbers carried forward, with mortality on its curve", () => {
    const next = { ...data.years.at(-1), year: 2012, spills: [] };
    const [moult, juvenile] = hindcastsFrom(mode, next);
    const [juveniles, ...adults] = mode.finalNumbers;
    expectWithin(
      moult.predicted,
      0.9 * total(adults) * Math.exp((-11 / 12) * mode.annual.at(-1).expectedMortality),
      1e-9,
    );
    expectWithin(juvenile.predicted, juveniles / (juveniles + total(adults)), 1e-15);
  });

  test("leaves a peel unchanged when later counts, surveys and tags change, a record survey included", async () => {
    const { series, indices, histories } = sources;
    const changed = await assemble({
      series: {
        ...series,
        seasons: series.seasons.map((it) => (it.season > 2008 ? { ...it, adults: 1.2 * it.adults } : it)),
      },
      indices: indices.map((it) => (it.year === 2010 ? { ...it, tonnes: 2e6 } : it)),
      histories: {
        ...histories,
        histories: histories.histories.map((it, i) =>
          i % 9 ? it : { ...it, history: `${it.history.slice(0, 20)}10` },
        ),
      },
    });
    const peelsOf = async (fit) => (await runStage(stages.retrospective, { mode: fit })).value.findings.peels;
    const [before, after] = [await peelsOf(mode), await peelsOf(await modeOf(changed))];
    expect(before.map(({ lastYear }) => lastYear)).toEqual([2010, 2009, 2008, 2007, 2006]);
    expect(after.slice(2)).toEqual(before.slice(2));
    expect(after[1].annual).not.toEqual(before[1].annual);
  });

  test("keeps the other peels when one fails, names it in the report, and says how many it uses", async () => {
    const { definition } = stages.retrospective;
    const branch = (context) =>
      definition.branch(
        context.key === "2008" ? { ...context, shared: { ...context.shared, maxIterations: 1 } } : context,
      );
    const result = await runStage({ definition: { ...definition, branch } }, { mode });
    expect(result.warnings).toEqual([expect.stringMatching(/peel to 2008 is left out: it did not converge/)]);
    for (const row of tableOf(result, "summary.csv"))
      expect(row).toMatchObject({ peels: "4", value: expect.stringMatching(/\d/) });
    const { files } = await runStage(stages.report, { retrospective: result.value }, { title: "A test" });
    expect(files["index.html"]).toMatch(/From 4 of 5 peels.*The peel to 2008 is left out/);
  });
});

test("jittered starts differ, return to the mode, and expose a fit that stopped short", async () => {
  const result = await runStage(stages.jitter, { mode }, { starts: 5 });
  expect(
    new Set(
      tableOf(result, "parameters.csv")
        .filter((row) => row.parameter === "alpha")
        .map((row) => row.start),
    ).size,
  ).toBe(5);
  expect(result.summary).toBe("5 of 5 starts return to the fit");
  const { warnings } = await runStage(
    stages.jitter,
    { mode: { ...mode, objective: mode.objective + 3 } },
    { starts: 1 },
  );
  expect(warnings).toEqual([expect.stringMatching(/3.00 lower, so the fit is a local optimum/)]);
});

test("a profile equals separate fits with the parameter held, and its components add up", async () => {
  const over = [{ parameter: "alpha", values: [0.08, 0.2] }, { parameter: "beta" }];
  const [alpha, beta] = (await runStage(stages.profiles, { mode }, { over })).value.findings;
  expect(alpha.points).toHaveLength(3);
  expect(beta.points.at(-1).value).toBe(1);
  for (const { value, changes, converged } of alpha.points) {
    const held = await modeOf(data, {}, { fixed: { alpha: value } });
    expect(converged).toBe(true);
    expectWithin(changes.at(-1).change, held.objective - mode.objective, 1e-6);
    expectWithin(changes[0].change, held.components[0].value - mode.components[0].value, 1e-4);
    expectWithin(total(changes.slice(0, -1).map(({ change }) => change)), changes.at(-1).change, 1e-8);
  }
  await expect(runStage(stages.profiles, { mode }, { over: [{ parameter: "sigma_tilde" }] })).rejects.toThrow(
    /does not estimate sigma_tilde/,
  );
});

test("standardised residuals return TMB's moult and juvenile likelihoods", async () => {
  const [moult, juvenile] = (await runStage(stages.residuals, { fit: mode })).value.findings;
  for (const [{ series, years }, sd] of [
    [moult, (y) => Math.hypot(data.years[y].cv, 0.05)],
    [juvenile, () => 0.1],
  ]) {
    const likelihood = total(years.map(({ standardised }, y) => Math.log(sd(y)) + standardised ** 2 / 2));
    expectWithin(likelihood, only(reference("mode-components.csv"), { component: series }).value, 0.01);
  }
});

test("the tag fit counts each cohort's sightings as R's histories have them, and needs its transients", async () => {
  const rows = tableOf(await runStage(stages.tagFit, { mode }), "cohorts.csv");
  const seen = reference("histories.csv.gz").filter(
    ({ history }) => history.indexOf("1") === 11 && history[14] === "1",
  );
  expect(Number(only(rows, { transients: true, release_year: 2000, year: 2003 }).observed)).toBe(
    total(seen.map(({ count }) => Number(count))),
  );
  // 1992 has the highest transient rate, so only a fit without transients should expect far too many of its birds.
  const excess = (transients, year) => {
    const cohort = rows.filter((row) => row.transients === transients && row.release_year === year);
    return total(cohort.map((row) => Number(row.expected))) / total(cohort.map((row) => Number(row.observed)));
  };
  expectWithin(excess("true", "2000"), 1, 0.03);
  expect(excess("false", "1992")).toBeGreaterThan(2 * excess("true", "1992"));
});

describe("the self-test", () => {
  test("simulates counts and sightings about the fit, with the variance that the likelihood assumes", () => {
    const simulated = range(1, 300).map((i) => simulateData(mode, randomStream("self-test", i)));
    const logErrors = simulated.map(({ years }) => Math.log(years[23].females / mode.annual[23].moulters));
    expectWithin(standardDeviation(logErrors) / Math.hypot(0.408, 0.05), 1, 0.15);
    const { released, sightings } = cohortFits(mode).find(({ releaseYear }) => releaseYear === 2000);
    const counts = simulated.map(({ tags }) => tags.cohortSightings[11][13]);
    const sd = Math.sqrt(5.57 * sightings[2].expected * (1 - sightings[2].expected / released));
    expectWithin(mean(counts), sightings[2].expected, (4 * sd) / Math.sqrt(300));
    expectWithin(standardDeviation(counts) / sd, 1, 0.15);
  });

  test("gives bias and coverage as worked by hand, leaving a replicate without an error out of the coverage", () => {
    const replicates = [
      [11, 1],
      [13, 1],
      [9, null],
    ].map(([estimate, se]) => [{ quantity: "q", estimate, se }]);
    expect(summariseRecovery([{ quantity: "q", estimate: 10 }], replicates)).toMatchObject([
      { bias: 1, replicates: 3, intervals: 2, coverage: 0.5 },
    ]);
  });

  test("is labelled simulated, and covers the re-sighting probabilities about 95% of the time", async () => {
    const result = await runStage(stages.selfTest, { mode }, { replicates: 20 });
    expect(result.origin).toBe("simulated");
    expectWithin(
      mean(
        result.value.findings
          .filter(({ quantity }) => quantity.startsWith("resighting"))
          .map(({ coverage }) => coverage),
      ),
      0.95,
      0.05,
    );
  });
});

test("the diagnostics that refit refuse a Laplace fit, with which their refits could not be compared", async () => {
  const laplace = (await runStage(stages.fitLaplace, { mode }, { sigmaTilde: 0.088 })).value;
  for (const stage of [stages.retrospective, stages.jitter, stages.profiles, stages.tagFit, stages.selfTest]) {
    await expect(runStage(stage, { mode: laplace })).rejects.toThrow(/Connect it to fitMode/);
  }
});
