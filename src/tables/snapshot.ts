// A table as it was read, whatever file it came from. Two can be compared row by row, and a mixture of two can be
// handed to a reader in place of a file.

export type SnapshotRow = Record<string, string | number | boolean | null>;

export interface Snapshot {
  key: string[];
  /** The column of the key that holds a year, a season or a date. */
  time?: string;
  rows: SnapshotRow[];
}

/** No text file starts with a zero byte followed by these. */
const MARK = "\0demersus rows 1\n";

export function snapshotBytes(rows: readonly SnapshotRow[]): Uint8Array {
  return new TextEncoder().encode(MARK + JSON.stringify(rows));
}

/** Undefined for an ordinary file. */
export function snapshotRows(bytes: Uint8Array): SnapshotRow[] | undefined {
  const text = (part: Uint8Array): string => new TextDecoder().decode(part);
  return text(bytes.subarray(0, MARK.length)) === MARK ? JSON.parse(text(bytes.subarray(MARK.length))) : undefined;
}
