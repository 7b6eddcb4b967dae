import { expect, test } from "vitest";
import { renderPage } from "../../src/report/page.tsx";
import { adviceSection } from "../../stages/advice/section/advice.ts";
import { wordsOf } from "../support/small-study.ts";

/** A colony of 1,000 that ends at `fished` with fishing and at `unfished` without. */
function projections(fished, unfished, more = {}) {
  const ratio = unfished < 1 ? Number.NaN : fished / unfished;
  const projection = (rule, end) => ({
    fit: "mode",
    variant: "base",
    ownSigma: true,
    sigmaTilde: 0.1,
    horizon: 10,
    distribution: "1984-1998",
    rule,
    origin: "observed",
    converged: true,
    declineProbability: 0.4,
    ratio: end / 1000,
    envelopes: [1000, end].map((median, i) => ({ year: 2012 + 10 * i, median, lower: median / 2, upper: 2 * median })),
    toNoFishing: { ratio, mcse: 0.004, lower: 0.61, upper: 1.32 },
    ...more,
  });
  return [projection("quota", fished), projection("none", unfished)];
}

function opening(given) {
  const empty = { fits: [], posteriors: [], closedModels: [], projections: [], outline: [], missing: [], since: null };
  const section = adviceSection({ ...empty, ...given });
  const blocks = section.blocks.filter(({ type }) => type !== "figure");
  return wordsOf(renderPage("A study", [{ ...section, blocks }], new Map()));
}

test.each([
  [
    900,
    1200,
    "leaves 25% fewer penguins than no fishing would. The median colony shrinks by 10% with fishing, and grows by 20% without",
  ],
  [
    550,
    500,
    "leaves 10% more penguins than no fishing would. The median colony shrinks by 45% with fishing, and shrinks by 50% without",
  ],
  [
    1001,
    1002,
    "leaves about as many penguins as no fishing would. The median colony holds steady with fishing, and holds steady without",
  ],
  [0, 0, "cannot be stated as a ratio. The median colony dies out with fishing, and dies out without"],
])("the words follow the numbers: %d with fishing, %d without", (fished, unfished, words) => {
  const text = opening({ projections: projections(fished, unfished) });
  expect(text).toContain(words);
  expect(text).not.toMatch(/NaN|undefined|simulated|converge|release/);
});

test("the ratio comes with its interval, and a chance is never rounded to a certainty", () => {
  const text = opening({ projections: projections(900, 1200, { declineProbability: 0.998 }) });
  expect(text).toContain("0.75 Sardine as in 1984-1998. 80% of trajectories lie from 0.61 to 1.32.");
  expect(text).toContain("the chance of a decline is over 99%");
});

test("simulated input and a fit that did not converge are stated before the ratio", () => {
  const text = opening({ projections: projections(900, 1200, { origin: "simulated", converged: false }) });
  expect(text).toMatch(/These numbers rest on simulated input.*did not converge\. Do not rely.* 0\.75 /);
  expect(text).toContain("That includes the results from “mode”.");
});

test("after a release it lists the changes and the numbers that moved, and points to the bridge", () => {
  const headline = (label, before, after) => ({ quantity: label, label, before, after, mcse: 0.004 });
  const since = { release: "2012", date: "2013-02-01", changes: ["The seed changed."] };
  const headlines = [headline("ratio", 0.87, 0.85), headline("steady", 0.5, 0.5), headline("new", Number.NaN, 0.3)];
  const text = opening({ since: { ...since, headlines } });
  expect(text).toContain(
    "Since the release “2012” of 2013-02-01 The seed changed. 2 of the 3 headline numbers have moved.",
  );
  expect(text).toContain("demersus bridge 2012");
  expect(text).toContain("ratio 0.870 0.850 −0.020 0.004 new – 0.300 – 0.004");
  expect(opening({ since: { ...since, headlines: [headlines[1]] } })).toContain("No headline number has moved.");
});
