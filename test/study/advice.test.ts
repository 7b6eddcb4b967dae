// Advice from the thesis's own model, which the config of 0.2.0 leads with.
import { expect, inject, test } from "vitest";
import { Study, scratchFolder } from "../support/study.ts";
import { expectWithin, only } from "../support/tables.ts";

const released = new Study(inject("released"));
const scenario = { variant: "base", own_sigma: true, distribution: "1984-1998", rule: "omp-13", horizon: 10 };

test("the advice is the posterior's, with the published fit beside it, and run ends by printing it", () => {
  const study = released.copyTo(scratchFolder());
  const headlines = study.table("advice/headlines.csv");
  const { stdout } = study.command("run", "advice");
  for (const [prefix, fit, origin] of [
    ["", "posterior", "simulated"],
    ["published_", "published", "transcribed"],
  ]) {
    const row = only(headlines, { quantity: `${prefix}fishing_ratio_1984-1998`, fit, origin });
    expect(row.estimate).toBe(only(study.table("projections/ratios.csv"), { ...scenario, fit }).ratio_to_no_fishing);
    const [estimate, lower, upper] = [row.estimate, row.lower, row.upper].map((cell) => Number(cell).toFixed(2));
    expect(stdout).toContain(`${estimate} (${lower} to ${upper})`);
  }
  expect(stdout).toMatch(/From "posterior".*\[simulated input\]/);
  for (const { estimate, lower, upper, caveats, fit } of headlines) {
    expect(Number(lower) <= Number(estimate) && Number(estimate) <= Number(upper)).toBe(true);
    // Only a mode is fitted again with the other spread.
    expect(caveats).toMatch(
      fit === "posterior"
        ? /built-in model.*Only a second fit/
        : /built-in model.*With constant spread in place of equation 4\.9/,
    );
  }
});

// Expected values: an independent prototype of the same recipe.
test("the published fit has the prototype's ρ, and its ratio with constant spread", () => {
  const ratios = released.table("projections/ratios.csv");
  expectWithin(only(ratios, { ...scenario, fit: "published", variant: "ar1" }).rho, 0.331, 0.001);
  const { caveats } = only(released.table("advice/headlines.csv"), { quantity: "published_spread_shift_1984-1998" });
  const [, printed, constant] = /change with fishing moves from (\S+) to (\S+)/.exec(caveats);
  expectWithin(printed, 0.99, 0.04);
  expectWithin(constant, 1.77, 0.04);
});

test("every fit is projected for each σ̃, variant, distribution and horizon, and the posterior starts wider", () => {
  const ratios = released.table("projections/ratios.csv");
  for (const fit of ["published", "mode", "posterior"]) {
    for (const distribution of ["1984-1998", "1999-2012"]) {
      for (const horizon of [10, 20]) {
        const at = (wanted) => only(ratios, { fit, distribution, horizon, rule: "omp-13", ...wanted });
        const bySigma = [0.063, 0.088, 0.114].map((sigma_tilde) => Number(at({ variant: "base", sigma_tilde }).ratio));
        expect(bySigma).toEqual(bySigma.toSorted((a, b) => b - a));
        const [base, ar1, immigration] = ["base", "ar1", "immigration"].map((variant) =>
          at({ variant, own_sigma: true }),
        );
        expect(Number(immigration.ratio)).toBeGreaterThan(Number(base.ratio));
        expect(ar1.ratio).not.toBe(base.ratio);
      }
    }
  }
  const width = (fit) => {
    const { own_sigma: _, ...wanted } = scenario;
    const { q10, q90 } = only(released.table("projections/trajectories.csv"), {
      ...wanted,
      fit,
      sigma_tilde: 0.088,
      year: 2012,
    });
    return q90 - q10;
  };
  expect(width("posterior")).toBeGreaterThan(1.3 * width("mode"));
});

test("the calibration finds the prototype's sardine model within 5%, from a start that owes it nothing", () => {
  const found = released.table("sardine-calibration/parameters.csv");
  for (const [parameter, value] of Object.entries({ capacity: 1856, recruitmentSd: 0.66, catchMultiplier: 1.16 }))
    expectWithin(only(found, { parameter, converged: true }).calibrated / value, 1, 0.05, parameter);
});

test("all 18 sensitivities converge, and the regressions on modelled survival have the 30 rows of Table 3.9", () => {
  const rows = released.table("sensitivities/sensitivities.csv").filter((row) => row.distribution === "1984-1998");
  expect(rows.filter(({ converged }) => converged === "true")).toHaveLength(19);
  // With a flat curve the sardine cannot matter.
  expect(only(rows, { case: "constant curve" }).ratio_to_no_fishing).toBe("1");
  expect(Number(only(rows, { case: "forced tag fit" }).improvement)).toBeLessThan(0);
  const fits = released.table("survival-glms/spreads.csv");
  expect(new Set(fits.map(({ model, n, df }) => [model[0], n, df].join()))).toEqual(new Set(["A,30,3", "B,30,25"]));
});

test("without a posterior the advice rests on the mode; editing a user's rule reruns its branches and the summaries", () => {
  const study = Study.light();
  study.write("rules.ts", "export const flat = () => 50;\nexport const tenth = ({ survey }) => survey / 10;");
  study.replace(
    "pipeline.config.ts",
    /rules: \[\s*omp13,/,
    '$& { name: "flat", tac: flat }, { name: "tenth", tac: tenth },',
  );
  study.append("pipeline.config.ts", ['import { flat, tenth } from "./rules.ts";']);
  study.run(["advice"]);
  expect(study.table("advice/headlines.csv")[0].fit).toBe("mode");
  const { own_sigma: _, ...wanted } = scenario;
  const tradeOff = only(study.table("projections/trade-offs.csv"), { ...wanted, fit: "mode", rule: "flat" });
  // The catch is 1.16 times the TAC, unless the stock is too small to give it.
  expectWithin(tradeOff.mean_catch_tonnes, 58_000, 100);
  expect(tradeOff.closure_probability).toBe("0");

  study.replace("rules.ts", "50", "60");
  const { ran, stage } = study.run(["advice"]);
  expect(ran).toEqual(["advice", "projections", "sardine-futures"]);
  expect(stage("sardine-futures").reasons).toEqual(["the code in rules.ts changed (setting rules[1].tac)"]);
  expect(["sardine-futures", "projections", "advice"].map((name) => stage(name).branches.ran)).toEqual([2, 4, 0]);
});

test("a file of trajectories is used when it is there, and the results say so", () => {
  const study = Study.light();
  const rows = Object.entries({ "omp-13": 400_000, none: 800_000 }).flatMap(([rule, tonnes]) =>
    Array.from({ length: 50 }, (_, i) => [rule, i % 5, 2013 + Math.floor(i / 5), tonnes].join()),
  );
  study.write("raw-data/sardine-trajectories.csv", ["scenario,draw,year,tonnes", ...rows].join("\n"));
  expect(study.run(["report"]).stderr).toMatch(/not projected for 20 years.*Add the later years/);
  const [headline] = study.table("advice/headlines.csv");
  expect(headline.sardine_source).toBe("file");
  expect(headline.caveats).not.toContain("built-in");
  expect(Number(headline.estimate)).toBeLessThan(0.8);
  expect(study.read("artifacts/report/index.html")).toContain("file of trajectories");
});
