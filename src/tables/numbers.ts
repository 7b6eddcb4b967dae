import { type Convention, likeliestWays, meanings, type Readings } from "./convention.ts";
import { setting } from "./format.ts";

const marks = ["point", "comma"] as const;
type Mark = (typeof marks)[number];

/** Thousands are grouped by spaces, apostrophes or whichever of the two marks is not the decimal one. */
const grammar = (decimal: string, other: string): RegExp =>
  new RegExp(
    `^([+-]?)(\\d*|[1-9]\\d{0,2}([ '’${other}])\\d{3}(?:\\3\\d{3})*)(?:[${decimal}](\\d*))?(e[+-]?\\d+)?$`,
    "i",
  );
const grammars: Record<Mark, RegExp> = { point: grammar(".", ","), comma: grammar(",", ".") };

export function numberReadings(text: string): Readings<Mark> {
  const plain = text.replace(/\s/g, " ").replace(/^[−–]/, "-");
  const readings: Readings<Mark> = {};
  for (const mark of marks) {
    const [, sign, whole = "", , fraction = "", exponent = ""] = grammars[mark].exec(plain) ?? [];
    if (whole || fraction)
      readings[mark] = `${sign}${whole.replace(/\D/g, "")}${fraction && `.${fraction}`}${exponent}`;
  }
  return readings;
}

/** The one decimal mark that these cells must have, if they say. */
export function evidentMark(texts: readonly string[]): Mark | undefined {
  const likeliest = likeliestWays(marks, texts.map(numberReadings));
  return likeliest.length === 1 ? likeliest[0] : undefined;
}

export interface NumberContext {
  declared: Mark | undefined;
  /** The file shows signs of a locale in which one thousand is 1.000. Elsewhere that is one. */
  pointsMayGroup: boolean;
  /** Whether the column may hold this number. */
  allows(standard: string): boolean;
}

export function numberConvention(texts: readonly string[], context: NumberContext): Convention {
  const all = texts.map(numberReadings).filter((readings) => readings.point ?? readings.comma);
  const ways = context.declared ? [context.declared] : settle(texts, all, context);
  const mixed = ways.length > 1 && all.some(({ point, comma }) => !(point && comma));
  return {
    standard(text) {
      const readings = numberReadings(text);
      const [first, second] = meanings(readings, ways);
      if (mixed && !(readings.point && readings.comma) && first) {
        return { fault: "is in a column with both decimal points and decimal commas. Write them all in one way." };
      }
      if (second) {
        const remedy = `Set ${setting("decimal", "point")} or ${setting("decimal", "comma")}.`;
        return { fault: `is ambiguous: its mark could be a decimal one or a thousands separator. ${remedy}` };
      }
      if (first || meanings(readings, marks).length === 0) return first ?? text;
      const reason = context.declared ? "as the setting decimal says" : "as the rest of its column has";
      return { fault: `is not a number with a decimal ${ways[0]}, ${reason}. Write them all in one way.` };
    },
  };
}

function settle(
  texts: readonly string[],
  all: readonly Readings<Mark>[],
  { pointsMayGroup, allows }: NumberContext,
): Mark[] {
  const ways = likeliestWays(marks, all);
  if (ways.length === 1) return ways;
  if (!pointsMayGroup && !texts.some((text) => text.includes(","))) return ["point"];
  // Among plain whole numbers, in a column that must be whole, 1,234 can only be a thousand and more.
  const doubtful = all.filter(({ point, comma }) => point !== comma);
  if (doubtful.length === all.length || doubtful.some(({ point, comma }) => !(point && comma))) return ways;
  const possible = marks.filter((mark) => doubtful.every((readings) => allows(readings[mark]!)));
  return possible.length === 1 ? possible : ways;
}
