import { z } from "zod";

export const intervals = z
  .array(z.number().positive())
  .min(1)
  .optional()
  .describe("The time from each occasion to the next, in years or whichever unit survival is wanted for.");
