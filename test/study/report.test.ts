import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { wordsOf } from "../support/small-study.ts";
import { Study } from "../support/study.ts";
import { only, repository } from "../support/tables.ts";

const study = new Study(inject("robben"));
const page = study.read("artifacts/report/index.html");
const figures = study.table("report/figures.csv");
const ids = figures.map(({ figure }) => figure);
const dataOf = (id) => study.table(`report/figures/${id}.csv`);

const brief = page.slice(page.indexOf('<div class="brief">'), page.indexOf("<nav"));
const lead = study.table("advice/headlines.csv").filter((row) => row.quantity.startsWith("fishing_ratio"));

test("the brief gives the lead's ratios with their intervals, and the figure of that same fit", () => {
  expect(lead.map(({ fit }) => fit)).toEqual(["population", "population"]);
  const ends = study.table("population-projections/trajectories.csv").filter((row) => row.horizon === "10");
  for (const { estimate, lower, upper, distribution, rule } of lead) {
    const [ratio, from, to] = [estimate, lower, upper].map((value) => Number(value).toFixed(2));
    expect(wordsOf(brief)).toContain(`${ratio} ${from} to ${to} Fishing ratio, with sardine as in ${distribution}`);
    const drawn = { sardine: `Sardine as in ${distribution}`, rule_title: "With fishing", year: 2022 };
    expect(only(dataOf("headline"), drawn).median).toBe(only(ends, { distribution, rule, year: 2022 }).median);
  }
  expect(brief).toContain('<figure id="headline">');
  expect(wordsOf(brief)).toMatch(/What this rests on.*Some later results in this report rest on simulated input/);
  expect(brief).not.toContain("Rests on simulated input");
});

test("the thesis's model, the earlier papers and the lineage are appendices, and each section opens with its finding", () => {
  expect([...page.matchAll(/>Appendix \w\. ([^<]*)/g)].map(([, title]) => title)).toEqual([
    "The thesis's own model",
    "The earlier papers",
    "Do the published numbers come back?",
    "Where the numbers came from",
  ]);
  const openings = [...page.matchAll(/<section id="(section-[^"]+)"><h\d[^>]*>[^<]*<\/h\d>(<[^>]*>)/g)];
  expect(openings).toHaveLength(page.match(/<section id=/g).length);
  expect(openings.filter(([, , first]) => first !== '<p class="finding">').map(([, id]) => id)).toEqual([]);
});

test("the report speaks in plain titles, and has no hole in it", () => {
  const prose = page.slice(page.indexOf("<main>"), page.indexOf('id="section-report.lineage"'));
  const words = wordsOf(prose.replace(/<span class="source">.*?<\/figcaption>/gs, ""));
  expect(words.match(/NaN|undefined|Infinity|incomplete/g)).toBeNull();
  expect(words.match(/omp-13|laplace|“posterior”|ln_n0|B-november|needs-unpublished|mortalitySpread/g)).toBeNull();
});

test("fits that are compared are lines in one panel", () => {
  for (const id of ["fit-counts", "fit-survival", "projections", "projections-long"]) {
    const svg = study.read(`artifacts/report/figures/${id}.svg`);
    // A panel's heading is bold, and an entry of the legend is not.
    const labels = svg.match(/<text [^>]*>Best fit</g);
    expect(labels, id).toEqual([expect.not.stringContaining("bold")]);
  }
});

test("a config of 0.2.0 still opens with the thesis's advice, marked as simulated", () => {
  const released = new Study(inject("released"));
  const html = released.read("artifacts/report/index.html");
  const top = wordsOf(html.slice(0, html.indexOf("<figure")));
  const ratios = released.table("advice/headlines.csv").filter((row) => row.quantity.startsWith("fishing_ratio"));
  expect(ratios).toHaveLength(2);
  for (const { estimate, lower, upper } of ratios) {
    const [ratio, from, to] = [estimate, lower, upper].map((value) => Number(value).toFixed(2));
    expect(top).toContain(`${ratio} ${from} to ${to} Fishing ratio`);
  }
  expect(top).toContain("Rests on simulated input");
});

