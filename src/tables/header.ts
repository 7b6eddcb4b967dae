// Which of a file's columns are the wanted ones.
import { filling, mapping, type TableFormat } from "./format.ts";
import { didYouMean, listed, nearMiss, type Problem, type Problems, quoted, TableError } from "./problems.ts";
import { codeKey, headerKey } from "./source.ts";
import { likeliestFor } from "./usual-names.ts";
import {
  DATE_PARTS,
  dateOf,
  findDateParts,
  headersFor,
  namesOf,
  requiredOf,
  soughtOf,
  timesOf,
  type Wanted,
} from "./wanted.ts";
import { findSpread, type Spread, timeIn } from "./wide.ts";

export interface Header {
  path: string;
  line: number;
  cells: string[];
}

export interface Skip {
  index: number;
  /** As `codeKey` gives them. */
  values: string[];
}

export interface Layout {
  header: Header;
  /** The position of each wanted column that the file has. For a date in parts, that of its year. */
  found: Map<string, number>;
  /** A date's year, month and day, where they have a column each. */
  dateParts?: { name: string; indices: number[] };
  spread?: Spread;
  /** A row may stop early, but not before its last required column. */
  leastCells: number;
  skips: Skip[];
  /** The positions of the columns that nothing uses. */
  unread: number[];
}

export const columnAt = ({ cells }: Header, index: number): Problem["column"] => ({
  number: index + 1,
  name: cells[index] || undefined,
});

/** A slip in a mapping would otherwise leave the file's own column in use. */
export function checkMapping(path: string, format: TableFormat, wanted: Wanted): void {
  const names = namesOf(wanted);
  const parts = dateOf(wanted) ? Object.keys(DATE_PARTS) : [];
  const named = {
    columns: Object.keys(format.columns ?? {}).filter((name) => !parts.includes(name)),
    codes: Object.keys(format.codes ?? {}),
    fill: Object.keys(format.fill ?? {}),
    wide: Object.values(format.wide ?? {}),
  };
  const problems = Object.entries(named).flatMap(([part, used]) =>
    used
      .filter((name) => !names.includes(name))
      .map((name) => ({
        message: `The setting ${part} names ${quoted(name)}, which is not a column of this table.${didYouMean(nearMiss(name, names))} Its columns are: ${names.join(", ")}.`,
      })),
  );
  if (format.wide && format.wide.names === format.wide.values)
    problems.push({ message: "The setting wide needs two columns: one for the headers, and one for the cells." });
  if (problems.length > 0) throw new TableError(path, problems);
}

export function findColumns(header: Header, wanted: Wanted, format: TableFormat, problems: Problems): Layout {
  const { line, cells } = header;
  const keys = cells.map(headerKey);
  const found = new Map<string, number>();
  const take = (name: string, index: number): void => {
    const last = keys.lastIndexOf(keys[index]!);
    if (last > index && keys[index] !== "")
      problems.add({
        line,
        column: columnAt(header, last),
        message: "This column appears twice. Keep one of the two.",
      });
    if (name in (format.fill ?? {})) {
      const message = `The file has this column, and the setting fill gives ${name} too. Remove it from fill.`;
      problems.add({ line, column: columnAt(header, index), message });
    }
  };
  for (const name of namesOf(wanted)) {
    if (name === format.wide?.names || name === format.wide?.values) continue;
    const key = headersFor(name, wanted, format).find((it) => keys.includes(it));
    if (key !== undefined) found.set(name, keys.indexOf(key));
  }
  const dateParts = datePartsIn(keys, found, wanted, format);
  if (dateParts) found.set(dateParts.name, dateParts.indices[0]!);

  const taken = [...found.values(), ...(dateParts?.indices ?? [])];
  const spread = findSpread(cells, found, taken, { wide: wanted.wide, times: timesOf(wanted) }, format);
  if (spread) takeRowNames(cells, found, spread, wanted, format);
  for (const [name, index] of found) take(name, index);
  for (const index of dateParts?.indices.slice(1) ?? []) take("", index);

  const skips = findSkips(header, found, spread, format, problems);
  const used = new Set([
    ...found.values(),
    ...taken,
    ...skips.map(({ index }) => index),
    ...(spread?.columns.map(({ index }) => index) ?? []),
  ]);
  const unread = [...keys.keys()].filter((i) => keys[i] !== "" && !used.has(i));
  const needed = [...requiredOf(wanted).map((name) => found.get(name) ?? -1), ...(dateParts?.indices ?? [])];
  const layout = { header, found, dateParts, spread, skips, unread, leastCells: Math.max(-1, ...needed) + 1 };
  refuseAbsent(layout, wanted, format, problems);
  return layout;
}

function datePartsIn(
  keys: readonly string[],
  found: ReadonlyMap<string, number>,
  wanted: Wanted,
  format: TableFormat,
): Layout["dateParts"] {
  const name = dateOf(wanted);
  const { columns = {}, fill = {} } = format;
  if (!name || name in columns || name in fill || name === format.wide?.names) return undefined;
  const isAsked = Object.keys(DATE_PARTS).some((part) => part in columns && !(part in wanted.columns));
  const indices = found.has(name) && !isAsked ? undefined : findDateParts(keys, wanted, format);
  return indices && { name, indices };
}

