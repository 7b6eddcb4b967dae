// Labels that the sections of several topics share.
import type { Text } from "../../src/report/blocks.ts";
import { fixed, SIMULATED, whole } from "../../src/report/words.ts";

export * from "../../src/report/words.ts";

export const MOULTERS = "Adult females moulting";
export const JUVENILES = "Juvenile share of moulters";
export const SURVIVAL = "Adult survival, per year";
export const CHICKS = "Chicks per pair";
export const sardineAsIn = (distribution: string): string => `Sardine as in ${distribution}`;

export const sentenceCase = (text: string): string => text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());

export const simulatedCaution = ({ simulated }: { simulated: boolean }): string[] => (simulated ? [SIMULATED] : []);

export const birdsWithInterval = (median: number, lower: number, upper: number): string =>
  `${whole(median)} (${whole(lower)} to ${whole(upper)})`;

/** "from 0.61 to 0.88", or "0.61" if that is all of them. */
export function rangeInWords(
  values: readonly number[],
  show: (value: number) => string = (it) => fixed(it, 2),
): string {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return "not known";
  const [least, most] = [Math.min(...finite), Math.max(...finite)].map(show);
  return least === most ? least! : `from ${least} to ${most}`;
}

/** Those that are there, as one text. */
export const sentences = (parts: readonly (string | false | undefined)[]): string => parts.filter(Boolean).join(" ");

/** Text in which what stands between dollar signs is TeX. It is not for a user's words, which may hold that sign. */
export const withSymbols = (text: string): Text =>
  text.split("$").map((part, i) => (i % 2 === 1 ? { math: part } : part));
