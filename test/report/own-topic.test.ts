// A topic from outside the package: a reader, a stage and a section, in a study that knows nothing of penguins.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { wordsOf } from "../support/small-study.ts";
import { Study } from "../support/study.ts";
import { repository } from "../support/tables.ts";

const seals = `
import { blocks, defineSection, defineStage, kind, marks, rawFile, z } from "demersus";
const pups = kind("pup counts");
const trend = kind("pup trend");

export const readPups = defineStage({
  inputs: { file: rawFile },
  output: pups,
  run({ inputs }) {
    const lines = new TextDecoder().decode(inputs.file.bytes).trim().split("\\n").slice(1);
    const value = lines.map((line) => line.split(",").map(Number)).map(([year, pups]) => ({ year, pups }));
    if (value.some(({ pups }) => Number.isNaN(pups))) throw new Error("A count is no number.");
    return { value };
  },
});

export const pupTrend = defineStage({
  name: "pup-trend",
  inputs: { pups },
  settings: z.object({ converged: z.boolean().default(true) }),
  output: trend,
  run: ({ inputs: { pups }, settings }) => ({ value: { ...settings, growth: pups.at(-1).pups / pups[0].pups } }),
});

export const pupSection = defineSection({
  name: "section-pups",
  inputs: { pups, trend },
  write({ inputs: { pups, trend } }) {
    const born = marks.amount("pups", "Pups born");
    return {
      title: "Seal pups",
      finding: "Pups grew " + trend.growth + " times.",
      blocks: [
        blocks.equation("g = N_T / N_1"),
        blocks.figure({
          id: "pups",
          ...marks.plot(pups, [marks.line(marks.year, born), marks.points(marks.year, born)]),
          caption: "Pups counted in each year.",
          alt: "Pups by year.",
          from: ["pups"],
        }),
        blocks.figure({
          id: "growth",
          rows: [{ growth: trend.growth }],
          spec: { mark: "bar", encoding: { x: { field: "growth", type: "quantitative" } } },
          caption: "The last count over the first.",
          alt: "One bar.",
        }),
        blocks.table({ caption: "The counts.", columns: ["Year", "Pups"], rows: pups.map((it) => [it.year, it.pups]) }),
      ],
    };
  },
});

export const note = defineSection({
  name: "section-note",
  inputs: {},
  settings: z.object({ title: z.string() }),
  write: ({ settings }) => ({ title: settings.title, blocks: blocks.paragraph("A note.") }),
});
`;

const config = `
import { defineStudy, report } from "demersus";
import { note, pupSection, pupTrend, readPups } from "./seals.ts";
const pups = readPups({ file: "pups.csv" });
const noted = (title) => note({}, { title }, { name: title.toLowerCase() });
const contents = {
  brief: noted("Why"),
  sections: [noted("Zebra"), pupSection({ pups, trend: pupTrend({ pups }, { converged: true }) }), noted("Aardvark")],
  appendices: { Methods: [noted("Boats"), undefined, noted("Aircraft")], Empty: [] },
};
export default defineStudy({ seed: 1, stages: [report(contents, { title: "Seals" })] });
`;

const described = (origin) => JSON.stringify({ resources: [{ name: "pups", path: "pups.csv", origin }] });

test("a topic from outside the package gets its figures, data, marks and lineage into the report", () => {
  const study = Study.with({
    "pipeline.config.ts": config,
    "seals.ts": seals,
    "raw-data/pups.csv": "year,pups\n2020,400\n2021,500\n2022,600\n",
    "raw-data/datapackage.json": described("observed"),
  });
  const read = (file) => study.read(`artifacts/report/${file}`);
  const words = () => wordsOf(read("index.html"));
  const figures = () => study.table("report/figures.csv").map((it) => [it.figure, it.stages, it.caution]);
  study.run();
  expect(figures()).toEqual([
    ["pups", "read-pups", ""],
    ["growth", "read-pups pup-trend", ""],
    ["pipeline", "", ""],
  ]);
  expect(read("index.html")).toMatch(/<figure id="pups">.*Pups born/s);
  expect(read("figures/pups.csv")).toBe("pups,year,caution\n400,2020,\n500,2021,\n600,2022,\n");
  expect(words()).toMatch(
    /Why A note.*1\. Zebra.*2\. Seal pups Pups grew 1\.5 times\..*2022 600.*3\. Aardvark.*Appendix A\. Methods A1\. Boats.*A2\. Aircraft.*Appendix B\. Where the numbers/,
  );
  expect(words()).toContain("demersus trace pup-trend Raw files: raw-data/pups.csv. Earlier stages: read-pups.");
  expect(words()).not.toMatch(/simulated|converge|incomplete|Empty/);

  // Only the section whose input changed is written again, and only the figure whose marks changed is drawn again.
  study.write("pipeline.config.ts", config.replace("converged: true", "converged: false"));
  const { ran, stage } = study.run();
  expect([ran, stage("report").branches.ran]).toEqual([["pup-trend", "report", "section-pups"], 1]);
  expect(figures().map(([, , caution]) => caution)).toEqual(["", "The fit did not converge", ""]);
  expect(words()).toContain("Pups grew 1.5 times. The fit did not converge");

  study.write("raw-data/datapackage.json", described("simulated"));
  study.run();
  for (const file of ["svg", "csv"]) expect(read(`figures/pups.${file}`)).toContain("Rests on simulated input");

  study.append("raw-data/pups.csv", ["2023,many"]);
  expect(study.run([], { status: 1 }).failed).toEqual(["read-pups"]);
  expect(words()).toMatch(
    /incomplete\. The stage read-pups failed, so it lacks the results of section-pups.*2\. Aardvark/,
  );
  expect(words()).not.toContain("Seal pups");
});

test("the manual's section runs as it is printed, and draws the manual's figure", () => {
  const text = (name) => readFileSync(join(repository, name), "utf8");
  const listings = [...text("docs/report.md").matchAll(/```ts\n\/\/ (\S+)\n(.*?)```/gs)];
  const study = Study.with(Object.fromEntries(listings.map(([, name, code]) => [name, code])));
  for (const name of ["nest-counts.csv", "datapackage.json"])
    study.write(`raw-data/${name}`, text(`studies/colony/raw-data/${name}`));
  study.run();
  expect(wordsOf(study.read("artifacts/report/index.html"))).toContain("5261 pairs, in 2004. Rests on simulated input");
  expect(study.read("artifacts/report/figures/pairs.svg")).toBe(text("docs/figures/own-section.svg"));
});
