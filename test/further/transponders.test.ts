import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mean, range } from "../../src/numerics/summaries.ts";
import { analyseFile } from "../support/analysis.ts";
import { externalFile } from "../support/further.ts";
import { Study } from "../support/study.ts";
import { expectWithin, only, readCsv, repository } from "../support/tables.ts";

const page = readFileSync(join(repository, "docs/transponder-records.md"), "utf8");

/** Birds by history. */
const historiesIn = (text) =>
  new Map([...text.matchAll(/^([01]+) (\d+);/gm)].map(([, history, count]) => [history, Number(count)]));

test("the real transponder records run unedited, through the manual's config, to the survival that it shows", (context) => {
  const external = (name) => externalFile(context, `penguin-encounters/${name}`);
  const study = Study.with({
    "pipeline.config.ts": /```ts\n([\s\S]*?)```/.exec(page)[1],
    "raw-data/encounters_robben.csv": readFileSync(external("encounters_robben.csv")),
    "raw-data/encounters_stony.csv": readFileSync(external("encounters_stony.csv")),
  });
  study.run();
  const author = readCsv(external("reference_author_posterior.csv"));

  const [robben, stony] = ["Robben", "Stony"].map((site) => {
    const name = site.toLowerCase();
    const [ours, theirs] = [
      study.read(`artifacts/histories-${name}/histories.inp`),
      readFileSync(external(`adults_${name}.inp`), "utf8"),
    ].map(historiesIn);
    const surplus = [...new Set([...ours.keys(), ...theirs.keys()])].map((it) => [
      it,
      (ours.get(it) ?? 0) - (theirs.get(it) ?? 0),
    ]);
    const estimates = study.table(`survival-${name}/estimates.csv`);
    const years = range(2013, 2022).map((year) => {
      const { estimate, se } = only(estimates, { model: "phi(t)p(t)", parameter: "phi", occasion: year });
      const { mean: posterior, sd } = only(author, { parameter: "phi_ad", site, year });
      // Another model of other birds: "close, not matching" is within 2.5 standard errors of the difference.
      expectWithin(estimate, posterior, 2.5 * Math.hypot(se, sd), `${site} ${year}`);
      const cell = (value, error) =>
        `${Number(value).toFixed(2)} (${error === "" ? "bound" : Number(error).toFixed(2)})`;
      return {
        year,
        estimate: Number(estimate),
        posterior: Number(posterior),
        cells: `${cell(estimate, se)} | ${cell(posterior, sd)}`,
      };
    });
    const means = ["estimate", "posterior"].map((which) => mean(years.map((row) => row[which])).toFixed(2)).join(" | ");
    return { years, means, differences: Object.fromEntries(surplus.filter(([, birds]) => birds !== 0)) };
  });

  expect(robben.differences).toEqual({});
  // The two birds that the manual explains.
  expect(stony.differences).toEqual({ "000000000100": 1, "000000001000": -1, "000000001100": 1 });
  for (const [i, { year, cells }] of robben.years.entries())
    expect(page).toContain(`| ${year} | ${cells} | ${stony.years[i].cells} |`);
  expect(page).toContain(`| mean | ${robben.means} | ${stony.means} |`);
});

test("birds marked as chicks, which the author counts as adults from age 1, lower the mean as the manual says", (context) => {
  const birds = readCsv(externalFile(context, "penguin-encounters/histories_robben_stony.csv"));
  const [robben, stony] = Object.entries({ Robben: "23", Stony: "89" }).map(([site, adultStates]) => {
    const histories = birds
      .filter((bird) => bird.marking_site === site)
      .map((bird) =>
        range(2013, 2024)
          .map((year) => Number(adultStates.includes(bird[`yr${year}`])))
          .join(""),
      )
      .filter((history) => history.includes("1"));
    const { estimates } = analyseFile(
      "survival",
      Study.with({ "h.inp": histories.map((it) => `${it} 1;\n`).join("") }).path("h.inp"),
    );
    const annual = estimates.filter((it) => it.model === "phi(t)p(t)" && it.parameter === "phi" && it.identifiable);
    return mean(annual.map(({ estimate }) => estimate)).toFixed(2);
  });
  expect(page).toContain(`to ${robben} at Robben and ${stony} at Stony Point`);
});
