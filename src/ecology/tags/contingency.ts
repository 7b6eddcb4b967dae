// Tests of independence in tables of two rows, with the rules for sparse tables of U-CARE (Choquet et al. 2009).
import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import gammaln from "@stdlib/math-base-special-gammaln";
import { range, total } from "../../numerics/summaries.ts";

/** The two counts of one column. */
export type Pair = readonly [number, number];

export interface Independence {
  chiSquare: number;
  df: number;
  method: "chi-square" | "fisher" | "none";
  /** The root of χ², with the sign of the excess in the first cell. It means something in a 2 × 2 table only. */
  signed: number;
}

const LEAST_EXPECTED = 2;

/** The upper tail of χ², by the finite series for whole degrees of freedom (Abramowitz and Stegun 26.4.4 and 26.4.5). */
export function chiSquareTail(chiSquare: number, df: number): number {
  if (chiSquare <= 0) return 1;
  const half = chiSquare / 2;
  const terms = range(1, Math.floor(df / 2)).map((i) =>
    Math.exp((df / 2 - i) * Math.log(half) - half - gammaln(df / 2 - i + 1)),
  );
  return Math.min(1, total(terms) + (df % 2 === 1 ? erfc(Math.sqrt(half)) : 0));
}

const sizeOf = ([a, b]: Pair): number => a + b;
const margins = (table: readonly Pair[]): Pair => [total(table.map(([a]) => a)), total(table.map(([, b]) => b))];

function isSparse(table: readonly Pair[]): boolean {
  const rows = margins(table);
  return Math.min(...rows) * Math.min(...table.map(sizeOf)) < LEAST_EXPECTED * sizeOf(rows);
}

/** Merges the last two columns, and then the two at whichever end is thinner, until no expected count is low. */
function pooled(table: readonly Pair[]): Pair[] {
  const columns = [...table];
  while (columns.length > 2 && isSparse(columns)) {
    columns.push(margins(columns.splice(-2)));
    if (sizeOf(columns[0]!) < sizeOf(columns.at(-1)!)) columns.reverse();
  }
  return columns;
}

/** Two-sided: the chance of a table with these margins that is no likelier than this one. */
function fisherExact([first, second]: readonly Pair[]): number {
  const [top] = margins([first!, second!]);
  const [left, right] = [sizeOf(first!), sizeOf(second!)];
  const logChoose = (n: number, k: number): number => gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1);
  const chance = (k: number): number =>
    Math.exp(logChoose(left, k) + logChoose(right, top - k) - logChoose(left + right, top));
  const chances = range(Math.max(0, top - right), Math.min(top, left)).map(chance);
  const observed = chance(first![0]) * (1 + 1e-7);
  return total(chances.filter((it) => it <= observed)) / total(chances);
}

/** Pearson's test. A table that is still sparse at 2 × 2 gets the χ² that has the P of Fisher's exact test. */
export function testIndependence(table: readonly Pair[]): Independence {
  const columns = pooled(table).filter((column) => sizeOf(column) > 0);
  const rows = margins(columns);
  if (columns.length < 2 || rows.includes(0)) return { chiSquare: 0, df: 0, method: "none", signed: 0 };
  const expected = (column: Pair, row: number): number => (sizeOf(column) * rows[row]!) / sizeOf(rows);
  const sparse = isSparse(columns);
  const chiSquare = sparse
    ? 2 * erfcinv(Math.max(fisherExact(columns), 1e-300)) ** 2
    : total(
        columns.flatMap((column) =>
          column.map((count, row) => (count - expected(column, row)) ** 2 / expected(column, row)),
        ),
      );
  const signed = Math.sign(columns[0]![0] - expected(columns[0]!, 0)) * Math.sqrt(chiSquare);
  return { chiSquare, df: columns.length - 1, method: sparse ? "fisher" : "chi-square", signed };
}
