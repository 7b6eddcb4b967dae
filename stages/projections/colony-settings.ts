import { z } from "zod";
import { SECTIONS } from "../../src/ecology/projections/statistics.ts";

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
