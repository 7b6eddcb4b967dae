import { within, type YearSpan } from "../../years.ts";
import type { LifeHistory } from "../dynamics.ts";
import { type ColonyData, type ColonyYear, hasPrey, type TagSeries, tagYears } from "./data.ts";
import type { PriorName, Priors } from "./priors.ts";

/** All that is assumed, not estimated. */
export interface Assumptions extends LifeHistory {
  /** Mmin. */
  leastMortality: number;
  /** Hmax. */
  mostReproduction: number;
  /** `power` runs through alpha at B = 1 and beta at B = 0.1, with no threshold. */
  mortalityCurve: "logistic" | "power";
  juvenileSd: number;
  /** Added in quadrature to each moult count's CV. */
  extraMoultCv: number;
  /** Each span has its own level of immigration. Other years have none. */
  immigrationYears: YearSpan[];
}

export interface ColonyProblem {
  data: ColonyData;
  assumptions: Assumptions;
  priors: Priors;
}

export interface NamedParameter {
  name: string;
  prior: PriorName;
}

export function immigrationIn(year: number, { immigrationYears }: Assumptions): string | undefined {
  const span = immigrationYears.find((it) => within(year, it));
  return span && `immigration_${span.from}`;
}

export const transientIn = (year: number, { name, transienceYears }: TagSeries): string =>
  `transient_${name}_${transienceYears.findIndex((span) => within(year, span)) + 2}`;

export const resightingIn = (year: number, { name }: TagSeries): string => `resighting_${name}_${year}`;

/** The parameters that have priors of their own. Those of an absent series are left out. */
export function parametersOf({ data, assumptions }: Omit<ColonyProblem, "priors">): NamedParameter[] {
  const has = (series: keyof ColonyYear): boolean => data.years.some((year) => year[series] !== null);
  const where = (wanted: boolean, ...names: PriorName[]): NamedParameter[] =>
    wanted ? names.map((name) => ({ name, prior: name })) : [];
  const family = (prior: PriorName, names: (string | undefined)[]): NamedParameter[] =>
    [...new Set(names)].sort().flatMap((name) => (name ? [{ name, prior }] : []));
  const overTags = (name: (year: number, series: TagSeries) => string): string[] =>
    data.tags.flatMap((series) => tagYears(series).map((year) => name(year, series)));
  return [
    ...where(true, "n_start", "lambda", "alpha"),
    ...where(hasPrey(data), "beta"),
    ...where(hasPrey(data) && assumptions.mortalityCurve === "logistic", "gamma", "delta"),
    ...where(true, "sigma_m", "eta", "sigma_h"),
    ...where(has("moult"), "sigma_add"),
    ...where(has("survival"), "sigma_survival"),
    ...where(has("pairs"), "share", "sigma_share", "rho_share", "sigma_count"),
    ...where(hasPrey(data), "prey_median", "sigma_prey", "rho_prey"),
    ...family(
      "immigration",
      data.years.map(({ year }) => immigrationIn(year, assumptions)),
    ),
    ...family("transient", overTags(transientIn)),
    ...family(
      "resighting",
      overTags((year, series) => resightingIn(year + 1, series)),
    ),
  ];
}

/** The standard normal effects: x on mortality, z on reproduction, and u on the prey of a year with no survey. */
export function effectsOf(data: ColonyData): string[] {
  const unsurveyed = hasPrey(data) ? data.years.filter(({ prey }) => prey === null) : [];
  const named = (letter: string, years: ColonyYear[]): string[] => years.map(({ year }) => `${letter}_${year}`);
  return [...named("x", data.years), ...named("z", data.years), ...named("u", unsurveyed)];
}
