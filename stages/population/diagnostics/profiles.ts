import { z } from "zod";
import { profileOver } from "../../../src/ecology/population/diagnostics/profile.ts";
import { diagnosis } from "../../../src/ecology/population/diagnostics/refit.ts";
import { curveParameters } from "../../../src/ecology/population/mortality.ts";
import { defineBranchingStage } from "../../../src/engine/stage.ts";
import { toCsv } from "../../../src/tables/write-csv.ts";
import * as kinds from "../../kinds.ts";
import { distinctList, name } from "../../settings.ts";
import { labelsFor } from "./labels.ts";

const request = z.strictObject({ parameter: name, values: z.array(z.number()).min(1).optional() });

/** Each parameter is a branch. */
export const profiles = defineBranchingStage({
  name: "profiles",
  about: "Refits with one parameter held at each of several values, to show which data pull it which way.",
  inputs: { mode: kinds.populationFit },
  settings: z.strictObject({
    over: distinctList(request, (it) => it.parameter)
      .optional()
      .describe(
        "The parameters, with their values if you choose them. By default: ln_n0, eta and those of the mortality curve.",
      ),
    points: z.int().min(3).default(9).describe("The number of values for a parameter that is given none."),
  }),
  output: kinds.profiles,
  split({ inputs: { mode }, settings: { over, points } }) {
    const usual = ["ln_n0", "eta", ...curveParameters[mode.structure.mortalityCurve]];
    const estimated = mode.parameters
      .filter((it) => !it.fixed && usual.includes(it.name))
      .map((it) => ({ parameter: it.name }));
    return { shared: mode, items: (over ?? estimated).map((it) => ({ key: it.parameter, item: { ...it, points } })) };
  },
  branch: ({ shared, item }) => profileOver(shared, item),
  gather({ inputs: { mode }, branches, origin, warn }) {
    const value = branches.map((branch) => branch.value);
    for (const { parameter, points } of value) {
      const failed = points.filter(({ converged }) => !converged).map((point) => point.value.toPrecision(3));
      if (failed.length > 0) warn(`The profile of ${parameter} did not converge at ${failed.join(", ")}.`);
      const better = points.find(({ changes }) => changes.at(-1)!.change < -0.01);
      if (better)
        warn(
          `With ${parameter} at ${better.value.toPrecision(3)} the objective is lower than the fit's, which is therefore a local optimum.`,
        );
    }
    const rows = value.flatMap(({ parameter, points }) =>
      points.flatMap((point) => point.changes.map((it) => ({ parameter, ...point, ...it }))),
    );
    const table = toCsv(rows, {
      parameter: (row) => row.parameter,
      value: (row) => row.value,
      component: (row) => row.component,
      change: (row) => row.change,
      converged: (row) => row.converged,
      ...labelsFor(mode, origin, warn),
    });
    return {
      value: diagnosis(mode, value),
      files: { "profiles.csv": table },
      summary: value.map(({ parameter }) => parameter).join(", "),
    };
  },
});
