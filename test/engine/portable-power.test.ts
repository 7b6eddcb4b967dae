import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { portablePower } from "../../src/engine/code/portable-power.ts";
import { repository } from "../support/tables.ts";

test("special cases are those of ECMAScript's Number::exponentiate, as this Node gives them", () => {
  const special = [0, -0, 1, -1, 0.5, -0.5, 2, 3, -3, -4, Infinity, -Infinity, NaN];
  for (const x of special)
    for (const y of special) {
      const [ours, own] = [portablePower(x, y), x ** y];
      if (own && Number.isFinite(own)) expect(Math.abs(ours / own - 1), `${x} ** ${y}`).toBeLessThan(5e-16);
      else expect(ours, `${x} ** ${y}`).toBe(own);
    }
  expect([portablePower(10, -5), portablePower(10, 308), portablePower(2, 53)]).toEqual([1e-5, 1e308, 2 ** 53]);
  expect([portablePower(3n, 41n), portablePower(7n, 0n)]).toEqual([3n ** 41n, 1n]);
});

test("any power is within two last bits of this Node's own", () => {
  const within = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(within(1e-6, 1e6), within(-40, 40), (x, y) => Math.abs(portablePower(x, y) / x ** y - 1) < 5e-16),
    { seed: 1, numRuns: 2000 },
  );
});

// The command's own file only checks and prints: whatever computes a result is in the others.
test("no built code that computes a result takes a power from Node", () => {
  const built = readdirSync(join(repository, "dist")).filter((name) => name.endsWith(".js"));
  const takesPowers = (name) => {
    const options = { supported: { "exponent-operator": false }, define: { "Math.pow": "FROM_NODE" } };
    const { code } = transformSync(readFileSync(join(repository, "dist", name), "utf8"), options);
    return /FROM_NODE|__pow\d* = Math\.pow/.test(code);
  };
  expect(built).toContain("worker.js");
  expect(built.filter(takesPowers)).toEqual([]);
});
