import { z } from "zod";
import { DataError } from "../../src/ecology/data-error.ts";
import type { Curve } from "../../src/ecology/moult/curve.ts";
import { type Plumage, seasonLabel } from "../../src/ecology/moult/season.ts";
import { simulateSeason } from "../../src/ecology/moult/simulate.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { countSignature } from "../stand-in-origin.ts";

const dispersion = z.number().min(1);

export const simulateMoultCounts = defineStage({
  name: "simulate-moult-counts",
  about: "Simulates moult counts about given curves, with as many visits as each season of the series had.",
  inputs: { curves: kinds.moultCurves, series: kinds.moultSeries },
  settings: z.strictObject({
    leastVisits: z.int().min(1).max(150).describe("The fewest visits in a season."),
    dispersion: z
      .strictObject({ adult: dispersion, juvenile: dispersion })
      .describe("The standard deviation of a count over that of a Poisson count with the same mean."),
  }),
  output: kinds.filesOnly,
  run({ inputs: { curves, series }, settings: { leastVisits, dispersion }, seed }) {
    const rows = [...new Set(curves.map(({ season }) => season))].flatMap((season) => {
      const curveOf = (plumage: Plumage): Curve => {
        const found = curves.find((it) => it.season === season && it.plumage === plumage);
        if (found) return found.curve;
        throw new DataError(`Season ${seasonLabel(season)} has no ${plumage} curve. Add it to the table of curves.`);
      };
      const visits = Math.max(series.seasons.find((it) => it.season === season)?.counts ?? 0, leastVisits);
      const pair = { adult: curveOf("adult"), juvenile: curveOf("juvenile") };
      return simulateSeason({ season, visits, curves: pair, dispersion }, randomStream(seed, season));
    });
    const files = {
      "moult-counts.csv": toCsv(rows, {
        date: (row) => row.date,
        colony: () => series.colony,
        adults: (row) => row.adults,
        juveniles: (row) => row.juveniles,
      }),
      "signatures.json": `${JSON.stringify(rows.map(countSignature))}\n`,
    };
    return { value: null, files, origin: "simulated", summary: `${rows.length} counts` };
  },
});
