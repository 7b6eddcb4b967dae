import { attempt, diagnosis } from "../../../src/ecology/population/diagnostics/refit.ts";
import { cohortFits, type TagFit, withoutTransients } from "../../../src/ecology/population/diagnostics/tag-fit.ts";
import { fitPopulation, settingsOf } from "../../../src/ecology/population/fit.ts";
import { defineBranchingStage } from "../../../src/engine/stage.ts";
import { estimatedParameters } from "../../../src/numerics/model/fit.ts";
import { toCsv } from "../../../src/tables/write-csv.ts";
import * as kinds from "../../kinds.ts";
import { labelsFor } from "./labels.ts";

export const tagFit = defineBranchingStage({
  name: "tag-fit",
  about: "Compares the sightings of each banded cohort with those expected, with and without transients.",
  inputs: { mode: kinds.populationFit },
  output: kinds.tagFit,
  split: ({ inputs: { mode } }) => ({
    shared: { mode, settings: withoutTransients(settingsOf(mode)) },
    items: (mode.data.tags ? [true, false] : []).map((item) => ({
      key: `${item ? "with" : "without"} transients`,
      item,
    })),
  }),
  branch({ shared: { mode, settings }, item: transients }): TagFit {
    const { fit, fault } = attempt(() => (transients ? mode : fitPopulation(mode.data, settings)));
    const estimated = fit && estimatedParameters(fit).length;
    return { transients, fault, objective: fit?.objective ?? null, estimated, cohorts: fit ? cohortFits(fit) : [] };
  },
  gather({ inputs: { mode }, branches, origin, warn }) {
    const value = branches.map((branch) => branch.value);
    for (const {
      key,
      value: { fault },
    } of branches)
      if (fault) warn(`The fit ${key} is unusable: ${fault}.`);
    const labels = { converged: (row: TagFit) => row.fault === "", ...labelsFor(mode, origin, warn) };
    const rows = value.flatMap((fit) =>
      fit.cohorts.flatMap((cohort) => cohort.sightings.map((it) => ({ ...fit, ...cohort, ...it }))),
    );
    const files = {
      "cohorts.csv": toCsv(rows, {
        transients: (row) => row.transients,
        release_year: (row) => row.releaseYear,
        released: (row) => row.released,
        year: (row) => row.year,
        observed: (row) => row.observed,
        expected: (row) => row.expected,
        ...labels,
      }),
      "models.csv": toCsv(value, {
        transients: (row) => row.transients,
        objective: (row) => row.objective,
        parameters: (row) => row.estimated,
        ...labels,
      }),
    };
    const gain =
      value.length > 0 && value.every(({ fault }) => !fault) ? value[1]!.objective! - value[0]!.objective! : undefined;
    return {
      value: diagnosis(mode, value),
      files,
      summary: gain === undefined ? "no comparison" : `transients lower the objective by ${gain.toFixed(1)}`,
    };
  },
});
