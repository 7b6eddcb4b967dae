import { estimatesOf, verdictOn } from "../../../numerics/model/fit.ts";
import { asNumbers } from "../../../numerics/model/model.ts";
import { range } from "../../../numerics/summaries.ts";
import { DataError } from "../../data-error.ts";
import { type PopulationFit, settingsOf } from "../fit.ts";
import { compilePopulation, findMode } from "../mode.ts";

export interface ProfilePoint {
  value: number;
  converged: boolean;
  /** Each component, and then the total, less its value at the mode. */
  changes: { component: string; change: number }[];
}

export interface Profile {
  parameter: string;
  estimate: number;
  points: ProfilePoint[];
}

export interface ProfileRequest {
  parameter: string;
  /** Without them, `points` values span three standard errors each way; from a bound, half the parameter's range. */
  values?: number[];
  points: number;
}

/** Holds a parameter at each value and refits the rest, working outward from the mode so that each start is close. */
export function profileOver(mode: PopulationFit, { parameter, values, points }: ProfileRequest): Profile {
  const settings = settingsOf(mode);
  const compiled = compilePopulation(mode.data, settings);
  const i = compiled.indexOf(parameter);
  if (i < 0) {
    const free = compiled.free.filter(({ random }) => !random).map(({ name }) => name);
    throw new DataError(`The fit does not estimate ${parameter}. Profile one of: ${free.join(", ")}.`);
  }
  const { lower, upper } = compiled.free[i]!;
  const { estimate, se } = mode.parameters.find(({ name }) => name === parameter)!;
  if (values?.some((value) => value < lower || value > upper)) {
    throw new DataError(`The profile of ${parameter} leaves its bounds, ${lower} to ${upper}. Change its values.`);
  }
  const reach = se === null ? (upper - lower) / 2 : 3 * se;
  const [from, to] = [Math.max(estimate - reach, lower), Math.min(estimate + reach, upper)];
  const grid = [
    ...new Set([estimate, ...(values ?? range(0, points - 1).map((k) => from + ((to - from) * k) / (points - 1)))]),
  ];
  grid.sort((a, b) => a - b);

  const estimates = estimatesOf(mode);
  const outward = (side: number[]): ProfilePoint[] => {
    let start: Float64Array = Float64Array.from(compiled.free, ({ name }) => estimates[name]!);
    return side.map((value) => {
      compiled.lower[i] = value;
      compiled.upper[i] = value;
      const minimum = findMode(compiled, mode.data, settings, start);
      const { converged } = verdictOn(compiled, minimum);
      if (converged) start = minimum.x;
      const now = asNumbers(compiled.evaluate(minimum.x).components);
      const changes = mode.components.map(({ component, value: atMode }) => ({
        component,
        change: now[component]! - atMode,
      }));
      return {
        value,
        converged,
        changes: [...changes, { component: "total", change: minimum.value - mode.objective }],
      };
    });
  };
  const below = outward(grid.filter((value) => value < estimate).reverse()).reverse();
  return { parameter, estimate, points: [...below, ...outward(grid.filter((value) => value >= estimate))] };
}
