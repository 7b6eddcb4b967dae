import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, encode } from "../../src/engine/encoding.ts";

const leaf = fc.oneof(fc.double(), fc.string(), fc.boolean(), fc.constant(null), fc.float64Array(), fc.uint8Array());
const key = fc.oneof(fc.constantFrom("$", "$$", "$a", "value", "__proto__"), fc.string());
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.array(tie("value")),
    fc.dictionary(key, tie("value"), { noNullPrototype: true }),
  ),
}));

test("any value comes back as it went in", () => {
  const property = fc.property(value, (original) => {
    const { text, blobs } = encode(original);
    expect(decode(text, { blob: (digest) => blobs.get(digest) })).toStrictEqual(original);
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

test.each([
  [{ a: 1 }, { x: { a: 1 } }],
  [1, "1"],
  [
    ["ab", "c"],
    ["a", "bc"],
  ],
  [Number.NaN, null],
  [0, -0],
  [Number.NaN, { $: "number", value: "NaN" }],
  [[1], Float64Array.of(1)],
])("%o and %o are encoded differently", (a, b) => {
  expect(encode(a).text).not.toBe(encode(b).text);
});

test("the order of keys does not count", () => {
  expect(encode({ a: 1, b: { c: 2, d: 3 } }).text).toBe(encode({ b: { d: 3, c: 2 }, a: 1 }).text);
});

test("what would not come back is refused, with its path", () => {
  const loop = {};
  loop.self = loop;
  for (const bad of [new Map([[1, 2]]), new Set(), new Date(0), 1n, undefined, () => 1, loop]) {
    expect(() => encode({ list: [bad] })).toThrow(/^list\[0\].* cannot be stored/);
  }
});

test("long columns of text are stored compactly, and come back unchanged", () => {
  const column = (entry) => Array.from({ length: 120_000 }, (_, i) => entry(i));
  const value = {
    bands: column((i) => `$${i >> 1}`),
    ages: column((i) => ["adult", null, "\ud800"][i % 3]),
    mixed: column((i) => i || "a"),
  };
  const { text, blobs } = encode(value);
  expect(text).not.toContain("adult");
  expect(JSON.stringify(decode(text, { blob: (digest) => blobs.get(digest) }))).toBe(
    JSON.stringify({ ages: value.ages, bands: value.bands, mixed: value.mixed }),
  );
  expect(encode(value.bands.with(-1, "$0")).text).not.toBe(encode(value.bands).text);
});
