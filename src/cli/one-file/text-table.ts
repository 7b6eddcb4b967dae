export type Row = Record<string, string | number | boolean | null>;

/** Aligned lines under their headings. A column of numbers is set to the right. */
export function textTable(rows: readonly Row[], columns: Record<string, (row: Row) => unknown>): string[] {
  const padded = Object.entries(columns).map(([heading, cell]) => {
    const cells = rows.map((row) => String(cell(row) ?? ""));
    const width = Math.max(heading.length, ...cells.map(({ length }) => length));
    const numeric = cells.some(Boolean) && cells.every((text) => /^[-<\d.]*$/.test(text));
    return [heading, ...cells].map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
  });
  return padded[0]!.map((_, i) =>
    padded
      .map((column) => column[i])
      .join("  ")
      .trimEnd(),
  );
}

export const fixed = (value: Row[string] | undefined, decimals: number): string =>
  typeof value === "number" ? value.toFixed(decimals) : "";
