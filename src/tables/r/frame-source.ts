// A data frame or tibble in an .rds or .RData file, as a source of rows. A row's line is its number in R.
import { chooseTable } from "../choose-table.ts";
import type { TableFile } from "../decode.ts";
import type { TableFormat } from "../format.ts";
import { grouped, limits, TRIM_IT } from "../limits.ts";
import { listed, quoted, TableError, type Warn } from "../problems.ts";
import type { HeaderSearch, RawCell, Source, Visitor } from "../source.ts";
import { type CellAt, cellsOf, describe } from "./columns.ts";
import { Damaged } from "./input.ts";
import { OtherVersion, TooIntricate, unserialise } from "./unserialise.ts";
import { isNumbers, type RValue, textsOf } from "./values.ts";

interface Frame {
  name: string;
  headers: string[];
  columns: RValue[];
  rows: number;
}

const SAVE_ALONE = "Save the one data frame by itself, with saveRDS().";

function explained<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    let message: string;
    if (error instanceof Damaged) message = "This R file is damaged or cut short. Copy it again, or save it again.";
    else if (error instanceof TooIntricate) message = `This R file holds too many objects to search. ${SAVE_ALONE}`;
    else if (error instanceof OtherVersion) message = "This R file's format is unknown. Save it with version = 3.";
    else throw error;
    throw new TableError(path, [{ message }]);
  }
}

function frameOf(path: string, name: string, value: RValue): Frame | undefined {
  if (value.type !== "list" || !textsOf(value, "class").includes("data.frame")) return undefined;
  if (value.items.length < value.length) {
    throw new TableError(path, [{ message: `A data frame has ${grouped(value.length)} columns. ${TRIM_IT}` }]);
  }
  const headers = textsOf(value, "names", value.length);
  const labels = value.attributes?.get("row.names");
  if (headers.length !== value.length) throw new Damaged();
  if (labels?.type === "character")
    return { name, headers: [...headers, "row.names"], columns: [...value.items, labels], rows: labels.length };
  // Rows that are only numbered are saved as c(NA, -n).
  const numbered = isNumbers(labels) && labels.length === 2 && Number.isNaN(labels.at(0));
  const rows = numbered ? Math.abs(labels.at(1)) : isNumbers(labels) ? labels.length : Number.NaN;
  if (!Number.isInteger(rows)) throw new Damaged();
  return { name, headers, columns: value.items, rows };
}

export function frameSource(file: TableFile, search: HeaderSearch, chosen: TableFormat["sheet"], warn: Warn): Source {
  let guessed = false;
  const objects = explained(file.path, () =>
    unserialise(file.bytes, () => {
      guessed = true;
    }),
  );
  const frames = explained(file.path, () =>
    objects.flatMap(({ name = "", value }) => frameOf(file.path, name, value) ?? []),
  );
  if (frames.length === 0) {
    const held = objects.map(({ name, value }) => `${describe(value)}${name ? ` (${quoted(name)})` : ""}`);
    const message = `This R file holds ${listed(held) || "nothing"}, and no data frame. Make the table a data frame, as with as.data.frame(), and save it with saveRDS().`;
    throw new TableError(file.path, [{ message }]);
  }
  const candidates = frames.map((frame) => ({ ...frame, matches: search.matches(frame.headers) }));
  const isWorkspace = objects[0]!.name !== undefined;
  const frame = isWorkspace
    ? chooseTable(candidates, { path: file.path, noun: "table", enough: search.enough, chosen }, warn)
    : candidates[0]!;
  const path = isWorkspace ? `${file.path}, table ${quoted(frame.name)}` : file.path;
  if (frame.rows > limits.lines || frame.rows * frame.columns.length > limits.frameCells) {
    const message = `The data frame is over the limit of ${grouped(limits.lines)} rows or ${grouped(limits.frameCells)} cells. ${TRIM_IT}`;
    throw new TableError(path, [{ message }]);
  }
  let warned = false;
  return {
    path,
    above: [],
    async read(visitor) {
      visitor.row([...frame.headers], 0);
      explained(path, () => visitRows(path, frame, visitor));
      if (!guessed || warned || !visitor.needed) return;
      warned = true;
      warn(`${path} has text that is not UTF-8, which is read as Windows-1252. If names come out wrong, use iconv().`);
    },
  };
}

/** Columns that are not needed stay blank, unless the row would then pass for a blank one. */
function visitRows(path: string, { headers, columns, rows }: Frame, visitor: Visitor): void {
  const needed = visitor.needed?.() ?? [];
  const readers = columns.map((column) => cellsOf(column, rows));
  for (const index of needed) {
    if (readers[index]) continue;
    const message = `This column is ${describe(columns[index]!)}, without one plain value for each row. Give it one, as with unlist().`;
    throw new TableError(path, [{ column: { number: index + 1, name: headers[index] }, message }]);
  }
  const all = readers.map((reader): CellAt => reader ?? (() => ""));
  for (let row = 0; row < rows; row++) {
    const cells = new Array<RawCell>(all.length).fill("");
    let blank = true;
    for (const index of needed) {
      cells[index] = all[index]!(row);
      blank &&= cells[index] === "";
    }
    visitor.row(blank ? all.map((cell) => cell(row)) : cells, row + 1);
  }
}
