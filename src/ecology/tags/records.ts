export const tagEvents = ["banded", "sighted", "dead"] as const;
export const bandingAges = ["adult", "chick", "unknown"] as const;

export type TagEvent = (typeof tagEvents)[number];
export type BandingAge = (typeof bandingAges)[number];

export interface TagRecord {
  band: string;
  date: string;
  colony: string;
  event: TagEvent;
  age: BandingAge | null;
}

/** One array for each column, sorted by band and then date. Databases run to millions of records. */
export type TagRecords = { [Column in keyof TagRecord]: TagRecord[Column][] };

/** The records at the positions that pass. */
export function recordsWhere(records: TagRecords, keep: (position: number) => boolean): TagRecords {
  const columns = Object.entries(records).map(([name, column]) => [name, column.filter((_, i) => keep(i))]);
  return Object.fromEntries(columns);
}

export const anomalyKinds = ["no banding record", "before banding", "after death", "band issued twice"] as const;
export type AnomalyKind = (typeof anomalyKinds)[number];

/** A bird's records, as positions in the columns. */
export interface Life {
  records: number[];
  /** The earliest banding, if there is one. */
  banding: number | undefined;
  /** The records from that banding to the first recovery, both days included. */
  living: number[];
  anomalies: { record: number; kind: AnomalyKind }[];
}

/** Sorts out each bird's life. A later banding record within it stays, as a sighting. */
export function* livesOf({ band, date, event }: TagRecords): Generator<Life> {
  for (let next = 0; next < band.length; ) {
    const records = [next];
    for (next++; band[next] === band[next - 1]; next++) records.push(next);
    const banding = records.find((i) => event[i] === "banded");
    const life: Life = { records, banding, living: [], anomalies: [] };
    const death = records.find((i) => event[i] === "dead" && banding !== undefined && date[i]! >= date[banding]!);
    for (const record of records) {
      if (banding === undefined) life.anomalies.push({ record, kind: "no banding record" });
      else if (date[record]! < date[banding]!) life.anomalies.push({ record, kind: "before banding" });
      else if (death !== undefined && date[record]! > date[death]!)
        life.anomalies.push({ record, kind: "after death" });
      else life.living.push(record);
      if (event[record] === "banded" && record !== banding) life.anomalies.push({ record, kind: "band issued twice" });
    }
    yield life;
  }
}
