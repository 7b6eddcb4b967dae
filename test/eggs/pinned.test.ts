// Worked by hand from the equations in docs/earlier-models.md.
import { expect, test } from "vitest";
import { Colony } from "../../src/ecology/eggs/colony.ts";
import { fledglingsPerPair } from "../../src/ecology/eggs/laying.ts";

test("oil lowers the survival of classes 3 to 6, and spares class 2", () => {
  const colony = new Colony(0.5, 16);
  const mature = { mature2: 0, mature3: 0, mature4: 1, mature5: 1, mature6: 1 };
  colony.step({ adultSurvival: 0.5, firstYearSurvival: 0.5, ...mature }, 3, 0.25);
  expect({ ...colony }).toEqual({ n2: 3, n3: 4, n4: 1, n5: 0.5, n6: 0.5 });
});

test("taking more eggs than were laid leaves no fledglings, and never fewer", () => {
  const vitals = { eggSurvival: 0.5, chickSurvival: 0.5 };
  expect([1, 3].map((taken) => fledglingsPerPair(vitals, { laid: 2, taken }))).toEqual([0.25, 0]);
});
