// The setting sumOver: rows that are the sections of one count are added up.
import { text } from "./cells.ts";
import type { Column } from "./column.ts";
import type { TableFormat } from "./format.ts";
import { listed, quoted, TableError } from "./problems.ts";
import { mayRepeat, type Reading } from "./repeats.ts";
import { codeKey } from "./source.ts";
import type { Columns, TableSchema } from "./table.ts";
import { additiveOf } from "./wanted.ts";

/** The schema that reads each section as a further column of the key. */
export function withSections(
  path: string,
  schema: TableSchema<Columns>,
  { sumOver }: TableFormat,
): { schema: TableSchema<Columns>; sections: string[] } {
  const sections = [...new Set(sumOver)];
  if (sections.length === 0) return { schema, sections };
  const refuse = (message: string): never => {
    throw new TableError(path, [{ message }]);
  };
  if (additiveOf(schema).length === 0) refuse("This table has no column that adds up. Remove the setting sumOver.");
  const own = sections.find((name) => Object.hasOwn(schema.columns, name));
  if (own) refuse(`The setting sumOver names ${quoted(own)}, which this table keeps apart. Name another header.`);
  const each = <T>(value: T): Record<string, T> => Object.fromEntries(sections.map((name) => [name, value]));
  return {
    schema: {
      ...schema,
      columns: { ...schema.columns, ...each(text) },
      names: { ...schema.names, ...each(codeKey) },
      key: [...schema.key, ...sections],
    },
    sections,
  };
}

/** One row for each count: its first section's, whose additive cells now hold the sums. */
export function summed(
  rows: Int32Array,
  sections: readonly string[],
  reading: Reading & { timeName?: string },
): Int32Array {
  const { schema, columns, rankings, lines, problems, doubts, timeName } = reading;
  const valueAt = (name: string, row: number): unknown => columns.get(name)!.values[columns.get(name)!.cells[row]!];
  const identity = (names: readonly string[], row: number): string =>
    names.map((name) => rankings.get(name)!.of(row)).join();
  const sectionOf = (row: number): string => sections.map((name) => valueAt(name, row)).join(" ");
  const key = schema.key.filter((name) => !sections.includes(name));
  const series = key.filter((name) => name !== timeName);
  const additive = additiveOf(schema);

  const counts = new Map<string | number, number[]>();
  const known = new Map<string, Set<string>>();
  for (const row of rows) {
    const count = mayRepeat(reading, row) ? row : identity(key, row);
    if (counts.has(count)) counts.get(count)!.push(row);
    else counts.set(count, [row]);
    known.set(identity(series, row), (known.get(identity(series, row)) ?? new Set<string>()).add(sectionOf(row)));
  }

  for (const [count, parts] of counts) {
    if (typeof count === "number") continue;
    const first = parts[0]!;
    const line = parts.reduce((least, row) => Math.min(least, lines[row]!), lines[first]!);
    const present = new Set(parts.map(sectionOf));
    const absent = [...known.get(identity(series, first))!].filter((section) => !present.has(section));
    if (absent.length > 0) {
      const message = `This count has no row for ${listed(absent.map(quoted), 5)}, so its sum may be too low. Add a row, with 0 if nothing was there.`;
      doubts.add({ line, column: columns.get(sections[0]!)!.place, message }, "section");
    }
    for (const [name, column] of columns) {
      if (schema.key.includes(name)) continue;
      const values = parts.map((row) => valueAt(name, row));
      const where = { line, column: column.placeOf(first) };
      if (additive.includes(name)) {
        const isWhole = !values.includes(null);
        if (!isWhole && values.some((value) => value !== null)) {
          const message = "One section of this count is blank, so its sum is missing. Write 0 if nothing was there.";
          doubts.add({ ...where, message });
        }
        setCell(column, first, isWhole ? sum(values as number[]) : null);
      } else if (new Set(values).size > 1) {
        problems.add({ ...where, message: `The sections of this count disagree on ${name}, which does not add up.` });
      }
    }
  }
  return Int32Array.from(counts.values(), ([first]) => first!);
}

/** Rounded, so that 0.1 and 0.2 make the 0.3 that a user would have typed. */
const sum = (values: readonly number[]): number => Number(values.reduce((a, b) => a + b, 0).toPrecision(15));

function setCell({ values, cells }: Column, row: number, value: unknown): void {
  cells[row] = values.push(value) - 1;
}
