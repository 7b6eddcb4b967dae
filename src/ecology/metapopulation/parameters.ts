import type { Parameter } from "../../numerics/model/model.ts";
import { range } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import type { Area, Movement, Problem } from "./structure.ts";

export const initialName = (area: Area): string => `initial_${area.name}`;
export const emigrationName = (movement: Movement): string => `emigration_${movement.name}`;
export const shareName = (movement: Movement, to: string): string => `share_${movement.name}_to_${to}`;
export const effectName = (year: number): string => `survival_effect_${year}`;

/** A parameter with two further starting values, far to each side of its first. */
export interface Declared extends Parameter {
  otherStarts: [number, number];
}

function declare(
  name: string,
  [lower, upper]: [number, number],
  [start, ...otherStarts]: [number, number, number],
): Declared {
  return { name, lower, upper, start, otherStarts };
}

function initialNumber(area: Area): Declared {
  const { breeders, moulters } = area.observed;
  const first = (breeders[0] ?? moulters[0])?.value ?? 1000;
  return declare(initialName(area), [1e-3, 1e4 * first], [1.3 * first, 3 * first, 0.6 * first]);
}

const share = (name: string): Declared => declare(name, [0, 1], [0.5, 0.2, 0.8]);

/** A fall after the last year cannot be estimated, so it happens only if its size is held. */
export function survivalFalls({ areas, fixed, lastYear }: Problem): boolean {
  const years = areas.flatMap(({ survivalFallsIn }) => survivalFallsIn ?? []);
  return years.some((year) => year <= lastYear || "survival_multiplier" in fixed);
}

function usual(problem: Problem): Declared[] {
  const { areas, movements, fledging, breeding, survivalSd, firstYear, lastYear } = problem;
  const effects = survivalSd === undefined ? [] : range(firstYear, lastYear);
  return [
    declare("adult_survival", [0.01, 0.999], [0.88, 0.8, 0.95]),
    declare("juvenile_survival", [0.001, 1], [0.7, 0.95, 0.4]),
    ...(survivalFalls(problem) ? [declare("survival_multiplier", [0.001, 1], [0.8, 0.95, 0.5])] : []),
    ...movements.flatMap((movement) => [
      share(emigrationName(movement)),
      ...movement.to.slice(0, -1).map((to) => share(shareName(movement, to))),
    ]),
    ...areas.filter(({ founders }) => founders === undefined).map(initialNumber),
    ...(fledging === "prey" ? [declare("fledging_alpha", [1.0001, 1000], [1.2, 1.05, 2])] : []),
    ...(breeding === "threshold" ? [declare("prey_threshold", [0.001, 1], [0.1, 0.05, 0.5])] : []),
    ...effects.map((year) => ({ ...declare(effectName(year), [-10, 10], [0, 0, 0]), random: true })),
  ];
}

/** The parameters that this case's areas, movements and options call for, with its own held and starting values. */
export function parametersOf(problem: Problem): Declared[] {
  const parameters = usual(problem);
  for (const [name, value] of [...Object.entries(problem.fixed), ...Object.entries(problem.start)]) {
    const parameter = parameters.find((it) => it.name === name);
    if (parameter === undefined) {
      throw new DataError(`It has no parameter ${name}. Use one of: ${parameters.map((it) => it.name).join(", ")}.`);
    }
    const { lower, upper } = parameter;
    if (value < lower || value > upper) throw new DataError(`${name} is ${value}. Give it from ${lower} to ${upper}.`);
  }
  return parameters.map((it) => ({
    ...it,
    start: problem.fixed[it.name] ?? problem.start[it.name] ?? it.start,
    fixed: it.name in problem.fixed,
  }));
}
