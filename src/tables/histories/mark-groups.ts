// A MARK file does not say where its frequencies end and its covariates begin, nor always what its groups are.

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** Whether the two rise together, by Student's t for the correlation of their square roots. */
function riseTogether(one: readonly number[], other: readonly number[]): boolean {
  const [x, y] = [one, other].map((counts) => {
    const roots = counts.map((count) => Math.sqrt(Math.abs(count)));
    const mean = sum(roots) / roots.length;
    return roots.map((root) => root - mean);
  }) as [number[], number[]];
  const dot = (a: number[], b: number[]): number => sum(a.map((value, i) => value * b[i]!));
  const r = Math.min(1, dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y)));
  return r * Math.sqrt((x.length - 2) / (1 - r * r)) > 4;
}

/** Frequencies run from the common histories down to the rare. A mass or a wing length keeps to a narrow band. */
function isMeasurement(column: readonly number[], frequencies: readonly number[]): boolean {
  const [least, most] = [column.reduce((a, b) => Math.min(a, b)), column.reduce((a, b) => Math.max(a, b))];
  return column.length > 2 && least > most / 3 && least > (2 * sum(frequencies)) / column.length;
}

/**
 * How many of the leading columns of whole numbers are groups, and the first of them (from 0) that may not be one.
 * `declared` is how many groups the file's comments name.
 */
export function countGroups(rows: readonly number[][], declared: number): { groups: number; doubtful?: number } {
  const width = rows[0]!.length;
  // Every record is of some animal, so its first column that is not zero is a group.
  const certain = rows.reduce((most, row) => Math.max(most, row.findIndex(Boolean) + 1), Math.max(1, declared));
  const frequencies = rows.map((row) => sum(row.slice(0, certain).map(Math.abs)));
  const isOneOnEachLine = rows.length > 2 && frequencies.every((count) => count === 1);
  let doubtful: number | undefined;
  for (let i = certain; i < width; i++) {
    const column = rows.map((row) => row[i]!);
    if (isOneOnEachLine) return { groups: i, doubtful };
    if (isMeasurement(column, frequencies) && !(rows.length > 5 && riseTogether(frequencies, column)))
      return { groups: i, doubtful };
    if (column.some(Boolean) && !riseTogether(frequencies, column)) doubtful ??= i;
  }
  return { groups: width, doubtful };
}

/** From `glabel(1)=Males;`, or from a comment such as `Group 1=Adult males, Group 2=Young females`. */
export function labelsIn(texts: readonly string[]): Map<number, string> {
  const labels = new Map<number, string>();
  // A full stop after a short word, as in "St. Croix", ends nothing.
  const clausesOf = (text: string): string[] => text.split(/(?=,|(?<=\w{4})\.\s)/);
  const trimmed = (text: string): string =>
    text
      .slice(0, 200)
      .replace(/(\s+(and|&)\s*|[\s,.|/-]+)$/i, "")
      .replace(/^\s*["']?|["']$/g, "");
  for (const text of texts) {
    const [, number, label] = /^glabel ?\( ?(\d+) ?\) ?= ?(.+)/i.exec(text) ?? [];
    if (label) labels.set(Number(number), label);
    const parts = label ? [] : text.split(/\bgroup ?(\d+) ?[=:]/i);
    let clauses = 1;
    for (let i = 1; i < parts.length; i += 2) {
      const [own] = parts[i + 1]!.split(/[\n;]/, 1);
      // Other words may follow the last label, so it gets no more clauses than the one before it.
      const isLast = i + 2 === parts.length;
      const name = trimmed(isLast && i > 1 ? clausesOf(own!).slice(0, clauses).join("") : own!);
      clauses = clausesOf(name).length;
      if (name) labels.set(Number(parts[i]), name);
    }
  }
  return labels;
}
