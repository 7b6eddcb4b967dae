// As much of an R object as a data frame needs. Vectors stay in the file's bytes until an element is asked for.
import { Damaged } from "./input.ts";

export type Attributes = ReadonlyMap<string, RValue>;

export interface Numbers {
  type: "logical" | "integer" | "double";
  length: number;
  /** NaN if it is missing. */
  at(i: number): number;
  /** The same eight bytes as the package bit64 reads them. */
  bits?(i: number): bigint;
}

export interface Strings {
  type: "character";
  length: number;
  at(i: number): string | null;
}

export type RValue = (
  | Numbers
  | Strings
  | { type: "list"; length: number; items: RValue[] }
  | { type: "pairs"; items: RValue[]; tags: (string | undefined)[] }
  | { type: "symbol"; name: string }
  /** What is passed over. `what` names it in a message. */
  | { type: "other"; what: string }
) & { attributes?: Attributes };

export const isNumbers = (value: RValue | undefined): value is Numbers & RValue =>
  value?.type === "double" || value?.type === "integer" || value?.type === "logical";

/** An attribute that is text, or nothing if it is longer than `most`. */
export function textsOf(value: RValue, attribute: string, most = 100): string[] {
  const texts = value.attributes?.get(attribute);
  if (texts?.type !== "character" || texts.length > most) return [];
  return Array.from({ length: texts.length }, (_, i) => texts.at(i) ?? "");
}

/** R saves some vectors as a recipe (ALTREP). These are the recipes of base R, in its altclasses.c. */
export function fromRecipe(name: string, state: RValue): RValue {
  if (name === "compact_intseq" || name === "compact_realseq") {
    if (state.type !== "double" || state.length !== 3) throw new Damaged();
    const [length, first, step] = [state.at(0), state.at(1), state.at(2)];
    if (!Number.isSafeInteger(length) || length < 0 || Math.abs(step) !== 1) throw new Damaged();
    return { type: name === "compact_intseq" ? "integer" : "double", length, at: (i) => first + step * i };
  }
  const inner = state.type === "pairs" || state.type === "list" ? state.items[0] : undefined;
  if (name.startsWith("wrap_") && inner) return inner;
  if (name === "deferred_string" && isNumbers(inner)) {
    const at = (i: number): string | null =>
      Number.isNaN(inner.at(i)) ? null : String(Number(inner.at(i).toPrecision(15)));
    return { type: "character", length: inner.length, at };
  }
  return { type: "other", what: "a vector in a package's own form" };
}
