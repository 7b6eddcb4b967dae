import { expect, test } from "vitest";
import { moultersWithoutImmigration } from "../../src/ecology/population/without-immigration.ts";
import { modeOf, referenceData } from "../support/robben.ts";

test("without immigrants the colony follows the fitted birth and death rates, oiling included", async () => {
  const fit = await modeOf(await referenceData(), {}, { sigmaTilde: 0.088 });
  const estimate = (name) => fit.parameters.find((it) => it.name === name).estimate;
  // The dynamics of Robinson (2013), chapter 4, written out again, from the fit's own table of annual survival.
  let n = [1, 2, 3, 4, 5].map((age) => Math.exp(estimate("ln_n0") - age * estimate("lambda")));
  n[4] /= 1 - Math.exp(-estimate("lambda"));
  const expected = fit.annual.map(({ survival: s, mortality, reproduction }, i) => {
    const moulters = 0.9 * (n[1] + n[2] + n[3] + n[4]) * s ** (fit.structure.moultMonth / 12);
    const spared = 1 - (fit.data.years[i].spills[0]?.chicksKilled ?? 0);
    const breeders = (n[3] + n[4]) * Math.exp((-mortality * fit.structure.layingMonth) / 12);
    n = [0.5 * spared * reproduction * breeders, s * n[0], s * n[1], s * n[2], s * (n[3] + n[4])];
    return moulters;
  });
  const closed = moultersWithoutImmigration(fit);
  expect(closed).toEqual(expected.map((moulters) => expect.closeTo(moulters, 6)));
  expect(closed[0]).toBeCloseTo(fit.annual[0].moulters, 6);
  expect(closed.at(-1)).toBeLessThan(0.7 * fit.annual.at(-1).moulters);
});
