import type { Parameter } from "../../numerics/model/model.ts";
import { total } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import { resightings } from "../tags/m-array.ts";
import { within } from "../years.ts";
import type { PopulationData } from "./data.ts";
import { curveParameters } from "./mortality.ts";
import type { ModelStructure } from "./structure.ts";

/** Each is keyed by a parameter's name, or by its family (`resighting` for every `resighting_<year>`). */
export interface ParameterChoices {
  bounds: Record<string, [lower: number, upper: number]>;
  start: Record<string, number>;
  fixed: Record<string, number>;
}

export function immigrationParameter(year: number, { immigrationYears }: ModelStructure): string | undefined {
  const group = immigrationYears.findIndex((span) => within(year, span));
  return group < 0 ? undefined : `ln_immigration_${group + 1}`;
}

export function transienceParameter(
  year: number,
  { transienceYears }: Pick<ModelStructure, "transienceYears">,
): string {
  return `transience_${transienceYears.findIndex((span) => within(year, span)) + 2}`;
}

export const familyOf = (name: string): string => name.replace(/_\d+$/, "");

/** The parameters that these data call for. One that no datum bears on is held at its lower bound. */
export function declareParameters(
  data: PopulationData,
  structure: ModelStructure,
  choices: ParameterChoices,
): Parameter[] {
  const { years, tags } = data;
  const declare = (name: string, { informed = true, random = false } = {}): Parameter => {
    const chosen = <T>(from: Record<string, T>): T | undefined => from[name] ?? from[familyOf(name)];
    const [lower, upper] = chosen(choices.bounds)!;
    const held = chosen(choices.fixed) ?? (informed ? undefined : lower);
    const start = held ?? chosen(choices.start) ?? (lower + upper) / 2;
    if (held === undefined && !(lower <= start && start <= upper)) {
      throw new DataError(
        `${name} starts at ${start}, outside its bounds of ${lower} to ${upper}. Change start or bounds.`,
      );
    }
    return { name, start, lower, upper, fixed: held !== undefined, random };
  };

  // The last year's immigrants arrive after the last count.
  const immigration = years.slice(0, -1).map(({ year }) => immigrationParameter(year, structure));
  const transience = tags?.firstReleases.flatMap((row, i) =>
    total(row) > 0 ? [transienceParameter(tags.firstYear + i, structure)] : [],
  );
  const numbered = (family: string, count: number, informed: readonly (string | undefined)[] = []): Parameter[] =>
    Array.from({ length: count }, (_, i) => `${family}_${i + 1}`).map((name) =>
      declare(name, { informed: informed.includes(name) }),
    );
  return [
    ...["ln_n0", "lambda", "sigma_add", "sigma_tilde", "eta"].map((name) => declare(name)),
    ...(structure.reproductionDriver === "anchovy" ? [declare("mu")] : []),
    ...curveParameters[structure.mortalityCurve].map((name) => declare(name)),
    ...numbered("ln_immigration", structure.immigrationYears.length, immigration),
    ...numbered("transience", structure.transienceYears.length + 1, transience),
    ...(tags && !structure.forcedTagFit ? resightings(tags) : []).map((seen, i) => {
      const parameter = declare(`resighting_${tags!.firstYear + i + 1}`);
      return seen > 0 ? parameter : { ...parameter, start: 0, fixed: true };
    }),
    ...years.map(({ year }) => declare(`x_${year}`, { random: true })),
    ...years.map(({ year }) => declare(`logit_h_${year}`, { random: true })),
  ];
}

/** The same parameters, starting from these estimates, or from the nearest values within their bounds. */
export function startingAt(parameters: readonly Parameter[], estimates: Readonly<Record<string, number>>): Parameter[] {
  return parameters.map((parameter) => {
    const { name, lower, upper, fixed } = parameter;
    return fixed ? parameter : { ...parameter, start: Math.min(Math.max(estimates[name]!, lower), upper) };
  });
}

/** Refuses a choice that names none of these parameters, which would otherwise be ignored. */
export function checkChoices(names: readonly string[], parameters: readonly { name: string }[]): void {
  const families = new Set([...parameters.map(({ name }) => familyOf(name)), "ln_immigration", "resighting"]);
  const unknown = names.find((name) => !families.has(name) && !parameters.some((it) => it.name === name));
  if (unknown)
    throw new DataError(`The model has no parameter ${unknown}. Use a name from: ${[...families].join(", ")}.`);
}
