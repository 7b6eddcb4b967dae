// This layer's part of the public interface. Every name here is promised to keep working.
export { tableFormat } from "./format.ts";
export * as cells from "./public-cells.ts";
export { readTable } from "./read-table.ts";
export { toCsv } from "./write-csv.ts";
