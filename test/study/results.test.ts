// The shipped study's result files, as the real command wrote them.
import { describe, expect, inject, test } from "vitest";
import { Study } from "../support/study.ts";
import { expectWithin, fixture, fixturePath, only, readBytes, reference } from "../support/tables.ts";

const study = new Study(inject("robben"));

describe("the regressions", () => {
  const fitOf = ({ analysis, response, region, model, species, radius_nmi }) => ({
    analysis,
    response,
    region,
    model,
    species,
    radius_nmi,
  });

  test("match R's lm to 1e-5, term for term", () => {
    const [actual, expected] = [study.table("glms/coefficients.csv"), fixture("glm-coefficients.csv.gz")];
    expect(actual).toHaveLength(expected.length);
    for (const row of expected) {
      const found = only(actual, { ...fitOf(row), term: row.term, n: row.n });
      for (const column of ["estimate", "se", "p", "rss"])
        expectWithin(found[column], row[column], 1e-5, `${row.term} ${column}`);
    }
  });

  const printed = fixture("thesis-chapter-3.csv.gz");
  const lastDigit = ({ decimals }) => 1.5 * 10 ** -decimals;
  const cells = (pattern) => {
    const found = printed.filter(({ quantity }) => pattern.test(quantity));
    expect(found.length).toBeGreaterThan(80);
    return found;
  };

  test("give the thesis's residual spreads, to one in the last printed digit", () => {
    const spreads = study.table("glms/spreads.csv");
    for (const cell of cells(/^(n|rss|sigma.*)$/)) {
      expectWithin(
        only(spreads, fitOf(cell))[cell.quantity],
        cell.value,
        cell.quantity === "n" ? 0 : lastDigit(cell),
        cell.quantity,
      );
    }
  });

  test("give its growth-rate changes, likewise", () => {
    const changes = study.table("glms/growth-changes.csv").map((row) => ({ ...row, colony: row.colony.toLowerCase() }));
    for (const cell of cells(/^growth_change/)) {
      const [colony, column = "estimate"] = cell.quantity.split("_").slice(2);
      expectWithin(only(changes, { ...fitOf(cell), colony })[column], cell.value, lastDigit(cell), cell.quantity);
    }
    expect(changes.filter(({ response, model }) => response === "adult_survival" && model === "A")).toEqual([]);
  });

  test("give its tallies exactly", () => {
    const tallies = study.table("glms/tallies.csv");
    for (const { analysis, response, region, species, quantity, value } of cells(/^count/)) {
      const [, counted, sign] = /^count_(.*)_(\w+)$/.exec(quantity);
      expect(only(tallies, { analysis, response, region, species, quantity: counted })[sign], quantity).toBe(value);
    }
  });
});

test("fit-published matches TMB, and rests on no stand-in", () => {
  for (const { component, value } of reference("published-components.csv")) {
    const row = only(study.table("fit-published/components.csv"), {
      component,
      converged: true,
      origin: "transcribed",
    });
    expectWithin(row.value, value, 0.01, component);
  }
  for (const { year, survival } of reference("published-annual.csv")) {
    expectWithin(only(study.table("fit-published/annual.csv"), { year }).survival, survival, 0.002, year);
  }
});

// Expected values: an independent prototype of the same recipe with 20,000 draws, good to ±0.04.
test.each([
  [0.063, "1984-1998", 1.64, 1.86],
  [0.088, "1984-1998", 0.99, 1.13],
  [0.114, "1984-1998", 0.23, 0.2],
  [0.063, "1999-2012", 0.48, 0.72],
  [0.088, "1999-2012", 0.35, 0.5],
  [0.114, "1999-2012", 0.19, 0.23],
])(
  "at σ̃ = %d with sardine as in %s, the ten-year ratios are %d and %d",
  (sigma_tilde, distribution, fished, unfished) => {
    const scenario = {
      fit: "published",
      variant: "base",
      sigma_tilde,
      distribution,
      horizon: 10,
      origin: "transcribed",
    };
    const [withRule, without] = ["omp-13", "none"].map((rule) =>
      only(study.table("projections/ratios.csv"), { ...scenario, rule }),
    );
    expectWithin(withRule.ratio, fished, 0.04);
    expectWithin(without.ratio, unfished, 0.04);
    expectWithin(withRule.ratio_to_no_fishing, withRule.ratio / without.ratio, 1e-12);
  },
);

// Expected value: what demersus 0.1.0 printed for this config.
test("the config of the first release still runs, and gives its ratio", () => {
  const old = Study.robben();
  old.write("pipeline.config.ts", readBytes(fixturePath("config-0.1.0.ts.gz")));
  old.run(["projections"]);
  const scenario = { fit: "published", sigma_tilde: 0.088, distribution: "1999-2012", rule: "omp-13" };
  expectWithin(only(old.table("projections/ratios.csv"), scenario).ratio_to_no_fishing, 0.7, 0.005);
});
