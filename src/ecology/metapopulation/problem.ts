import { range } from "../../numerics/summaries.ts";
import { DataError, type Warn } from "../data-error.ts";
import { listYears } from "../years.ts";
import { type Measure, seriesNamed, valueIn, type YearlySeries, type YearValue } from "./series.ts";
import {
  type Area,
  type AreaSettings,
  type Case,
  type Observable,
  observables,
  type Problem,
  type Structure,
} from "./structure.ts";

/** Each series estimates its own σ, and the moulters their q too. With fewer values σ can collapse to zero. */
export const FEWEST_VALUES = 3;

const measureOf = (observable: Observable): Measure => (observable === "juvenileShare" ? "proportion" : "count");
const yearsOf = (series: readonly YearValue[]): number[] => series.map(({ year }) => year);

function usesLastYearsPrey({ breeding, maturityFromPrey }: Case): boolean {
  return breeding !== "all" || maturityFromPrey !== undefined;
}

function attachData(
  settings: AreaSettings,
  chosen: Case & { lastYear: number },
  tables: readonly YearlySeries[],
  warn: Warn,
): Area {
  const { moulters, breeders, juvenileShare, chicksPerPair, prey, ...history } = settings;
  const { name: area, firstYear } = history;
  const { lastYear } = chosen;
  if (firstYear > lastYear) {
    throw new DataError(`${area} starts in ${firstYear}, after the last year, ${lastYear}. Leave it out of this case.`);
  }
  const series = (name: string, measure: Measure): YearValue[] =>
    seriesNamed(tables, name, measure).filter(({ year }) => year <= lastYear);

  const observed = (name: string | undefined, observable: Observable): YearValue[] => {
    if (name === undefined) return [];
    const all = series(name, measureOf(observable));
    const early = yearsOf(all).filter((year) => year < firstYear);
    if (early.length > 0) warn(`"${name}" in ${listYears(early)} is left out, since ${area} starts in ${firstYear}.`);
    if (all.length - early.length >= FEWEST_VALUES) return all.slice(early.length);
    throw new DataError(
      `"${name}" has fewer than ${FEWEST_VALUES} values from ${firstYear} to ${lastYear}. Add some, or remove it from ${area}.`,
    );
  };

  const preySeries = (): YearValue[] => {
    if (chosen.fledging !== "prey" && !usesLastYearsPrey(chosen)) return [];
    if (prey === undefined) throw new DataError(`It depends on prey, but ${area} has none. Name a series as its prey.`);
    const values = series(prey, "proportion");
    const from = firstYear - Number(usesLastYearsPrey(chosen));
    const needed = range(from, Math.max(from, ...yearsOf(values)));
    const absent = needed.filter((year) => valueIn(values, year) === undefined);
    if (absent.length > 0) throw new DataError(`"${prey}" has no value for ${listYears(absent)}. Fill it in.`);
    return values;
  };

  const fledged = series(chicksPerPair, "rate");
  if (fledged.length === 0) throw new DataError(`"${chicksPerPair}" has no value up to ${lastYear}. Fill it in.`);
  return {
    ...history,
    observed: {
      moulters: observed(moulters, "moulters"),
      breeders: observed(breeders, "breeders"),
      juvenileShare: observed(juvenileShare, "juvenileShare"),
    },
    chicksPerPair: fledged,
    prey: preySeries(),
  };
}

/** One case with its own areas and years, so that nothing else in the tables or settings can move its results. */
export function problemOf(structure: Structure, chosen: Case, tables: readonly YearlySeries[], warn: Warn): Problem {
  const { areas: wanted, lastYear: givenYear, ...options } = chosen;
  const included = (name: string): boolean => wanted?.includes(name) ?? true;
  const areas = structure.areas.filter(({ name }) => included(name));
  const counted = areas.flatMap((area) =>
    observables.flatMap((it) => (area[it] === undefined ? [] : yearsOf(seriesNamed(tables, area[it], measureOf(it))))),
  );
  if (counted.length === 0) throw new DataError("None of its areas has counts. Name a series of moulters or breeders.");
  const lastYear = givenYear ?? Math.max(...counted);
  return {
    ...options,
    maturity: structure.maturity,
    capacityFactor: structure.capacityFactor,
    areas: areas.map((area) => attachData(area, { ...chosen, lastYear }, tables, warn)),
    movements: structure.movements
      .map((movement) => ({ ...movement, to: movement.to.filter(included) }))
      .filter(({ from, to }) => included(from) && to.length > 0),
    firstYear: Math.min(...areas.map(({ firstYear }) => firstYear)),
    lastYear,
    projectTo: lastYear + structure.projectionYears,
  };
}
