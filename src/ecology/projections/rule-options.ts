import { closest } from "fastest-levenshtein";
import { DataError } from "../data-error.ts";
import type { HarvestRule, HarvestSituation } from "./harvest-rule.ts";

export interface NamedRule {
  name: string;
  tac: HarvestRule;
  options: Readonly<Record<string, number>>;
}

/**
 * Runs `simulate` under a rule, and refuses any option that the rule never looked at: a mistyped one would otherwise
 * leave its default in force. Every complaint names the rule.
 */
export function underRule<T>(
  { name, tac, options }: NamedRule,
  simulate: (setTac: (situation: HarvestSituation) => number) => T,
): T {
  const [unread, sought] = [new Set(Object.keys(options)), new Set<string>()];
  const watched = new Proxy(options, {
    get(target, key) {
      if (typeof key === "string" && !unread.delete(key) && !(key in target)) sought.add(key);
      return Reflect.get(target, key);
    },
  });
  try {
    const result = simulate((situation) => tac(situation, unread.size > 0 ? watched : options));
    // An option may be read only in a case that these futures never met.
    const words = new Set(String(tac).split(/[^\p{L}\p{N}_$]+/u));
    const stray = [...unread].find((option) => !words.has(option));
    if (stray === undefined) return result;
    const hint = sought.size > 0 ? ` Did you mean ${closest(stray, [...sought])}?` : "";
    throw new DataError(`It has no option ${stray}.${hint} Correct it or remove it.`);
  } catch (error) {
    if (error instanceof Error) error.message = `Harvest rule "${name}": ${error.message}`;
    throw error;
  }
}

/** For a built-in rule. A user's rule may call it with options of its own making, which `underRule` never sees. */
export function refuseOtherOptions(rule: string, options: NamedRule["options"], known: readonly string[]): void {
  for (const option in options) {
    if (!known.includes(option))
      throw new DataError(`${rule} has no option ${option}. Its options are: ${known.join(", ")}.`);
  }
}
