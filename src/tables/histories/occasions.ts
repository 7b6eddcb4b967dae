// When the occasions of a table were, as far as their headers tell.
import { dateConvention } from "../dates.ts";
import { columnAt, type Header } from "../header.ts";
import { listed, quoted, TableError, type Warn } from "../problems.ts";
import type { Occasion } from "./header.ts";

export interface Times {
  /** The columns, in order of time. */
  indices: number[];
  years?: number[];
  intervals?: number[];
}

const YEAR_MS = 365.25 * 86_400_000;

export function timesOf(
  columns: readonly Occasion[],
  header: Header,
  given: { intervals?: number[] },
  warn: Warn,
): Times {
  const refuse = (index: number, message: string): never => {
    throw new TableError(header.path, [{ line: header.line, column: columnAt(header, index), message }]);
  };
  const isYearly = columns.every(({ time }) => /^\d{4}(\/\d+)?$/.test(time ?? ""));
  const isDated = !isYearly && columns.every(({ time }) => time);
  const dates = dateConvention(isDated ? columns.map(({ time }) => time!) : [], {}, () => {});
  const timed = columns
    .map(({ index, time, number }) => {
      if (!isDated) return { index, at: isYearly ? Number(time!.slice(0, 4)) : number };
      const date = dates.standard(time!);
      const at = typeof date === "string" && /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) / YEAR_MS : Number.NaN;
      return {
        index,
        at: Number.isNaN(at) ? refuse(index, `${quoted(time!)} is no clear date. Write it as 2012-11-30.`) : at,
      };
    })
    .sort((a, b) => a.at - b.at);
  const intervals = timed.slice(1).map(({ index, at }, i) => {
    if (at === timed[i]!.at) refuse(index, "This occasion appears twice. Keep one of the two, or number them apart.");
    return at - timed[i]!.at;
  });
  const isEven = intervals.every((interval) => interval === 1);
  if (!isYearly && !isEven && !given.intervals) {
    const lengths = listed(intervals.map((interval) => String(Number(interval.toPrecision(3)))));
    warn(
      `${header.path}: by their headers, the times between occasions are ${lengths}${isDated ? " years" : ""}. To give others, set intervals (--intervals).`,
    );
  }
  return {
    indices: timed.map(({ index }) => index),
    years: isYearly ? timed.map(({ at }) => at) : undefined,
    intervals: isEven ? undefined : intervals,
  };
}
