// The thesis prints neither its moult counts nor its tag records. These stages simulate the files that stand in.
import { type readMoultCurves, simulateMoultCounts, simulateTagRecords } from "demersus";
import type { Thesis } from "./robinson2013.config.ts";
import { type Result, years } from "./shorthand.ts";

export const standInsOf = (
  { published, publishedSeries, tagRules }: Thesis,
  curves: Result<typeof readMoultCurves>,
) => [
  simulateMoultCounts(
    { curves, series: publishedSeries },
    { leastVisits: 20, dispersion: { adult: 4, juvenile: 2.8 } },
  ),
  simulateTagRecords(
    { fit: published },
    {
      years: years(1989, 2010),
      months: tagRules.months,
      banded: { 1994: 1350, 2000: 6600 },
      otherwiseBanded: [100, 420],
      totalBanded: 12_207,
      resighting: [0.1, 0.5],
      otherColonies: ["Boulders", "Dassen", "Dyer"],
      extraBirds: { chicks: 0.3, unknownAge: 0.08, visitors: 0.2 },
      recovery: 0.03,
      outOfSeason: 0.25,
    },
  ),
];
