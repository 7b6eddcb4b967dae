// The `colony` template through the real command. All its data here are simulated.
import { expect, test } from "vitest";
import { simulateDassen } from "../support/dassen.ts";
import { simulateColony } from "../support/sample-colony.ts";
import { demersus, Study } from "../support/study.ts";
import { expectWithin, only } from "../support/tables.ts";

function started() {
  const study = new Study();
  expect(demersus(["init", study.root, "--template", "colony"]).status).toBe(0);
  return study;
}

test("as it comes, it finds the survival that made its rows, and reports a forecast, a trend and a fit", () => {
  const study = started();
  expect(study.run().stderr).not.toContain("warning");
  const summary = study.table("fit-population/summary.csv");
  const { truth } = simulateColony();
  const held = truth.filter(({ year, survival }) => {
    const { q5, q95 } = only(summary, { parameter: `survival_${year}`, converged: true, origin: "simulated" });
    return q5 <= survival && survival <= q95;
  });
  expect(held.length / truth.length).toBeGreaterThan(0.8);
  const page = study.read("artifacts/report/index.html");
  for (const words of [
    /is forecast to have about/,
    /breeding pairs fell by/,
    /The fit converged/,
    /Rests on simulated/,
  ])
    expect(page).toMatch(words);
  const drawn = study.table("report/figures/forecast.csv");
  expectWithin(only(drawn, { year: 2024 }).counted, truth.at(-1).counted, 1e-6);
  const forecast = only(study.table("population-forecast/forecast.csv"), { series: "pairs", year: 2034 });
  expectWithin(only(drawn, { year: 2034 }).upper / forecast.q90, 1, 1e-4);
});

test("its comments, followed to the letter, add moult counts, tags and a harvest rule", () => {
  const study = started();
  const { truth, files } = simulateDassen();
  const rows = (header, line) => `${[header, ...truth.map(line)].join("\n")}\n`;
  study.write(
    "raw-data/nest-counts.csv",
    rows("year,colony,pairs", (it) => `${it.year},Dassen,${Math.round(it.moulters / 3)}`),
  );
  study.write(
    "raw-data/prey-index.csv",
    rows("year,index", (it) => `${it.year},${it.west}`),
  );
  const visits = files["moult-counts.csv"].trim().split("\n").slice(2);
  study.write(
    "raw-data/moult-counts.csv",
    `date;adults;juveniles;colony\n${visits.map((it) => `${it};Dassen\n`).join("")}`,
  );
  for (const name of ["tag-records.csv", "survey-strata.csv"]) study.write(`raw-data/${name}`, files[name]);
  study.replace("pipeline.config.ts", /^\/\/ (?=const |sections\.| {2})/gm, "");
  study.replace("pipeline.config.ts", /Your colony/g, "Dassen");
  study.replace(
    "pipeline.config.ts",
    "populationData({ pairs, prey })",
    "populationData({ pairs, prey, series, tags })",
  );

  expect(study.run().stage("population-data").summary).toMatch(/24 moult, 24 pairs, 24 prey, band tags/);
  const ratios = study.table("advice/headlines.csv").filter(({ quantity }) => quantity.includes("fishing_ratio"));
  // Simulated bands are known by their numbers, whatever datapackage.json says.
  expect(ratios[0]).toMatchObject({ converged: "true", origin: "simulated" });
  // The sardine drove these birds' survival, so fishing must cost some.
  expect(Number(ratios[0].estimate)).toBeLessThan(0.99);
});
