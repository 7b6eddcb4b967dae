import { z } from "zod";

const header = z.string().trim().min(1);

/** The settings of every reading stage: how a file's names and conventions map onto the table that is wanted. */
export const tableFormat = z.strictObject({
  /** The file's header for each column that it names otherwise. */
  columns: z.record(z.string(), header).optional(),
});

export type TableFormat = z.output<typeof tableFormat>;
