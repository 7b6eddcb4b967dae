// What a reader asks for, and what it gets.
import type { z } from "zod";
import type { Cell } from "./cells.ts";
import { type Problem, type Problems, place } from "./problems.ts";
import type { WideSchema } from "./wide.ts";

export type Columns = Record<string, Cell<unknown>>;
export type RowOf<C extends Columns> = { [K in keyof C]: z.output<C[K]> };

export interface RowProblem<Row> {
  row: number;
  column: keyof Row & string;
  message: string;
}

export interface TableSchema<C extends Columns> {
  columns: C;
  /** Columns that a file may lack. Their cells are then blank. */
  optional?: (keyof C & string)[];
  /** What the cells of such a column are instead of blank. */
  otherwise?: { [K in keyof C]?: string };
  /** Headers that stand for a column, best first, in a file that lacks its own name. */
  otherNames?: { [K in keyof C]?: string[] };
  /** Lets the file be wide, with no setting. Its rows and columns of totals are left out, with a warning. */
  wide?: WideSchema<keyof C & string>;
  /** The columns that the setting sumOver adds up. By default, the values of `wide`. */
  additive?: (keyof C & string)[];
  /** Values that stand for "next to none", as 0.1 does for no pairs, and so draw no warning about units. */
  placeholders?: { [K in keyof C]?: number[] };
  /** Columns of names, each with what makes two spellings one name. The commonest spelling is used. */
  names?: { [K in keyof C]?: (spelling: string) => string };
  /** Rows are sorted by these, so that the order in the file changes nothing. */
  key: (keyof C & string)[];
  /** Which rows may share their key with another: all, or those that this picks. By default none may. */
  mayRepeat?: true | ((row: RowOf<C>) => boolean);
  /** Finds problems among the valid rows, even if others are not, so that one reading lists them all. */
  check?(table: Table<RowOf<C>>): RowProblem<RowOf<C>>[];
}

export interface Table<Row> {
  readonly rows: Row[];
  /** The same values as one array for each column, which takes far less memory. */
  columns: { [K in keyof Row]: Row[K][] };
  /** The line in the file of each row. */
  lines: ArrayLike<number>;
  /** Names a cell of the file, for a message. */
  at(row: number, column: keyof Row & string): string;
  /** Refuses the file if there are any problems. */
  refuse(problems: RowProblem<Row>[]): void;
}

export function tableOf<Row>(
  path: string,
  lines: ArrayLike<number>,
  columns: [name: string, values: unknown[]][],
  problems: Problems,
  placeOf: (row: number, name: string) => Problem["column"] = () => undefined,
): Table<Row> {
  let rows: Row[] | undefined;
  return {
    get rows() {
      rows ??= Array.from(
        lines,
        (_, i) => Object.fromEntries(columns.map(([name, values]) => [name, values[i]])) as Row,
      );
      return rows;
    },
    columns: Object.fromEntries(columns) as Table<Row>["columns"],
    lines,
    at: (row, name) => place(path, { line: lines[row]!, column: placeOf(row, name) }),
    refuse(found) {
      for (const { row, column, message } of found.toSorted((a, b) => lines[a.row]! - lines[b.row]!)) {
        problems.add({ line: lines[row], column: placeOf(row, column), message }, message.replace(/\d+/g, ""));
      }
      problems.throwAny(path);
    },
  };
}
