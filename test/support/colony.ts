import { analyse } from "../../src/engine/analyse.ts";
import * as stages from "../../stages/index.ts";
import { readRaw, sardine, yearGroups } from "./robben.ts";
import { fixture, fixturePath, readBytes } from "./tables.ts";

export const stan = (name) => fixture(`population-model/${name}.csv`);
export const structure = { immigrationYears: yearGroups.immigrationYears };
const raw = async (stage, name) => ({ value: await readRaw(stage, name) });

export async function robbenInputs() {
  const regions = [
    { survey: "november", region: "west", strata: ["A-C"] },
    { survey: "november", region: "total", strata: ["A-E"] },
  ];
  const listed = await raw(stages.readMoultTotals, "moult-totals.csv");
  const strata = await raw(stages.readSurveyStrata, "survey-strata.csv");
  return {
    series: await analyse(stages.moultSeries, { listed }, { colony: "Robben" }),
    indices: await analyse(stages.biomassIndices, { strata }, { regions }),
    pairs: await raw(stages.readNestCounts, "nest-counts.csv"),
    survival: await raw(stages.readPublishedSurvival, "tag-survival.csv"),
    spills: await raw(stages.readOilSpills, "oil-spills.csv"),
  };
}

export const robbenData = async (inputs = {}, settings = {}) =>
  analyse(stages.populationData, { ...(await robbenInputs()), ...inputs }, { sardine, firstYear: 1988, ...settings });

export async function simulatedInputs() {
  const read = (stage, name) => {
    const path = fixturePath(`population-model/simulated-${name}.csv`);
    return analyse(stage, { file: { path, bytes: readBytes(path), origin: "simulated" } });
  };
  return { pairs: await read(stages.readNestCounts, "pairs"), prey: await read(stages.readPreyIndex, "prey") };
}

/** The parameters whose mean is over five combined Monte Carlo errors from Stan's, or whose 90% interval is a fifth off. */
export function unlikeStan({ summaries }, expected) {
  return expected.flatMap((row) => {
    const ours = summaries.find(({ name }) => name === row.parameter);
    const errors = Math.abs(ours.mean - row.mean) / Math.hypot(ours.mcseMean, row.mcse_mean);
    const width = (ours.q95 - ours.q5) / (row.q95 - row.q5);
    return errors < 5 && Math.abs(width - 1) < 0.2 ? [] : [{ name: row.parameter, errors, width }];
  });
}

export const omp13 = { name: "omp-13", tac: stages.interimOmp13 };

/** A fit's projections and advice, as the shipped config makes them. */
export async function advise(fit, indices, { trajectories, beside, ...settings } = {}) {
  const distributions = [
    { from: 1984, to: 1998 },
    { from: 1999, to: 2012 },
  ];
  const stock = { western: sardine, wholeRegion: "total", distributions, rules: [omp13], draws: 400, ...settings };
  const futures = await analyse(stages.sardineFutures, { indices, trajectories }, stock);
  const projections = await analyse(stages.populationProjections, { fit, futures });
  const advice = await analyse(stages.populationAdvice, { fit, futures, projections, beside });
  return { futures, projections, advice };
}
