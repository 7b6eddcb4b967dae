// The closed model of Robinson and Butterworth (2010).
import { type biomassIndices, closedCells, closedMode, closedPosterior, modelData } from "demersus";
import { sardine, type Thesis } from "./robinson2013.config.ts";
import { named, type Result } from "./shorthand.ts";

// Its Tables 1 and 2.
const closed = {
  plusGroup: 5,
  firstBreedingAge: 4,
  layingMonth: 4,
  moultMonth: 11,
  moultersSeen: 0.9,
  juvenilesSeen: 1,
  moultSd: 0.2,
  juvenileSd: 0.1,
  survival: { least: 0.1, most: 0.96, sd: 0.1 },
  reproduction: { least: 0.1, most: 1.8, sd: 0.15 },
  lnN0: [1, 10] as [number, number],
  lambda: [0, 3] as [number, number],
};

export function closedModelsOf({ publishedSeries: series, spills }: Thesis, indices: Result<typeof biomassIndices>) {
  const anchovy = { survey: "may", region: "west-of-infanta", species: "anchovy" };
  const data = modelData(
    { series, indices, spills },
    { sardine, anchovy, firstYear: 1988, lastYear: 2009 },
    named("closed-data"),
  );
  const logistic = closedMode(
    { data },
    { ...closed, method: { name: "logistic", capShares: [0.94, 0.95], curveBounds: [-10, 10] } },
    named("closed-logistic-mode"),
  );
  const beta = closedMode({ data }, { ...closed, method: { name: "beta" } }, named("closed-beta-mode"));
  const closedModels = {
    // The logistic curve's two parameters mix slowly.
    logistic: closedPosterior({ mode: logistic }, { thin: 6 }, named("closed-logistic-posterior")),
    beta: closedPosterior({ mode: beta }, { warmup: 250, draws: 750 }, named("closed-beta-posterior")),
  };
  return { closedModels, findings: closedCells({ mode: logistic }) };
}
