import { DataError } from "../data-error.ts";

/** A row of a response table. */
export interface Observation {
  year: number;
  colony: string;
  series: string | null;
  measure: string | null;
  value: number | null;
}

export interface Catch {
  year: number;
  colony: string;
  radiusNmi: number;
  species: string;
  tonnes: number | null;
}

/** Each is signed so that higher is better for the penguins. */
export const transforms = {
  log: (value: number): number => Math.log(value),
  "minus-log": (value: number): number => -Math.log(value),
  logit: (value: number): number => Math.log(value / (1 - value)),
};

export interface Response {
  /** The name under which its table is connected. */
  table: string;
  /** Picks rows from a table that holds several measures. */
  measure?: string;
  transform: keyof typeof transforms;
}

export type ResponseTables = Readonly<Record<string, readonly Observation[]>>;

export function observationsOf({ table, measure }: Response, tables: ResponseTables): Observation[] {
  if (!Object.hasOwn(tables, table)) {
    throw new DataError(`No table is connected as "${table}". Use one of: ${Object.keys(tables).join(", ")}.`);
  }
  const rows = tables[table]!.filter((row) => row.measure === (measure ?? null));
  if (rows.length > 0 || tables[table]!.length === 0) return rows;
  const measures = [...new Set(tables[table]!.map((row) => row.measure ?? "none"))].join(", ");
  throw new DataError(
    `Table "${table}" has no rows of measure ${measure ?? "none"}. Set measure to one of: ${measures}.`,
  );
}
