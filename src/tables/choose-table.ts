import { setting, type TableFormat } from "./format.ts";
import { didYouMean, listed, nearMiss, quoted, TableError, type Warn } from "./problems.ts";
import { codeKey } from "./source.ts";

interface Choice {
  path: string;
  noun: "sheet" | "table";
  /** With fewer matches than this, a candidate cannot be read. */
  enough: number;
  chosen: TableFormat["sheet"];
}

/**
 * Of a workbook's sheets or a workspace's tables, the chosen one or, with no choice, the only one that has the wanted
 * columns. `matches` is how many of those a candidate has.
 */
export function chooseTable<Candidate extends { name: string; matches: number }>(
  candidates: readonly Candidate[],
  { path, noun, enough, chosen }: Choice,
  warn: Warn,
): Candidate {
  const refuse = (message: string): never => {
    throw new TableError(path, [{ message }]);
  };
  const names = (among: readonly Candidate[]): string => listed(among.map(({ name }) => quoted(name)));
  if (chosen !== undefined) {
    const slip = nearMiss(
      String(chosen),
      candidates.map(({ name }) => name),
    );
    return (
      candidates.find(({ name }) => name === chosen) ??
      candidates.find(({ name }) => codeKey(name) === codeKey(chosen)) ??
      candidates[Number(chosen) - 1] ??
      refuse(`There is no ${noun} ${quoted(String(chosen))}.${didYouMean(slip)} Choose one of ${names(candidates)}.`)
    );
  }
  const most = candidates.reduce((best, { matches }) => Math.max(best, matches), Number.NEGATIVE_INFINITY);
  const likeliest = candidates.filter(({ matches }) => matches === most);
  const first = likeliest[0]!;
  const choose = `Choose one, as in ${setting("sheet", first.name)}.`;
  if (likeliest.length > 1 && most >= enough)
    refuse(`The ${noun}s ${names(likeliest)} all have these columns. ${choose}`);
  if (likeliest.length > 1 && noun === "table")
    refuse(`None of the tables ${names(candidates)} has all the columns that are needed. ${choose}`);
  // A sheet of notes is usual. A sheet with some of the columns, or any other data frame, may hold data.
  const others = candidates.filter((it) => it !== first && (noun === "table" || it.matches > 0));
  if (others.length > 0) {
    warn(
      `${path}: the ${noun} ${quoted(first.name)} is read, since its columns fit best, and ${names(others)} ${others.length > 1 ? "are" : "is"} not. To confirm that, set ${setting("sheet", first.name)}.`,
    );
  }
  return first;
}