/** A matrix from R has its rows' names under no header. */
function takeRowNames(
  cells: readonly string[],
  found: Map<string, number>,
  spread: Spread,
  wanted: Wanted,
  format: TableFormat,
): void {
  const lacking = soughtOf(wanted, format).filter(
    (name) => !found.has(name) && name !== spread.names && name !== spread.values && !format.columns?.[name],
  );
  const index = cells[0] === "" ? 0 : cells.indexOf("row.names");
  const hasOtherLabel = cells.some((cell, i) => cell !== "" && i !== index && i < (spread.columns[0]?.index ?? 0));
  if (lacking.length === 1 && index >= 0 && !hasOtherLabel) found.set(lacking[0]!, index);
}

export function findSkips(
  { line, cells }: Header,
  found: ReadonlyMap<string, number>,
  spread: Spread | undefined,
  { skip = {} }: TableFormat,
  problems: Problems,
): Skip[] {
  const keys = cells.map(headerKey);
  return Object.entries(skip).flatMap(([name, values]) => {
    const index = keys.includes(headerKey(name)) ? keys.indexOf(headerKey(name)) : found.get(name);
    if (index !== undefined) return [{ index, values: values.map(codeKey) }];
    if (name === spread?.names) return [];
    const slip = cells[keys.indexOf(nearMiss(headerKey(name), keys) ?? "\0")];
    const message = `There is no column ${quoted(name)} to skip rows by.${didYouMean(slip)} The file has ${listed(cells.filter(Boolean).map(quoted))}.`;
    problems.add({ line, message });
    return [];
  });
}

function refuseAbsent(layout: Layout, wanted: Wanted, format: TableFormat, problems: Problems): void {
  const { header, found, spread, unread } = layout;
  const { path, line, cells } = header;
  const headerOf = (name: string): string => format.columns?.[name] ?? name;
  const slipFor = (name: string): number | undefined => likeliestFor(headerOf(name), cells, unread);
  const absent = soughtOf(wanted, format).filter(
    (name) => !found.has(name) && name !== spread?.names && name !== spread?.values,
  );
  const headers = listed(cells.filter(Boolean).map(quoted));
  const required = requiredOf(wanted);
  if (found.size === 0 && !spread?.columns.length && namesOf(wanted).every((name) => slipFor(name) === undefined)) {
    const remedy =
      headers &&
      ` If it is this line (${headers}), map its names, as in ${mapping(required[0]!, cells.find(Boolean)!)}.`;
    throw new TableError(path, [
      { line, message: `There is no header. Start the file with: ${required.join(",")}.${remedy}` },
    ]);
  }
  if (spread?.columns.length === 0) {
    const message = `No header of ${headers} stands for a ${spread.names}. Check the setting wide.`;
    problems.add({ line, message });
  }
  const mapped = Object.keys(DATE_PARTS).filter((part) => format.columns?.[part] && !(part in wanted.columns));
  if (mapped.length > 0 && !layout.dateParts) {
    const message = `The setting columns gives the ${mapped.join(" and ")} of a date, but its day, month and year are not all among ${headers}. Map each of the three.`;
    problems.add({ line, message });
  }
  for (const name of absent) {
    const slip = slipFor(name);
    const remedy =
      slip === undefined
        ? ` Add it, or map one of ${headers} to it, as in ${mapping(name, "HEADER")}.${otherLayout(name, absent, layout, wanted)}`
        : `${didYouMean(cells[slip])} Rename that, or set ${mapping(name, cells[slip]!)}.`;
    problems.add({
      line,
      column: slip === undefined ? undefined : { number: slip + 1 },
      message: `There is no column ${quoted(headerOf(name))}.${remedy}`,
    });
  }
}

/** How else a file might hold a column that it seems to lack. */
function otherLayout(name: string, absent: readonly string[], { header, unread }: Layout, wanted: Wanted): string {
  const isTime = timesOf(wanted).includes(name);
  const times = unread.filter((i) => timeIn(header.cells[i]!)).length;
  const values = absent.find((it) => !wanted.key.includes(it));
  const names = times > 1 ? timesOf(wanted)[0] : wanted.key.find((it) => !timesOf(wanted).includes(it));
  if (names && name === values && unread.length > 1 && (absent.includes(names) || wanted.optional?.includes(names))) {
    const wide = `wide: { names: "${names}", values: "${values}" } (--wide ${names}=${values})`;
    return ` If the table has a column for each ${names}, set ${wide}.`;
  }
  if (name === dateOf(wanted) && times < 2 && unread.length > 2)
    return ` For a date in three columns, map day, month and year, as in ${mapping("day", "HEADER")}.`;
  return isTime || !wanted.key.includes(name) ? "" : ` If it is the same in every row, set ${filling(name, "VALUE")}.`;
}
