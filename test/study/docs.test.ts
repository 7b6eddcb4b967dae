import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { Study } from "../support/study.ts";
import { only, repository } from "../support/tables.ts";

const page = (name) => readFileSync(join(repository, name), "utf8");

test("the ratios in the README are those that the study gives", () => {
  const ratios = new Study(inject("robben"))
    .table("projections/ratios.csv")
    .filter((row) => row.fit === "published" && row.variant === "base");
  for (const distribution of ["1984-1998", "1999-2012"]) {
    const { ratio_to_no_fishing } = only(ratios, { sigma_tilde: 0.088, distribution, rule: "omp-13", horizon: 10 });
    expect(page("README.md")).toMatch(
      new RegExp(`\\| ${distribution}[^|]*\\| ${Number(ratio_to_no_fishing).toFixed(2)} \\|`),
    );
  }
});
