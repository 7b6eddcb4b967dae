import type { TableFormat } from "./format.ts";
import { didYouMean, nearMiss, type Problem, type Problems, place, quoted, TableError, type Warn } from "./problems.ts";
import { codeKey, headerKey } from "./source.ts";

export interface Wanted {
  names: string[];
  required: string[];
  /** The text of an optional column that the file lacks. */
  otherwise: Record<string, string | undefined>;
}

interface Header {
  path: string;
  line: number;
  cells: string[];
}

export interface Layout {
  header: Header;
  /** The position of each wanted column that the file has. */
  found: Map<string, number>;
  /** A row may stop early, but not before its last required column. */
  leastCells: number;
  skips: { index: number; values: string[] }[];
}

/** A slip in a mapping would otherwise leave the file's own column in use. */
export function checkMapping(path: string, format: TableFormat, names: readonly string[]): void {
  const problems = (["columns", "codes", "fill"] as const).flatMap((part) =>
    Object.keys(format[part] ?? {})
      .filter((name) => !names.includes(name))
      .map((name) => ({
        message: `The setting ${part} names ${quoted(name)}, which is not a column of this table.${didYouMean(nearMiss(name, names))} Its columns are: ${names.join(", ")}.`,
      })),
  );
  if (problems.length > 0) throw new TableError(path, problems);
}

const mapping = (name: string, theirs: string): string =>
  `columns: { ${name}: ${quoted(theirs)} } (--column ${/^\w+$/.test(theirs) ? `${name}=${theirs}` : quoted(`${name}=${theirs}`)})`;

export function findColumns(
  header: Header,
  { names, required }: Wanted,
  format: TableFormat,
  problems: Problems,
  warn: Warn,
): Layout {
  const { path, line, cells } = header;
  const { columns: renamed = {}, fill = {}, skip = {} } = format;
  const keys = cells.map(headerKey);
  const column = (index: number): Problem["column"] => ({ number: index + 1, name: cells[index] });
  const found = new Map<string, number>();
  for (const name of names) {
    const key = headerKey(renamed[name] ?? name);
    const index = keys.indexOf(key);
    if (index < 0) continue;
    found.set(name, index);
    if (keys.lastIndexOf(key) > index) {
      problems.add({
        line,
        column: column(keys.lastIndexOf(key)),
        message: "This column appears twice. Keep one of the two.",
      });
    }
    if (name in fill) {
      const message = `The file has this column, and the setting fill gives ${name} too. Remove it from fill.`;
      problems.add({ line, column: column(index), message });
    }
  }

  const unused = keys.filter((key, i) => key !== "" && ![...found.values()].includes(i));
  const slipFor = (sought: string, among = unused): number => {
    const key = headerKey(sought);
    return keys.indexOf(nearMiss(key, among) ?? among.find((it) => key.length > 3 && it.startsWith(key)) ?? "\0");
  };
  const listed = cells.filter(Boolean).slice(0, 20).map(quoted).join(", ");
  const absent = names.filter((name) => !found.has(name) && !(name in fill));
  if (found.size === 0 && absent.every((name) => slipFor(renamed[name] ?? name) < 0)) {
    const remedy =
      listed && ` If it is this line (${listed}), map its names, as in ${mapping(required[0]!, cells.find(Boolean)!)}.`;
    throw new TableError(path, [
      { line, message: `There is no header. Start the file with: ${required.join(",")}.${remedy}` },
    ]);
  }
  for (const name of absent) {
    const sought = renamed[name] ?? name;
    const slip = slipFor(sought);
    const remedy =
      slip < 0
        ? ` Add it, or map one of ${listed} to it, as in ${mapping(name, "HEADER")}.`
        : `${didYouMean(cells[slip])} Rename that, or set ${mapping(name, cells[slip]!)}.`;
    if (required.includes(name) || name in renamed) {
      problems.add({
        line,
        column: slip < 0 ? undefined : { number: slip + 1 },
        message: `There is no column ${quoted(sought)}.${remedy}`,
      });
    } else if (slip >= 0) {
      warn(
        `${place(path, { line, column: column(slip) })} is not read.${didYouMean(name)} If so, rename it, or set ${mapping(name, cells[slip]!)}.`,
      );
    }
  }

  const skips = Object.entries(skip).flatMap(([name, values]) => {
    const index = keys.includes(headerKey(name)) ? keys.indexOf(headerKey(name)) : found.get(name);
    if (index !== undefined) return [{ index, values: values.map(codeKey) }];
    problems.add({
      line,
      message: `There is no column ${quoted(name)} to skip rows by.${didYouMean(cells[slipFor(name, keys)])} The file has ${listed}.`,
    });
    return [];
  });
  const leastCells = Math.max(0, ...required.map((name) => (found.get(name) ?? -1) + 1));
  return { header, found, leastCells, skips };
}
