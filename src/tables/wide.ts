// Wide tables, which have a column for each colony or year where a long table has a row.
import { skipping, type TableFormat } from "./format.ts";
import { place, quoted, type Warn } from "./problems.ts";
import { headerKey, type RawCell, tidy } from "./source.ts";
import { isUsualName } from "./usual-names.ts";

/** Lets a reader take its table wide, with no setting. */
export interface WideSchema<Name extends string = string> {
  /** The column that the cells of a wide table fill. */
  values: Name;
  /** The columns that its headers may stand for. */
  across: Name[];
}

export interface Spread {
  /** The column that the headers stand for, and the column that the cells under them fill. */
  names: string;
  values: string;
  /** The file's columns that are spread, each with its header as a value of `names`. */
  columns: { index: number; label: string }[];
}

/** What people call a row or a column that adds up the others. */
export const isTotal = (text: string): boolean =>
  text.length < 60 &&
  /^((grand|sub|overall)[ ._-]?)?(totals?|totaal|sum)\b|[ ._(-](sub-?)?totals?\)?:?$|^all([ ._](colonies|sites|islands|years))?$/i.test(
    text,
  );

/** The same among bands, where SUM-12 and the flag code ALL are birds. */
export const isTotalOfAnimals = (cell: RawCell): boolean =>
  !/\d|^\s*[A-Z]{3}\s*$/.test(String(cell)) && isTotal(tidy(cell));

/** Whole headers only: Encounter Bay and Remarkable Rocks are places. */
const NOTES = /^(notes?|comments?|remarks?|observers?|sources?|references?|methods?)$/i;

/** A header for what is worked out from the counts beside it, as in "Mean" or "Dassen_se". */
export const isStatistic = (header: string): boolean =>
  /(^|[ ._(])(mean|average|avg|median|sd|se|cv|lower|upper|lcl|ucl|percent)\)?$|%/i.test(header);

/** What R and pandas call the column of row names that they once wrote under no header. */
export const isRowNumbers = (header: string): boolean => /^(|X|\.\.\.1|row\.names|Unnamed: 0)$/.test(header);

/** A year, a season or a date, without what R and others put before a name that starts with a digit. */
export function timeIn(header: string): string | undefined {
  const [, year, next] = /^(?:[a-z]+[ ._]?)?((?:18|19|20|21)\d\d)(?: ?[/._–-] ?(\d{2}|\d{4}))?$/i.exec(header) ?? [];
  if (year) return next ? `${year}/${next}` : year;
  return /^x?(\d{1,4}[-/. ](\d\d?|[a-z]{3,9})[-/. ]\d{1,4})$/i.exec(header)?.[1];
}

/** Which of the header's columns are spread, if the table is wide. `times` are the columns that hold a time. */
export function findSpread(
  cells: readonly string[],
  found: ReadonlyMap<string, number>,
  taken: readonly number[],
  { wide, times }: { wide?: WideSchema; times: readonly string[] },
  format: TableFormat,
): Spread | undefined {
  const skippedBy = Object.keys(format.skip ?? {}).map(headerKey);
  // X is R's name for row names only at the start of a header. Further on it is a colony.
  const isColonyX = (i: number): boolean =>
    cells[i] === "X" && i > 0 && (taken.length === 0 || !cells.slice(0, i).every(isRowNumbers));
  const free = [...cells.entries()].filter(
    ([i, cell]) =>
      (!isRowNumbers(cell) || isColonyX(i)) &&
      !NOTES.test(cell) &&
      !taken.includes(i) &&
      !skippedBy.includes(headerKey(cell)),
  );
  const spread = (names: string, values: string): Spread => ({
    names,
    values,
    columns: free.flatMap(([index, cell]) => {
      const label = times.includes(names) ? timeIn(cell) : cell;
      return label === undefined ? [] : { index, label };
    }),
  });
  if (format.wide) return spread(format.wide.names, format.wide.values);

  const isGiven = (name: string): boolean =>
    found.has(name) || name in (format.columns ?? {}) || name in (format.fill ?? {});
  if (!wide || isGiven(wide.values)) return undefined;
  const lacking = wide.across.filter((name) => !isGiven(name));
  const time = lacking.find((name) => times.includes(name));
  if (time && free.some(([, cell]) => timeIn(cell))) return spread(time, wide.values);
  // "year, site, count" is a long table with other names, and no table of the colonies Site and Count.
  const isLong = free.some(([, cell]) => [wide.values, ...lacking].some((name) => isUsualName(name, cell)));
  const hasRowNames = cells[0] === "" || cells.includes("row.names");
  const names = lacking.filter((name) => name !== time);
  const isWide = names.length === 1 && free.length > 0 && !isLong && (!time || hasRowNames);
  return isWide ? spread(names[0]!, wide.values) : undefined;
}

/** Without the columns that the setting skip names, and those of totals. */
export function withoutLeftOut(
  spread: Spread,
  { path, line, cells }: { path: string; line: number; cells: readonly string[] },
  { skip = {} }: TableFormat,
  warn: Warn,
): Spread {
  const namesOf = ({ index, label }: Spread["columns"][number]): string[] => [label, cells[index]!].map(headerKey);
  const skipped = skip[spread.names] ?? [];
  for (const name of skipped) {
    const isHeader = spread.columns.some((column) => namesOf(column).includes(headerKey(name)));
    if (!isHeader && !cells.map(headerKey).includes(headerKey(name)))
      warn(`${path}: No column is ${quoted(name)}, so none is skipped for it. Check the setting skip.`);
  }
  const columns = spread.columns.filter((column) => {
    const { index, label } = column;
    if (skipped.some((name) => namesOf(column).includes(headerKey(name)))) return false;
    if (!isTotal(label)) return true;
    warn(
      `${place(path, { line, column: { number: index + 1, name: label } })} is taken as a column of totals, and left out. To confirm that, set ${skipping(spread.names, label)}.`,
    );
    return false;
  });
  return { ...spread, columns };
}