test("exactly the figures that rest on a stand-in are marked, on the figure and in its data", () => {
  const real =
    /^(headline|advice-long|population|trade-offs|moult-series|biomass|western-share|catch-against|fishing-effects-\d|growth|residual-spreads|closure-power|harvest-rules|sardine-futures|projections-sigma|closed-model|metapopulation|reconstruction|oiling|reproduction|pipeline)/;
  for (const id of ids) {
    const marks = [study.read(`artifacts/report/figures/${id}.svg`), dataOf(id)[0].caution];
    expect(
      marks.map((it) => it.includes("Rests on simulated input")),
      id,
    ).toEqual([!real.test(id), !real.test(id)]);
  }
});

test("each figure has a caption, alt text, its data in the page, a lineage and three files", () => {
  const shown = [...page.matchAll(/<figure id="([^"]+)">(.*?)<\/figure>/gs)];
  expect(shown.map(([, id]) => id)).toEqual(ids);
  expect(new Set(ids).size).toBeGreaterThanOrEqual(55);
  for (const [, id, html] of shown) {
    const file = (as) => readFileSync(study.path(`artifacts/report/figures/${id}.${as}`));
    const { caption, alt, stages } = only(figures, { figure: id });
    expect(Math.min(caption.length, alt.length), id).toBeGreaterThan(30);
    expect(html, id).toContain(String(file("svg")).replace(/<title>.*?<\/title>/, ""));
    expect(String(file("svg")), id).not.toMatch(/NaN|undefined|…/);
    expect(Buffer.from(html.match(/base64,([^"]+)"/)[1], "base64").equals(file("csv")), id).toBe(true);
    expect(file("png").readUInt32BE(16), id).toBeGreaterThan(900);
    if (id !== "pipeline")
      for (const stage of stages.split(" ")) expect(html, id).toContain(`href="#lineage-${stage}"`);
  }
});

test("every link leads to one place in the page, and a lineage names its own files only", () => {
  const anchors = [...page.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id);
  expect(new Set(anchors).size).toBe(anchors.length);
  const links = [...page.matchAll(/ (?:href|src)="(?!data:text\/csv)([^"]*)"/g)].map(([, link]) => link);
  expect(links.filter((link) => !anchors.includes(link.slice(1)))).toEqual([]);
  const [, files] = wordsOf(page).match(/demersus trace fit-published Raw files: (.*?)\. /);
  expect(files.split(", ").sort()).toEqual(
    ["moult-totals", "oil-spills", "survey-strata"].map((it) => `raw-data/${it}.csv`),
  );
});

test("figures that the report works out for itself agree with the raw data and the stages' tables", () => {
  const survey = (year, survey, region) =>
    Number(only(study.table("biomass-indices/indices.csv"), { year, survey, region, species: "sardine" }).tonnes);
  const pair = only(dataOf("catch-against-biomass-1"), {
    colony: "Robben",
    year: 1990,
    within: "15 nautical miles",
    survey: "November, year before",
  });
  // Line 8 of catches.csv.
  expect([pair.catch_thousand_tonnes, pair.biomass_million_tonnes].map(Number)).toEqual([
    5.262,
    survey(1989, "november", "west") / 1e6,
  ]);
  expect(Number(only(dataOf("western-share"), { year: 2003 }).share)).toBe(
    survey(2003, "november", "west") / survey(2003, "november", "total"),
  );
  // Table 4.2 of Robinson (2013) prints ln I = 6.691 for 1989-1990, and a transient rate of 1.956 for 1992.
  expect(Number(only(dataOf("immigration"), { fit: "published", period: "1989-1990" }).estimate)).toBe(Math.exp(6.691));
  expect(only(dataOf("transience"), { fit: "published", period: "1992" }).estimate).toBe("1.956");

  const beta = dataOf("priors").filter(({ parameter }) => parameter === "beta");
  const area = beta
    .slice(1)
    .reduce((sum, { value }, i) => sum + (value - beta[i].value) * beta[i].posterior_density, 0);
  expect([area, Number(beta[0].prior_density)]).toEqual([expect.closeTo(1, 9), 1]);
});

test("the README's figure is the report's first", () => {
  expect(
    readFileSync(join(repository, "docs/figures/headline.svg"), "utf8"),
    "Run the study, then copy artifacts/report/figures/headline.svg to docs/figures/",
  ).toBe(study.read("artifacts/report/figures/headline.svg"));
});
