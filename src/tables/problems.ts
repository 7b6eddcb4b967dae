import { closest, distance } from "fastest-levenshtein";

export interface Problem {
  /** Absent if the problem is with the whole file. */
  line?: number;
  /** Counted from 1, as in a spreadsheet. */
  column?: { number: number; name?: string };
  /** What is wrong and what to do. */
  message: string;
  /** The other lines that have this problem. */
  repeats?: number[];
}

export type Warn = (message: string) => void;

const MOST_SHOWN = 10;
const MOST_LINES_LISTED = 8;
/** Values that have the same fault are each named, up to this many. The rest make one problem. */
const MOST_VALUES_NAMED = 10;
const FEW = 3;

export function place(path: string, { line, column }: Pick<Problem, "line" | "column">): string {
  const name = column?.name === undefined ? "" : ` (${column.name})`;
  return `${path}${line ? `, line ${line}` : ""}${column ? `, column ${column.number}${name}` : ""}`;
}

/** A cell as a message shows it. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** The first few of a list that may be long. */
export function listed(items: readonly string[], most = 20): string {
  return `${items.slice(0, most).join(", ")}${items.length > most ? ` and ${items.length - most} more` : ""}`;
}

/** The known word that this one looks like a slip for. */
export function nearMiss(word: string, known: readonly string[]): string | undefined {
  const nearest = known.length > 0 ? closest(word, known) : undefined;
  return nearest && distance(word, nearest) <= Math.min(2, Math.max(word.length, nearest.length) / 3)
    ? nearest
    : undefined;
}

export const didYouMean = (word: string | undefined): string => (word ? ` Did you mean ${quoted(word)}?` : "");

/** `line 4`, or `lines 4, 7-9 and 30 more`, from lines in order. */
export function listLines(lines: readonly number[]): string {
  const runs: [number, number][] = [];
  let shown = 0;
  for (const line of lines) {
    const last = runs.at(-1);
    if (last && line <= last[1] + 1) last[1] = line;
    else if (runs.length < MOST_LINES_LISTED) runs.push([line, line]);
    else break;
    shown++;
  }
  const rest = shown < lines.length ? ` and ${lines.length - shown} more` : "";
  return `line${lines.length > 1 ? "s" : ""} ${runs.map(([a, b]) => (a === b ? a : `${a}-${b}`)).join(", ")}${rest}`;
}

export function describe(path: string, problem: Problem): string {
  const { message, repeats = [] } = problem;
  const others = repeats.length > 0 ? ` Likewise ${listLines(repeats)} (${repeats.length + 1} in all).` : "";
  return `${place(path, problem)}: ${message}${others}`;
}

/** One line of a wide table is several rows. */
const otherLines = ({ line, repeats = [] }: Problem): number[] =>
  repeats.toSorted((a, b) => a - b).filter((other, i, all) => other !== line && other !== all[i - 1]);

/** Collects problems and groups the repeats, so that a fault in a million rows is still one message. */
export class Problems {
  readonly #kinds = new Map<string, Map<string, Problem & { repeats: number[] }>>();
  readonly #mostNamed = new Map<string, number>();

  /** Problems of one `kind` in one column differ only in the values that their messages quote. */
  add({ line, column, message }: Problem, kind: string = message): void {
    const key = `${column?.number} ${kind}`;
    if (!this.#kinds.has(key)) this.#kinds.set(key, new Map());
    const ofKind = this.#kinds.get(key)!;
    const entry = ofKind.has(message) || ofKind.size < MOST_VALUES_NAMED ? message : "";
    const known = ofKind.get(entry);
    if (!known) ofKind.set(entry, { line, column, message, repeats: [] });
    else if (line !== undefined) known.repeats.push(line);
  }

  /** As `add`, for a fault that has one cause if it has more than a few values. It is then listed once. */
  addAlike(problem: Problem, kind: string, mostNamed: number = FEW): void {
    this.#mostNamed.set(`${problem.column?.number} ${kind}`, mostNamed);
    this.add(problem, kind);
  }

  /** In the order of the file. */
  list(): Problem[] {
    return [...this.#kinds]
      .flatMap(([key, ofKind]) => {
        const problems = [...ofKind.values()];
        if (problems.length <= (this.#mostNamed.get(key) ?? problems.length)) return problems;
        const repeats = problems.flatMap(({ line, repeats }, i) => (i === 0 ? repeats : [line!, ...repeats]));
        return [{ ...problems[0]!, repeats }];
      })
      .map((problem) => ({ ...problem, repeats: otherLines(problem) }))
      .sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column?.number ?? 0) - (b.column?.number ?? 0));
  }

  isEmpty(): boolean {
    return this.#kinds.size === 0;
  }

  throwAny(path: string): void {
    if (this.#kinds.size > 0) throw new TableError(path, this.list());
  }

  warnOfEach(path: string, warn: Warn): void {
    for (const problem of this.list()) warn(describe(path, problem));
  }
}

export class TableError extends Error {
  override readonly name = "TableError";
  /** The engine's mark of bad input. */
  readonly code = "DEMERSUS_BAD_INPUT";

  constructor(
    readonly path: string,
    readonly problems: readonly Problem[],
  ) {
    const rest = problems.length - MOST_SHOWN;
    const more = rest > 0 ? [`${path} has ${rest} more problems. In a study, "demersus check" lists them all.`] : [];
    super([...problems.slice(0, MOST_SHOWN).map((problem) => describe(path, problem)), ...more].join("\n"));
  }
}
