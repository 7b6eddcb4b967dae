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

export function labelled(label: "warning" | "error", message: string): string {
  const text = printable(message).replaceAll("\n", "\n  ");
  return `${paint(process.stderr, label === "error" ? "red" : "yellow", `${label}:`)} ${text}`;
}

/** The first few of a list, with a count of the rest. */
export function firstFew(items: readonly string[], most = 3): string {
  const rest = items.length > most ? [`and ${items.length - most} more`] : [];
  return printable([...items.slice(0, most), ...rest].join("; "));
}
