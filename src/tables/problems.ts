export interface Problem {
  line: number;
  /** Counted from 1, as in a spreadsheet. */
  column?: { number: number; name?: string };
  /** What is wrong and what to do. */
  message: string;
}

const MOST_SHOWN = 10;

export function place(path: string, { line, column }: Omit<Problem, "message">): string {
  const name = column?.name === undefined ? "" : ` (${column.name})`;
  return `${path}, line ${line}${column ? `, column ${column.number}${name}` : ""}`;
}

/** A cell as a message shows it. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export class TableError extends Error {
  override readonly name = "TableError";
  /** The engine's mark of bad input. */
  readonly code = "DEMERSUS_BAD_INPUT";

  constructor(
    readonly path: string,
    readonly problems: readonly Problem[],
  ) {
    const shown = problems.toSorted((a, b) => a.line - b.line).slice(0, MOST_SHOWN);
    const more = problems.length > MOST_SHOWN ? [`${path} has ${problems.length - MOST_SHOWN} more problems.`] : [];
    super([...shown.map((problem) => `${place(path, problem)}: ${problem.message}`), ...more].join("\n"));
  }
}
