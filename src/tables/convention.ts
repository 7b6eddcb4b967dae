/** How a column's cells are to be read, once the whole column has been seen. */
export interface Convention {
  /** The cell in the standard form. Text that is in no known form comes back unchanged, for its schema to refuse. */
  standard(text: string): string | { fault: string };
}

/** For each way of writing that a cell could be in, the cell in the standard form. */
export type Readings<Way extends string> = Partial<Record<Way, string>>;

/** The ways that explain most of the cells. Several are left where no cell tells them apart. */
export function likeliestWays<Way extends string>(ways: readonly Way[], cells: readonly Readings<Way>[]): Way[] {
  const explained = ways.map((way) => cells.filter((readings) => readings[way] !== undefined).length);
  return ways.filter((_, i) => explained[i] === Math.max(...explained));
}

/** What the cell is under these ways, without repeats. More than one is an ambiguity. */
export function meanings<Way extends string>(readings: Readings<Way>, ways: readonly Way[]): string[] {
  return [...new Set(ways.flatMap((way) => readings[way] ?? []))];
}
