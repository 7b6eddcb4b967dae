// Recognises the simulated rows that the colony template starts with, however the file has since been saved or named.
import { sameName } from "../src/ecology/colony.ts";
import type { Origin } from "../src/engine/origin.ts";
import type { RawFile } from "../src/engine/stage.ts";
import sample from "./sample-rows.json" with { type: "json" };
import { originOfPossibleStandIn } from "./stand-in-origin.ts";

const SAMPLE_COLONY = "Simulated Island";
/** A real count can equal that year's simulated one by chance. This many cannot, and nor can an index of six digits. */
const TELLING_COUNTS = 3;

type Row = { year: number; colony: string; pairs: number | null } | { year: number; index: number | null };

const isSample = (row: Row): boolean =>
  "index" in row
    ? (sample.prey as Record<number, number>)[row.year] === row.index
    : (sample.pairs as Record<number, number>)[row.year] === row.pairs;

/** The origin of a table of nest counts or of a prey index. */
export function originOfSample(
  file: RawFile,
  declared: Origin,
  rows: readonly Row[],
  warn: (message: string) => void,
): Origin {
  const matches = rows.filter(isSample);
  // Among many colonies, chance matches add up, so each colony's are counted apart.
  const telling = matches.filter(
    (row) =>
      "index" in row ||
      sameName(row.colony, SAMPLE_COLONY) ||
      matches.filter((other) => "colony" in other && other.colony === row.colony).length >= TELLING_COUNTS,
  );
  return originOfPossibleStandIn({ file, declared, rows: rows.length, standInRows: telling.length }, warn);
}
