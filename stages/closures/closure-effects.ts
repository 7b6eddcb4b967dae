import { z } from "zod";
import { fitClosure } from "../../src/ecology/closures/effects.ts";
import { sameName } from "../../src/ecology/colony.ts";
import { DataError } from "../../src/ecology/data-error.ts";
import { groupBy } from "../../src/ecology/group-by.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { name } from "../settings.ts";

export const closureEffects = defineStage({
  name: "closure-effects",
  inputs: { responses: kinds.closureResponses },
  settings: z.strictObject({
    /** Besides the year, each colony or each month within it has a random effect. */
    withinYear: z.enum(["colony", "month"]).default("colony"),
    /** By response: the change in the population's annual growth rate for one unit of it. */
    growthFactors: z.record(name, z.number()).default({}),
  }),
  output: kinds.closureEffects,
  run({ inputs: { responses }, settings: { withinYear, growthFactors }, origin, warn }) {
    const fits = groupBy(responses ?? [], (row) => row.response).map((rows) => {
      const undated = rows.find(({ month }) => month === null);
      const annual = groupBy(rows, ({ colony, year }) => [colony, year]).length === rows.length;
      if (withinYear === "month" && undated && !annual) {
        throw new DataError(
          `A row of ${undated.response} at ${undated.colony} in ${undated.year} has no month. ` +
            'Give every row its month, or set withinYear to "colony".',
        );
      }
      return fitClosure(rows, withinYear);
    });
    const value = fits.flatMap(({ effects }) => effects);
    for (const { response, colony, fault } of value)
      if (fault) warn(`The effect on ${response} at ${colony} is not known: ${fault}.`);

    const rows = value.map((row) => {
      const factor = Object.entries(growthFactors).find(([response]) => sameName(response, row.response))?.[1];
      return { ...row, factor: row.effect ? factor : undefined };
    });
    const sds = fits.flatMap((fit) => fit.model?.sds.map((sd) => ({ ...fit, ...sd })) ?? []);
    const files = {
      "effects.csv": toCsv(rows, {
        response: (row) => row.response,
        colony: (row) => row.colony,
        estimate: (row) => row.effect?.estimate,
        se: (row) => row.effect?.se,
        lower: (row) => row.effect?.lower,
        upper: (row) => row.effect?.upper,
        growth_change: ({ factor, effect }) => factor && factor * effect!.estimate,
        growth_change_se: ({ factor, effect }) => factor && Math.abs(factor) * effect!.se,
        closed_years: (row) => row.closedYears,
        open_years: (row) => row.openYears,
        converged: (row) => !row.fault,
        fault: (row) => row.fault,
        origin: () => origin,
      }),
      "variances.csv": toCsv(sds, {
        response: (row) => row.response,
        component: (row) => row.name,
        sd: (row) => row.sd,
        rows: (row) => row.rows,
        reml_criterion: (row) => row.model!.criterion,
        converged: (row) => row.model!.verdict.converged,
        origin: () => origin,
      }),
    };
    const summary = responses
      ? `${value.filter(({ effect }) => effect).length} effects on ${fits.map(({ response }) => response).join(", ") || "no response"}`
      : "nothing to do: there is no file of closure responses";
    return { value, files, summary };
  },
});
