import { z } from "zod";
import { SECTIONS } from "../../src/ecology/projections/statistics.ts";
import { horizon } from "../settings.ts";

export const trajectories = z
  .int()
  .min(5 * SECTIONS)
  .max(1_000_000)
  .default(20_000)
  .describe("The number of futures to simulate.");

export const gain = z
  .enum(["continues", "stops"])
  .default("stops")
  .describe("Whether the immigration of the last fitted year, if it had any, goes on in the projected years.");

export const horizonFields = {
  horizon: horizon.default(10).describe("The years from the first projected year to the last."),
  otherHorizons: z.array(horizon).default([]).describe("Further horizons to tabulate, in years."),
};
