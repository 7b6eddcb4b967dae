import { combineOrigins, type Origin } from "../origin.ts";
import type { Slots, StageContext } from "../stage.ts";

/** What arrives by one connection. A supplied input has no origin. */
export interface GivenInput {
  slot: string;
  key?: string;
  value: unknown;
  origin?: Origin;
}

type Context = StageContext<Slots, unknown>;

/** What a stage's function receives, whether a worker, `analyse` or `check` calls it. */
export function contextOf(
  slots: Slots,
  given: readonly GivenInput[],
  rest: Pick<Context, "settings" | "seed" | "warn" | "missing">,
): Context {
  const inputs: Record<string, unknown> = {};
  for (const [name, slot] of Object.entries(slots)) {
    if (slot.supplier) inputs[name] = null;
    if (slot.keyed) inputs[name] = {};
    if (slot.listed) inputs[name] = [];
  }
  // A failed entry of a list keeps its place, so that the others keep their keys.
  const gaps = (rest.missing ?? []).flatMap(({ slot, key }) =>
    slots[slot]?.listed ? { slot, key, value: undefined } : [],
  );
  for (const { slot, key, value } of [...given, ...gaps]) {
    if (key === undefined) inputs[slot] = value;
    else (inputs[slot] as Record<string, unknown>)[key] = value;
  }
  const originAmong = (among: readonly GivenInput[]): Origin =>
    combineOrigins(among.flatMap(({ origin }) => origin ?? []));
  return {
    ...rest,
    inputs,
    origin: originAmong(given),
    originOf(input, key) {
      const named = given.filter((it) => it.slot === input && (key === undefined || it.key === key));
      if (named.length === 0 && (key !== undefined || !(input in slots)))
        throw new Error(`originOf was asked about "${key ?? input}", which is not among the inputs that arrived.`);
      return originAmong(named);
    },
  };
}
