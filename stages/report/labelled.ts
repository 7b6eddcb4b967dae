// A section's inputs with what its wording needs: whether each rests on simulated input, and a fit's plain title.
import { z } from "zod";
import type { Origin } from "../../src/engine/origin.ts";
import { capitalised } from "../../src/report/words.ts";
import { name } from "../settings.ts";

export interface Labelled<T> {
  value: T;
  simulated: boolean;
}

/** `name` is the config's, which data files keep, and `title` is the reader's. */
export type Named<T> = Labelled<T> & { name: string; title: string };
export type Titles = Readonly<Record<string, string>>;

export const titleSettings = z.strictObject({
  titles: z
    .record(name, name)
    .default({})
    .describe(
      "The plain title that the report gives to a fit, a harvest rule or a case, under its name in the config.",
    ),
});

/** For the names that the shipped study uses. */
const usualTitles: Titles = {
  population: "This assessment",
  published: "Published estimates",
  mode: "Best fit",
  laplace: "Integrated fit",
  posterior: "Bayesian fit",
  "posterior, σ̃ fixed": "Bayesian fit with σ̃ held",
  none: "No fishing",
  "omp-13": "Interim 2013 rule",
  "western-threshold": "Western threshold rule",
  beta: "Beta method",
  logistic: "Logistic method",
  "as-described": "Draws as described",
  reference: "Wider draws",
};

export function titleOf(name: string, titles: Titles = {}): string {
  const source = [titles, usualTitles].find((it) => Object.hasOwn(it, name));
  return source?.[name] ?? name.replace(/^\p{Ll}{2}/u, capitalised);
}

interface Context<Inputs> {
  inputs: Inputs;
  originOf(input: keyof Inputs & string, key?: string): Origin;
}

export function labelled<Inputs, Name extends keyof Inputs & string>(
  { inputs, originOf }: Context<Inputs>,
  input: Name,
): Labelled<NonNullable<Inputs[Name]>> | undefined {
  const value = inputs[input];
  return value == null ? undefined : { value, simulated: originOf(input) === "simulated" };
}

/** The entries of a keyed input. */
export function named<Inputs, Name extends keyof Inputs & string>(
  { inputs, originOf, settings }: Context<Inputs> & { settings: { titles: Titles } },
  input: Name,
): Named<NonNullable<Inputs[Name]>[keyof NonNullable<Inputs[Name]>]>[] {
  return Object.entries(inputs[input] ?? {}).map(([name, value]) => ({
    name,
    title: titleOf(name, settings.titles),
    value: value as never,
    simulated: originOf(input, name) === "simulated",
  }));
}
