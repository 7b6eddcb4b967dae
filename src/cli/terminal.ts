export const exitStatus = { fine: 0, failed: 1, badInput: 2 } as const;
export type ExitStatus = (typeof exitStatus)[keyof typeof exitStatus];

const colours = { green: 32, yellow: 33, red: 31, dim: 2 } as const;
export type Colour = keyof typeof colours;

export function paint(stream: NodeJS.WriteStream, colour: Colour, text: string): string {
  const wanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return wanted ? `\u001b[${colours[colour]}m${text}\u001b[0m` : text;
}

/** Messages quote users' files, whose control characters a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, "\ufffd");
}

export function printResult(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: object): void {
  printResult(JSON.stringify(value, null, 2));
}

/** The result as JSON if --json asks for it, and otherwise its lines. */
export function print({ json }: { json?: boolean }, result: object, lines: () => readonly string[]): void {
  if (json) printJson(result);
  else printResult(lines().join("\n"));
}

export function labelled(
  label: "warning" | "error",
  message: string,
  stream: NodeJS.WriteStream = process.stderr,
): string {
  const lines = printable(`${label}: ${message}`).split("\n");
  // A line that is laid out with spaces, such as a script's own message, is left as it is.
  const folded = lines.flatMap((line) => (stream.isTTY && !/\S {2}/.test(line) && line ? fold(line, stream, 2) : line));
  return paint(stream, label === "error" ? "red" : "yellow", `${label}:`) + folded.join("\n  ").slice(label.length + 1);
}

export function printWarning(message: string): void {
  process.stderr.write(`${labelled("warning", message)}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`${labelled("error", message)}\n`);
}

/** The first few of a list, with a count of the rest. */
export function firstFew(items: readonly string[], most = 3): string {
  const rest = items.length > most ? [`and ${items.length - most} more`] : [];
  return printable([...items.slice(0, most), ...rest].join("; "));
}

/** Rows as lines, with each column padded to its widest cell. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = Array.from({ length: Math.max(0, ...rows.map((row) => row.length)) }, (_, column) => width(column));
  return rows.map((row) => printable(row.map((cell, i) => cell.padEnd(widths[i]!)).join("  ")).trimEnd());
}

/** Breaks a text between words, to fit a terminal less a margin. */
export function fold(text: string, { columns }: NodeJS.WriteStream, margin: number): string[] {
  const room = Math.max(30, Math.min(columns || 100, 110) - margin);
  return text.match(new RegExp(`\\S.{0,${room - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
}

/** A paragraph that fits the terminal, hanging from `bullet`. In a pipe it stays one line, which can be searched. */
export function wrapped(text: string, bullet = ""): string[] {
  const lines = process.stdout.isTTY ? fold(text, process.stdout, bullet.length) : [text];
  return lines.map((line, i) => printable((i === 0 ? bullet : " ".repeat(bullet.length)) + line));
}
