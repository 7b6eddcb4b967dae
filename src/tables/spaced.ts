// What R's write.table gives by default: cells between spaces, and row names that have no header.

/** With a tab for each run of spaces that is outside quotation marks, and without comments. */
export function spacesAsTabs(text: string): string {
  return text
    .replace(/\/\*[^\n]*?\*\/|^[ \t]*(\/\/|#).*$/gm, "")
    .replace(/"(?:[^"\\\n]|\\.)*"|[ \t]+/g, (piece, at: number, whole: string) => {
      if (piece[0] === '"') return piece.replaceAll('\\"', '""');
      return (whole[at - 1] ?? "\n") === "\n" || (whole[at + piece.length] ?? "\n") === "\n" ? "" : "\t";
    });
}

export const cellsIn = (line: string, delimiter: string): string[] =>
  line.replace(/"(?:[^"\\]|\\.)*"/g, (cell) => cell.replaceAll(delimiter, "_")).split(delimiter);

/** Whether each of these lines starts with a row's name or number, for which the header has no cell. */
export function haveRowNames(header: string, lines: readonly string[], delimiter: string): boolean {
  const width = cellsIn(header, delimiter).length;
  const rows = lines.filter((line) => line.trim() !== "").map((line) => cellsIn(line, delimiter));
  const names = rows.map(([first]) => first!);
  const areNumbers = names.every(
    (name, i) => /^\d+$/.test(name) && (i === 0 ? name === "1" : Number(name) > Number(names[i - 1])),
  );
  return (
    rows.every(({ length }) => length === width + 1) &&
    rows.some((cells) => cells.at(-1)!.trim() !== "") &&
    new Set(names).size === names.length &&
    (areNumbers || [header, ...names].every((text) => text.startsWith('"')))
  );
}
