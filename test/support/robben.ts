import { join } from "node:path";
import * as stages from "../../stages/index.ts";
import { read, runStage } from "./stages.ts";
import { fixturePath, readBytes, repository } from "./tables.ts";

const span = (from, to = from) => ({ from, to });

export const sardine = { survey: "november", region: "west", species: "sardine" };
export const yearGroups = {
  immigrationYears: [span(1989, 1990), span(1991, 1993), span(1994, 1996), span(1997, 1999)],
  transienceYears: [span(1990), span(1991), span(1992), span(1994), span(2000), span(2001, 2003)],
};

export const readRaw = async (stage, name) => (await read(stage, readBytes(join(repository, "raw-data", name)))).value;

/** The inputs of the model in the reference case: the thesis's tables with the simulated tags of the fixtures. */
export async function referenceSources() {
  const value = async (...call) => (await runStage(...call)).value;
  const records = (await read(stages.readTagRecords, readBytes(fixturePath("robben-simulated/tag-records.csv.gz"))))
    .value;
  const regions = [
    { survey: "november", region: "west", strata: ["A-C"] },
    { survey: "may", region: "west-of-infanta", strata: ["west-of-infanta"] },
  ];
  const listed = await readRaw(stages.readMoultTotals, "moult-totals.csv");
  const strata = await readRaw(stages.readSurveyStrata, "survey-strata.csv");
  return {
    series: await value(stages.moultSeries, { listed }, { colony: "Robben" }),
    indices: await value(stages.biomassIndices, { strata }, { regions }),
    spills: await readRaw(stages.readOilSpills, "oil-spills.csv"),
    histories: await value(stages.tagHistories, { records }, { colony: "Robben", firstYear: 1989 }),
  };
}

export const anchovy = { survey: "may", region: "west-of-infanta", species: "anchovy" };

export async function referenceData() {
  return (await runStage(stages.modelData, await referenceSources(), { sardine, anchovy })).value;
}

export async function modeOf(data, structure = {}, settings = {}) {
  return (await runStage(stages.fitMode, { data }, { structure: { ...yearGroups, ...structure }, ...settings })).value;
}
