import { DataError } from "../data-error.ts";
import { spanLabel, type YearSpan } from "../years.ts";
import type { FittedYear, MetapopulationFit } from "./fit.ts";

/** A stretch of one area's moult counts that the cases are asked to explain. */
export interface Trend extends YearSpan {
  area: string;
  /** The cases whose rises the report sets side by side. */
  contrast: string[];
}

/** The last year's moulters over the first year's. */
export interface Rise {
  modelled: number;
  counted: number;
}

export interface FittedCase extends MetapopulationFit {
  name: string;
  /** Cases with the same one are drawn together. */
  figure: string | null;
  /** The likelihood's components as a paper prints them for this case. */
  printed: Record<string, number> | null;
  /** Null if the case lacks the trend's area or years. */
  rise: Rise | null;
}

export interface Metapopulation {
  cases: FittedCase[];
  trend: Trend | null;
}

export function riseIn({ years }: MetapopulationFit, trend: Trend): Rise | null {
  const at = (year: number): FittedYear | undefined =>
    years.find((it) => it.area === trend.area && it.year === year && !it.projected);
  const [first, last] = [at(trend.from), at(trend.to)];
  if (!first || !last) return null;
  if (first.observed.moulters === null || last.observed.moulters === null) {
    throw new DataError(
      `The trend ${spanLabel(trend)} must start and end in years with moult counts at ${trend.area}.`,
    );
  }
  return { modelled: last.moulters / first.moulters, counted: last.observed.moulters / first.observed.moulters };
}

/** A case's parameters, derived quantities, components and `total`, under their names in the result tables. */
export function quantitiesOf({ parameters, derived, components, objective }: MetapopulationFit): Map<string, number> {
  return new Map([
    ...parameters.map(({ name, estimate }) => [name, estimate] as const),
    ...Object.entries(derived).map(([name, { estimate }]) => [name, estimate] as const),
    ...components.map(({ component, value }) => [component, value] as const),
    ["total", objective],
  ]);
}
