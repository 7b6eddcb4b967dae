// The four tests of the model phi(t)p(t) (Burnham et al. 1987; Pradel 1993; Pradel et al. 2005).
import { range, total } from "../../numerics/summaries.ts";
import { chiSquareTail, type Independence, type Pair, testIndependence } from "./contingency.ts";
import type { MArrays } from "./m-array.ts";

export interface FitTest {
  test: "3.SR" | "3.Sm" | "2.CT" | "2.CL" | "overall";
  chiSquare: number;
  df: number;
  p: number | null;
  /** Positive for transience in 3.SR, and for trap-shyness in 2.CT. */
  signed: number | null;
  /** By the position of their occasion. */
  components: (Independence & { occasion: number })[];
}

/** `watched` says, for each interval, whether anyone looked for birds at its end. */
export function goodnessOfFit({ firstReleases, reReleases }: MArrays, watched: readonly boolean[]): FitTest[] {
  const intervals = firstReleases.length;
  /** The columns of the m-arrays in which a bird released on occasion i can next be seen. */
  const later = (i: number): number[] => range(i, intervals - 1).filter((j) => watched[j]);
  const released = (i: number, j: number): number => firstReleases[i]![j]! + reReleases[i]![j]!;
  const merged = (columns: Pair[]): Pair => [total(columns.map(([a]) => a)), total(columns.map(([, b]) => b))];

  // Birds seen on occasion i, old against new; and birds known to be alive then, missed against seen.
  const oldAndNew = (i: number, j: number): Pair => [reReleases[i]![j]!, firstReleases[i]![j]!];
  const byAge = (i: number): Pair[] => later(i).map((j) => oldAndNew(i, j));
  const bySighting = (i: number): Pair[] =>
    later(i).map((j) => [total(range(0, i - 1).map((h) => released(h, j))), released(i, j)]);

  const test = (name: FitTest["test"], ahead: number, table: (i: number) => Pair[]): FitTest => {
    const occasions = range(1, intervals - 1).filter((i) => watched[i - 1] && later(i).length >= ahead);
    const components = occasions.map((occasion) => ({ occasion, ...testIndependence(table(occasion)) }));
    const summary = summed(components);
    const directional = (name === "3.SR" || name === "2.CT") && summary.df > 0;
    const signed = directional ? total(components.map((it) => it.signed)) / Math.sqrt(components.length) : null;
    return { test: name, ...summary, signed, components };
  };
  const tests = [
    test("3.SR", 1, (i) => [merged(byAge(i)), oldAndNew(i, intervals)]),
    test("3.Sm", 2, byAge),
    test("2.CT", 2, (i) => [bySighting(i)[0]!, merged(bySighting(i).slice(1))]),
    test("2.CL", 3, (i) => bySighting(i).slice(1)),
  ];
  return [...tests, { test: "overall", ...summed(tests), signed: null, components: [] }];
}

function summed(parts: readonly { chiSquare: number; df: number }[]): Pick<FitTest, "chiSquare" | "df" | "p"> {
  const [chiSquare, df] = [total(parts.map((it) => it.chiSquare)), total(parts.map((it) => it.df))];
  return { chiSquare, df, p: df > 0 ? chiSquareTail(chiSquare, df) : null };
}
