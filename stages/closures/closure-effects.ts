import { z } from "zod";
import { fitClosure } from "../../src/ecology/closures/effects.ts";
import { nameKey, sameName } from "../../src/ecology/colony.ts";
import { DataError } from "../../src/ecology/data-error.ts";
import { defineStage, keyed, optional } from "../../src/engine/stage.ts";
import { groupBy } from "../../src/numerics/group-by.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { name } from "../settings.ts";

export const closureEffects = defineStage({
  name: "closure-effects",
  about: "Estimates how much closure to fishing changes each measured response, at each colony and pooled.",
  inputs: { responses: kinds.closureResponses, more: optional(keyed(kinds.closureResponses)) },
  settings: z.strictObject({
    withinYear: z
      .enum(["colony", "month"])
      .default("colony")
      .describe("What has a random effect within each year, where the rows are single birds or nests."),
    pooled: z.boolean().default(false).describe("Whether also to fit one effect that all the colonies share."),
    growthFactors: z
      .record(name, z.number())
      .default({})
      .describe("For each response, the change in the population's annual growth rate for one unit of it."),
  }),
  output: kinds.closureEffects,
  run({ inputs: { responses, more }, settings: { withinYear, pooled, growthFactors }, origin, warn }) {
    const tables = [responses, ...Object.values(more ?? {})].filter((table) => table !== null);
    const byResponse = tables.flatMap((table) => groupBy(table, (row) => row.response));
    const repeated = groupBy(byResponse, ([first]) => nameKey(first!.response)).find((same) => same.length > 1);
    if (repeated) {
      throw new DataError(
        `Two files both hold the response ${repeated[0]![0]!.response}. Put its rows in one file, or rename it in one.`,
      );
    }
    const fits = byResponse.flatMap((rows) => {
      const undated = rows.find(({ month }) => month === null);
      const annual = groupBy(rows, ({ colony, year }) => [colony, year]).length === rows.length;
      if (withinYear === "month" && undated && !annual) {
        throw new DataError(
          `A row of ${undated.response} at ${undated.colony} in ${undated.year} has no month. ` +
            'Give every row its month, or set withinYear to "colony".',
        );
      }
      return [fitClosure(rows, withinYear), ...(pooled ? [fitClosure(rows, withinYear, true)] : [])];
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
        pooled: (row) => row.pooled ?? false,
      }),
      "variances.csv": toCsv(sds, {
        response: (row) => row.response,
        component: (row) => row.name,
        sd: (row) => row.sd,
        rows: (row) => row.rows,
        reml_criterion: (row) => row.model!.criterion,
        converged: (row) => row.model!.verdict.converged,
        origin: () => origin,
        pooled: (row) => row.pooled,
      }),
    };
    const summary =
      tables.length > 0
        ? `${value.filter(({ effect }) => effect).length} effects on ${byResponse.map(([first]) => first!.response).join(", ") || "no response"}`
        : "nothing to do: there is no file of closure responses";
    return { value, files, summary };
  },
});
