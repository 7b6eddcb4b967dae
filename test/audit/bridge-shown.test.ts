// What a reader sees of a bridge whose effects are given.
import { expect, test, vi } from "vitest";
import { bridgeFigure } from "../../src/audit/bridge/files.ts";
import { bridgeLines } from "../../src/cli/audit/bridge-lines.ts";
import { total } from "../../src/numerics/summaries.ts";

/** A lead number for each list of effects. Those under 1 are noise. */
function bridgeOf(effectsOf, nameOf = (i) => `cause ${i}`) {
  const steps = effectsOf[0].map((_, i) => ({ kind: "revisions", name: nameOf(i), detail: "" }));
  const headlines = effectsOf.map((effects, n) => {
    const shares = effects.map((effect) => ({ effect, least: effect, most: effect, withinNoise: effect < 1 }));
    const change = total(effects);
    const levels = { before: 100, after: 100 + change, change, noise: 1 };
    return { words: `Number ${n}`, lead: true, converged: true, ...levels, steps: shares, causes: shares };
  });
  const causes = steps.map((step, i) => ({ ...step, steps: [i] }));
  return { from: "then", to: "now", advisedOtherwise: [], steps, causes, headlines, files: ["bridge.csv"] };
}

test("many causes with long names still fit one screen, and what is shown adds up", () => {
  const effects = Array.from({ length: 12 }, (_, i) => i + 1);
  const long = (i) => `cause ${i}`.padEnd(90, " and more");
  const lines = bridgeLines(bridgeOf([effects, effects], long), {});
  expect(total(lines.map(({ length }) => Math.ceil(length / 80) || 1))).toBeLessThan(24);
  expect(lines[3]).toMatch(/^ {2}cause 11 /);
  expect(total(lines.map((line) => Number(/\+[\d.]+$/.exec(line)?.[0] ?? 0)))).toBe(2 * 78);
  expect(bridgeLines(bridgeOf([effects]), {}).join()).not.toContain("smaller causes");
});

test("the waterfall is of a number that clearly moved, and runs down from its old value to its new one", async () => {
  const warn = vi.spyOn(console, "warn");
  const svg = await bridgeFigure(
    bridgeOf([
      [0.1, 0.2],
      [2, 3],
    ]),
    false,
  );
  expect(warn).not.toHaveBeenCalled();
  expect(svg).toContain("Number 1");
  expect(svg).not.toContain("Number 0");
  const labels = [...svg.matchAll(/>(then|now|\d\. cause \d)</g)].map(([, label]) => label);
  expect(labels).toEqual(["then", "1. cause 1", "2. cause 0", "now"]);
});
