// Females by age on 1 April, in linked areas. Equation numbers are those of Plagányi and Butterworth (2007).
import { add, div, mul, positivePart, type Scalar, sub, sum } from "../../numerics/autodiff/scalar.ts";
import type { Lookup } from "../../numerics/model/model.ts";
import { range } from "../../numerics/summaries.ts";
import { within } from "../years.ts";
import { emigrationName, initialName, shareName } from "./parameters.ts";
import { power, ratesOf } from "./rates.ts";
import type { Area, Problem } from "./structure.ts";

export interface AreaYear<T = Scalar> {
  area: string;
  year: number;
  /** From age 1 to the plus group. */
  females: T[];
  adultSurvival: T;
  juvenileSurvival: T;
  chicksPerPair: T;
  breeders: T;
  /** Adults, on 1 December. */
  moulters: T;
  juvenileShare: T;
  /** During the step to the next year. */
  emigrants: T;
  immigrants: T;
}

/** Keeps the logarithm of a number that oil or crowding would take below zero. */
const LEAST = 1e-6;
export const floored = (x: Scalar): Scalar => add(LEAST, positivePart(sub(x, LEAST)));

/** The position of age 3, at which birds move. */
const MOVING = 2;

/** Equation 18, which corrects equation 6. */
function juvenileSurvival({ capacityFactor }: Problem, area: Area, adults: Scalar, value: Lookup): Scalar {
  const most = value("juvenile_survival");
  if (area.founders !== undefined) return most;
  return floored(mul(most, sub(1, div(adults, mul(capacityFactor, value(initialName(area)))))));
}

/** Equations 17 and 19, from which fledging success cancels. */
function initialFemales(problem: Problem, area: Area, value: Lookup): Scalar[] {
  const last = problem.maturity.length - 1;
  if (area.founders !== undefined) return [0, ...problem.maturity.map((_, i) => (i === last ? area.founders! : 0))];
  const [adults, survival] = [value(initialName(area)), value("adult_survival")];
  const older = range(0, last).map((i) => mul(adults, power(survival, i), i === last ? 1 : sub(1, survival)));
  const juvenile = juvenileSurvival(problem, area, adults, value);
  return [div(older[0]!, mul(power(juvenile, 1 / 4), power(survival, 3 / 4))), ...older];
}

/** Equations 5 and 9 to 11. */
function describeYear(
  problem: Problem,
  { area, year, females }: { area: Area; year: number; females: Scalar[] },
  value: Lookup,
  seed: string,
): AreaYear {
  const { adultSurvival, chicksPerPair, breeding } = ratesOf(problem, area, year, value, seed);
  const adults = females.slice(1);
  const juvenile = juvenileSurvival(problem, area, sum(adults), value);
  const moulters = mul(sum(adults), power(adultSurvival, 2 / 3));
  const juveniles = mul(females[0]!, power(juvenile, 1 / 4), power(adultSurvival, 5 / 12));
  return {
    area: area.name,
    year,
    females,
    adultSurvival,
    juvenileSurvival: juvenile,
    chicksPerPair,
    breeders: sum(adults.map((number, i) => mul(number, breeding[i]!))),
    moulters,
    juvenileShare: div(juveniles, add(juveniles, moulters)),
    emigrants: 0,
    immigrants: 0,
  };
}

/** Equations 1 to 4, with the oil deaths of equation 20 shared among the adults by their numbers. */
function survivors(area: Area, now: AreaYear): Scalar[] {
  const { females, adultSurvival, juvenileSurvival: juvenile } = now;
  const spill = area.spills.find(({ year }) => year === now.year);
  const adults = [...females.slice(1, -2), sum(females.slice(-2))];
  const survival = spill ? sub(adultSurvival, div(spill.femalesKilled, sum(adults))) : adultSurvival;
  return [
    mul(0.5, now.breeders, now.chicksPerPair, power(juvenile, 3 / 4)),
    mul(females[0]!, power(juvenile, 1 / 4), power(adultSurvival, 3 / 4), spill?.youngSurviving ?? 1),
    ...adults.map((number) => (spill ? floored(mul(number, survival)) : mul(number, survival))),
  ];
}

/** Equations 12 to 15. An area that has not started neither sends nor receives, and no bird moves twice. */
function move(
  { movements }: Problem,
  year: number,
  now: Map<string, AreaYear>,
  next: Map<string, Scalar[]>,
  value: Lookup,
): void {
  for (const movement of movements) {
    const source = now.get(movement.from);
    const open = movement.to.filter((name) => now.has(name));
    if (!source || open.length === 0 || (movement.years && !within(year, movement.years))) continue;
    let moving = mul(sub(next.get(movement.from)![MOVING]!, source.emigrants), value(emigrationName(movement)));
    source.emigrants = add(source.emigrants, moving);
    for (const name of open) {
      const settling = name === open.at(-1) ? moving : mul(moving, value(shareName(movement, name)));
      const destination = now.get(name)!;
      destination.immigrants = add(destination.immigrants, settling);
      moving = sub(moving, settling);
    }
  }
  for (const [name, females] of next) {
    const { emigrants, immigrants } = now.get(name)!;
    females[MOVING] = add(sub(females[MOVING]!, emigrants), immigrants);
  }
}

/** Every area in every year, to the end of the projection. `seed` serves only the noise on fledging. */
export function runMetapopulation(problem: Problem, value: Lookup, seed: string): AreaYear[] {
  let females = new Map<string, Scalar[]>();
  return range(problem.firstYear, problem.projectTo).flatMap((year) => {
    const started = problem.areas.filter(({ firstYear }) => firstYear <= year);
    const now = new Map(
      started.map((area) => {
        const numbers = females.get(area.name) ?? initialFemales(problem, area, value);
        return [area.name, describeYear(problem, { area, year, females: numbers }, value, seed)];
      }),
    );
    females = new Map(started.map((area) => [area.name, survivors(area, now.get(area.name)!)]));
    move(problem, year, now, females, value);
    return [...now.values()];
  });
}
