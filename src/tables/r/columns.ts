// From a data frame's column to the cells that a CSV file of it would have.
import { remembered } from "../compact.ts";
import { isoDay, type RawCell, ZONE_UNKNOWN } from "../source.ts";
import { Damaged } from "./input.ts";
import { isNumbers, type Numbers, type RValue, textsOf } from "./values.ts";

export type CellAt = (row: number) => RawCell;

const DAY = 86_400;
const NA_INTEGER64 = -(2n ** 63n);

/** As a message names an object. */
export function describe(value: RValue): string {
  if (value.type === "other") return value.what;
  if (value.attributes?.has("dim")) return "a matrix or array";
  if (textsOf(value, "class").includes("data.frame")) return "a data frame";
  return { list: "a list", pairs: "a list", symbol: "R code" }[value.type as string] ?? "a vector";
}

/** Undefined unless the column has one plain value for each row. */
export function cellsOf(column: RValue, rows: number): CellAt | undefined {
  const classes = textsOf(column, "class");
  if (classes.includes("POSIXlt")) return brokenDownDays(column, rows);
  if (column.type === "character" && column.length === rows) return (row) => column.at(row) ?? "";
  if (!isNumbers(column) || column.length !== rows) return undefined;
  const { at, bits } = column;
  if (classes.includes("integer64") && bits) return (row) => (bits(row) === NA_INTEGER64 ? "" : String(bits(row)));

  const unlessMissing =
    (cell: (value: number) => RawCell): CellAt =>
    (row) => {
      const value = at(row);
      return Number.isNaN(value) ? "" : Number.isFinite(value) ? cell(value) : String(value).replace("inity", "");
    };
  if (classes.includes("factor")) return unlessMissing(remembered(levelOf(column)));
  if (classes.includes("Date")) return unlessMissing(remembered(isoDay));
  if (classes.includes("POSIXct")) return unlessMissing(instantIn(textsOf(column, "tzone")[0] ?? ""));
  if (column.type === "logical") return unlessMissing((value) => (value ? "TRUE" : "FALSE"));
  return unlessMissing((value) => value);
}

function levelOf(factor: RValue): (code: number) => string {
  const levels = factor.attributes?.get("levels");
  return (code) => {
    if (levels?.type !== "character" || !Number.isInteger(code) || code < 1 || code > levels.length)
      throw new Damaged();
    return levels.at(code - 1) ?? "";
  };
}

/** A POSIXlt column holds the day on the owner's calendar, in fields that count months from 0 and years from 1900. */
function brokenDownDays(column: RValue, rows: number): CellAt | undefined {
  const fields = column.type === "list" ? column.items.slice(3, 6) : [];
  if (fields.length < 3 || !fields.every((field) => isNumbers(field) && field.length === rows)) return undefined;
  const [day, month, year] = fields as [Numbers, Numbers, Numbers];
  return (row) => {
    const time = Date.UTC(1900 + year.at(row), month.at(row), day.at(row));
    return Number.isNaN(time) ? "" : isoDay(time / 1000 / DAY);
  };
}

/** The time as R prints it, with its offset. R keeps no zone for a time that was made in the session's own. */
function instantIn(zone: string): (seconds: number) => string {
  const offsetAt = offsetsOf(zone);
  const clock = (seconds: number): string => {
    const minutes = Math.floor(seconds / 60);
    return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
  };
  return (seconds) => {
    if (Math.abs(seconds) > 1e11) return String(seconds);
    const offset = offsetAt?.(Math.floor(seconds / 900)) ?? 0;
    const days = Math.floor((seconds + offset) / DAY);
    const suffix = offsetAt ? `${offset < 0 ? "-" : "+"}${clock(Math.abs(offset))}` : ZONE_UNKNOWN;
    return `${isoDay(days)} ${clock(seconds + offset - DAY * days)}${suffix}`;
  };
}

/** Seconds ahead of UTC, by quarter of an hour since 1970: clocks change on one. Undefined for an unknown zone. */
function offsetsOf(timeZone: string): ((quarter: number) => number) | undefined {
  if (/^(UTC|GMT)$/.test(timeZone)) return () => 0;
  try {
    const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
    const exact = (quarter: number): number => {
      const [, sign = "+", hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(quarter * 9e5)) ?? [];
      return Number(`${sign}60`) * (60 * Number(hours) + Number(minutes));
    };
    // Asking is slow, and on most days the offset is the same at both ends.
    const atMidnight = remembered((day: number) => exact(96 * day));
    return (quarter) => {
      const day = Math.floor(quarter / 96);
      return atMidnight(day) === atMidnight(day + 1) ? atMidnight(day) : exact(quarter);
    };
  } catch {
    return undefined;
  }
}
