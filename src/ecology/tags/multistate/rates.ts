// The model's rates, and where each stands in one array.
import type { MArray } from "./m-array.ts";

/** Free by colony and year. A survival belongs to the year in which it starts, and a detection to its own year. */
const yearly = ["phi_jv", "phi_ad", "p_im", "p_ad", "p_new", "p_missed", "resident"] as const;
const movements = ["move_young", "move_adult"] as const;
const effects = ["hand_reared_jv", "hand_reared_ad"] as const;

export type Parameter = (typeof yearly | typeof movements | typeof effects)[number];

export interface Rate {
  parameter: Parameter;
  colony: string | null;
  /** Where a movement ends. */
  to: string | null;
  year: number | null;
}

export class Rates {
  /** The yearly probabilities, by colony and then year; the rows of both movement matrices; and the effects. */
  readonly list: Rate[];
  /** How many of them are yearly probabilities, and how many are effects. */
  readonly yearlyCount: number;
  readonly effectCount: number;
  readonly colonyCount: number;
  readonly intervals: number;
  readonly #starts = new Map<Parameter, number>();

  constructor({ colonies, years, extensions }: Omit<MArray, "cells">) {
    const { trapDependence, transience, handRearing } = extensions;
    const absent = [...(trapDependence ? [] : ["p_new", "p_missed"]), ...(transience ? [] : ["resident"])];
    const probabilities = yearly
      .filter((parameter) => !absent.includes(parameter))
      .flatMap((parameter) => {
        const own = parameter.startsWith("p_") ? years.slice(1) : years.slice(0, -1);
        return colonies.flatMap((colony) => own.map((year) => ({ parameter, colony, to: null, year })));
      });
    const moves = movements.flatMap((parameter) =>
      colonies.flatMap((colony) => colonies.map((to) => ({ parameter, colony, to, year: null }))),
    );
    const shifts = handRearing ? effects.map((parameter) => ({ parameter, colony: null, to: null, year: null })) : [];
    this.list = [...probabilities, ...moves, ...shifts];
    this.yearlyCount = probabilities.length;
    this.effectCount = shifts.length;
    this.colonyCount = colonies.length;
    this.intervals = years.length - 1;
    for (const [i, { parameter }] of this.list.entries())
      if (!this.#starts.has(parameter)) this.#starts.set(parameter, i);
  }

  /** The position of a parameter's first rate, or −1 if the model lacks it. */
  start(parameter: Parameter): number {
    return this.#starts.get(parameter) ?? -1;
  }

  /** The position of a yearly probability in the interval from year t to the next. */
  at(parameter: Parameter, colony: number, t: number): number {
    return this.start(parameter) + colony * this.intervals + t;
  }
}

/** `phi_ad[Robben 2016]`. */
export function rateName({ parameter, colony, to, year }: Rate): string {
  return colony === null ? parameter : `${parameter}[${colony} ${to === null ? year : `to ${to}`}]`;
}
