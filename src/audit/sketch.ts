import type { Digest } from "../engine/digest.ts";
import type { Store } from "../engine/store/store.ts";

const MOST_ENTRIES = 200;

/** JSON would turn what is not finite into null. */
const written = (value: number): number | string => (Number.isFinite(value) ? value : String(value));

/**
 * A stage's value as JSON, by which to measure a difference that its hash shows. Draws would make a release ten times
 * larger, so an array of doubles is given by evenly spaced entries and by two means of all of them, the second weighted
 * by position. Arrays of whole numbers suffer no rounding, and keep their hashes.
 */
export function sketchOf(value: Digest, store: Store): string {
  const text = store.get(value).toString();
  return text.replace(/\{"\$":"Float64Array","value":"([0-9a-f]{64})"\}/g, (_, blob: Digest) => {
    const entries = new Float64Array(new Uint8Array(store.get(blob)).buffer);
    const { length } = entries;
    const step = Math.ceil(length / MOST_ENTRIES);
    const sample: (number | string)[] = [];
    let [meanSize, weightedSize] = [0, 0];
    for (let i = 0; i < length; i++) {
      if (i % step === 0) sample.push(written(entries[i]!));
      const share = Number.isFinite(entries[i]) ? Math.abs(entries[i]!) / length : 0;
      meanSize += share;
      weightedSize += (share * (i + 1)) / length;
    }
    return JSON.stringify({ length, meanSize, weightedSize, sample });
  });
}
