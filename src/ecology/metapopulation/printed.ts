// The numbers that Plagányi and Butterworth (2007) print, from the fits and from the input tables.
import { mean, total } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import type { ComputedCell } from "../reproduction/computed.ts";
import { within, type YearSpan } from "../years.ts";
import { type FittedCase, type Metapopulation, quantitiesOf } from "./comparison.ts";
import { type SurvivalEstimate, seriesNamed, valueIn, type YearlySeries } from "./series.ts";

function caseNamed({ cases }: Metapopulation, name: string): FittedCase {
  const found = cases.find((it) => it.name === name);
  if (!found) throw new DataError(`There is no case "${name}". Use one of: ${cases.map((it) => it.name).join("; ")}.`);
  return found;
}

function cellOf(fit: FittedCase, quantity: string, value: number | undefined, held = false): ComputedCell {
  if (value === undefined) throw new DataError(`Case "${fit.name}" gives no value for ${quantity}. Correct its name.`);
  const unproven = !fit.verdict.converged ? "not-converged" : held ? "calibrated" : undefined;
  return { quantity, value, unproven, note: `case "${fit.name}"` };
}

/** `printed_total` is the sum of a case's components as they are printed. */
export function fittedCells(fits: Metapopulation, wanted: Record<string, Record<string, string>>): ComputedCell[] {
  return Object.entries(wanted).flatMap(([name, cells]) => {
    const fit = caseNamed(fits, name);
    const quantities = quantitiesOf(fit);
    const held = fit.parameters.filter(({ fixed }) => fixed).map((it) => it.name);
    return Object.entries(cells).map(([quantity, ours]) =>
      ours === "printed_total" && fit.printed
        ? { quantity, value: total(Object.values(fit.printed)), note: "arithmetic on printed values" }
        : cellOf(fit, quantity, quantities.get(ours), held.includes(ours)),
    );
  });
}

export function riseCells(
  fits: Metapopulation,
  { rises, sharesOfRise }: Record<"rises" | "sharesOfRise", Record<string, string>>,
): ComputedCell[] {
  const cells = (wanted: Record<string, string>, asShare: boolean): ComputedCell[] =>
    Object.entries(wanted).map(([quantity, name]) => {
      const fit = caseNamed(fits, name);
      return cellOf(fit, quantity, fit.rise ? fit.rise.modelled / (asShare ? fit.rise.counted : 1) : undefined);
    });
  return [...cells(rises, false), ...cells(sharesOfRise, true)];
}

interface DataChoices {
  lastYear: number;
  chicks: { series: string; meanOver: YearSpan; without: number[] };
  filled: { total: string; counted: string; borrowed: string; colony: string; years: YearSpan };
  juvenileShare: { colony: string; adults: string; juveniles: string; year: number };
}

type Tables = Record<"inputs" | "colonies" | "ages", YearlySeries[]> & { survival: SurvivalEstimate[] };

/** The year whose count equals what is left of the total in every filled year. */
function borrowedYear({ inputs, colonies }: Tables, { filled, lastYear }: DataChoices): number {
  const counted = seriesNamed(colonies, filled.counted, "count");
  const left = seriesNamed(inputs, filled.total, "count")
    .filter(({ year }) => within(year, filled.years))
    .map(({ year, value }) => value - (valueIn(counted, year) ?? Number.NaN));
  const borrowed = seriesNamed(colonies, filled.borrowed, "count");
  return borrowed.find(({ year, value }) => year <= lastYear && left.every((it) => it === value))?.year ?? Number.NaN;
}

/** A value that the tables no longer give is left out, so that its cell fails by name. */
export function dataCells(tables: Tables, choices: DataChoices): ComputedCell[] {
  const { lastYear, chicks, filled, juvenileShare: share } = choices;
  const fledged = seriesNamed(tables.inputs, chicks.series, "rate").filter(({ year }) => year <= lastYear);
  const averaged = fledged.filter(({ year }) => within(year, chicks.meanOver) && !chicks.without.includes(year));
  const moulting = (name: string): number => valueIn(seriesNamed(tables.ages, name, "count"), share.year) ?? Number.NaN;
  const survival = (stage: SurvivalEstimate["stage"]): number[] =>
    tables.survival
      .filter((it) => it.stage === stage && it.inAverage && it.lastYear <= lastYear)
      .map(({ low, high }) => (low + high) / 2);
  const values = {
    [`mean_chicks_per_pair_${chicks.meanOver.from}_${chicks.meanOver.to}`]: mean(averaged.map(({ value }) => value)),
    maximum_chicks_per_pair: Math.max(...fledged.map(({ value }) => value)),
    [`year_of_${filled.colony}_moult_value_used_for_${filled.years.from}_to_${filled.years.to}`]: borrowedYear(
      tables,
      choices,
    ),
    [`${share.colony}_juvenile_proportion_${share.year}`]:
      moulting(share.juveniles) / (moulting(share.adults) + moulting(share.juveniles)),
    adult_survival_average: mean(survival("adult")),
    adult_survival_maximum: Math.max(...survival("adult")),
    juvenile_survival_average: mean(survival("juvenile")),
    juvenile_survival_maximum_observed: Math.max(...survival("juvenile")),
  };
  return Object.entries(values).flatMap(([quantity, value]) =>
    Number.isFinite(value) ? { quantity, value, note: "from the input tables" } : [],
  );
}
