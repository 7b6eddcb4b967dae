import { z } from "zod";
import { BASE_CASE, refitWith, type SensitivityFit } from "../../src/ecology/advice/sensitivity.ts";
import { DataError } from "../../src/ecology/data-error.ts";
import { settingsOf } from "../../src/ecology/population/fit.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { structure, structureChanges } from "../population/settings.ts";
import { distinctList, name } from "../settings.ts";

const variation = z.strictObject({
  name: name.refine((given) => given !== BASE_CASE, `"${BASE_CASE}" is the fit itself, which is always listed`),
  structure: structureChanges.default({}).describe("What differs from the fit's own structure."),
  oiling: z.number().min(0).default(1).describe("Multiplies the deaths in each oil spill."),
});

/** Each case is a branch. No harvest rule enters here, so editing one repeats no fit. */
export const sensitivityFits = defineBranchingStage({
  name: "sensitivity-fits",
  about: "Refits the thesis's model under other assumptions.",
  inputs: { mode: kinds.populationFit },
  settings: z.strictObject({
    cases: distinctList(variation, (it) => it.name).describe("The refits, each with its name and what it changes."),
  }),
  output: kinds.sensitivityFits,
  split: ({ inputs: { mode }, settings: { cases } }) => ({
    shared: mode.data,
    items: cases.map(({ name, structure: changes, oiling }) => {
      const { data, error } = structure.safeParse({ ...mode.structure, ...changes });
      if (error) throw new DataError(`In case ${name}, ${error.issues[0]!.message}. Correct its structure.`);
      return { key: name, item: { settings: { ...settingsOf(mode), structure: data }, oiling } };
    }),
  }),
  branch: ({ shared: data, item: { settings, oiling } }) => refitWith(data, settings, oiling),
  gather({ inputs: { mode }, branches, origin, warn }) {
    const fault = mode.verdict.converged ? "" : `it did not converge (${mode.verdict.reason})`;
    const value = [{ key: BASE_CASE, value: { fit: mode, fault } }, ...branches].map(
      ({ key, value: { fit, fault } }): SensitivityFit => ({
        name: key,
        fit,
        fault,
        improvement: fit && mode.objective - fit.objective,
        comparable: fit?.structure.tagOverdispersion === mode.structure.tagOverdispersion,
      }),
    );
    for (const { name, fault } of value) if (fault) warn(`Do not rely on case ${name}: ${fault}.`);
    const rows = value.flatMap(({ name, fit, fault }) =>
      (fit?.parameters ?? []).filter(({ random }) => !random).map((it) => ({ ...it, case: name, fault })),
    );
    const parameters = toCsv(rows, {
      case: (row) => row.case,
      parameter: (row) => row.name,
      estimate: (row) => row.estimate,
      se: (row) => row.se,
      at_bound: (row) => row.atBound,
      fixed: (row) => row.fixed,
      converged: (row) => !row.fault,
      origin: () => origin,
    });
    const summary = `${branches.filter((it) => !it.value.fault).length} of ${branches.length} cases converged`;
    return { value, files: { "parameters.csv": parameters }, summary };
  },
});
