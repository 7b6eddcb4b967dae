import type { Outline } from "../stage.ts";
import type { ResultRecord, Store } from "../store/store.ts";
import { type PlannedStage, withAncestors } from "./planned.ts";
import { type RawData, rawPath } from "./raw-data.ts";

/**
 * Gives the value of a `supplied` input, which is fingerprinted like any other. It is asked once the stage's other
 * inputs are known, by `status` too, so it must write nothing. Of `results`, only the stage's ancestors are sure to be
 * there.
 */
export type Supplier = (
  stage: PlannedStage,
  results: ReadonlyMap<PlannedStage, ResultRecord>,
  store: Store,
  rawData: RawData,
) => unknown;
export type Suppliers = Readonly<Record<string, Supplier>>;

/** It holds no hashes, so it changes only when the graph does. */
export const outline: Supplier = (last, _results, _store, rawData): Outline => {
  const isAbsent = (file: string): boolean => {
    try {
      return rawData.read(file) === undefined;
    } catch {
      // It is there and cannot be read, which its own stage reports.
      return false;
    }
  };
  return withAncestors([last]).map(({ name, inputs }) => ({
    name,
    inputs: inputs.map(({ slot, key, ...source }) =>
      "from" in source
        ? { slot, key, from: source.from.name }
        : {
            slot,
            key,
            from: rawPath(source.file),
            file: true,
            absent: (source.optional && isAbsent(source.file)) || undefined,
          },
    ),
  }));
};
