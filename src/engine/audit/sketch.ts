import type { Digest } from "../digest.ts";
import type { Store } from "../store/store.ts";

const MOST_ENTRIES = 200;
const arrays = { Float64Array, Int32Array, Uint8Array };

/** JSON would turn what is not finite into null. */
const written = (value: number): number | string => (Number.isFinite(value) ? value : String(value));

/**
 * A stage's value as JSON, by which to measure a difference that its hash shows. Draws would make a release ten times
 * larger, so a long typed array is given by evenly spaced entries and by the mean size of all of them.
 */
export function sketchOf(value: Digest, store: Store): string {
  const text = store.get(value).toString();
  return text.replace(
    /\{"\$":"(\w+Array)","value":"([0-9a-f]{64})"\}/g,
    (_, type: keyof typeof arrays, blob: Digest) => {
      const entries = new arrays[type](new Uint8Array(store.get(blob)).buffer);
      const step = Math.ceil(entries.length / MOST_ENTRIES);
      const sample: (number | string)[] = [];
      let size = 0;
      for (let i = 0; i < entries.length; i++) {
        if (i % step === 0) sample.push(written(entries[i]!));
        if (Number.isFinite(entries[i])) size += Math.abs(entries[i]!) / entries.length;
      }
      return JSON.stringify({ length: entries.length, meanSize: size, sample });
    },
  );
}
