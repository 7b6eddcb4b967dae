import { DataError } from "../data-error.ts";

export interface YearValue {
  year: number;
  value: number;
}

/** A count is above zero, a rate is zero or more, and a proportion is from 0 to 1. */
export const measures = ["count", "rate", "proportion"] as const;
export type Measure = (typeof measures)[number];

/** One column of a table, in order of year and without its blanks. */
export interface YearlySeries {
  name: string;
  measure: Measure;
  values: YearValue[];
}

export interface SurvivalEstimate {
  stage: "adult" | "juvenile";
  low: number;
  high: number;
  lastYear: number;
  inAverage: boolean;
}

export function seriesNamed(all: readonly YearlySeries[], name: string, measure: Measure): YearValue[] {
  const [found, ...others] = all.filter((series) => series.name === name);
  if (found === undefined) {
    const known = all.flatMap((series) => (series.measure === measure ? [series.name] : [])).join(", ") || "none";
    throw new DataError(
      `No table gives the series "${name}". List it as a ${measure} in its table's reader, or use one of: ${known}.`,
    );
  }
  if (others.length > 0) throw new DataError(`More than one table gives the series "${name}". Rename one of them.`);
  if (found.measure !== measure) {
    throw new DataError(
      `The series "${name}" is read as a ${found.measure}, but is used as a ${measure}. Correct one.`,
    );
  }
  return found.values;
}

export function valueIn(series: readonly YearValue[], year: number): number | undefined {
  return series.find((entry) => entry.year === year)?.value;
}
