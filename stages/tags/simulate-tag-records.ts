import { z } from "zod";
import { DataError } from "../../src/ecology/data-error.ts";
import { transienceParameter } from "../../src/ecology/population/parameters.ts";
import { simulateTagRecords as simulate, type TagYear } from "../../src/ecology/tags/simulate.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { lookupAt } from "../../src/numerics/model/fit.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { range, total } from "../../src/numerics/summaries.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { months, name, positive, share, yearSpan } from "../settings.ts";

const perAdult = z.number().min(0);

export const simulateTagRecords = defineStage({
  name: "simulate-tag-records",
  about: "Simulates tag records with a fit's survival and transient rates.",
  inputs: { fit: kinds.populationFit },
  settings: z.strictObject({
    years: yearSpan.describe("The years of the records. Birds are banded in all but the last."),
    months: months.describe("The months of an occasion."),
    banded: z
      .record(z.string().regex(/^\d{4}$/), z.int().min(0))
      .describe("The resident adults banded in particular years."),
    otherwiseBanded: z
      .tuple([positive, positive])
      .describe("The range from which the number banded in any other year is drawn, log-uniformly."),
    totalBanded: positive.describe("The draws are repeated until the number banded in all is within 0.5% of this."),
    resighting: z.tuple([share, share]).describe("The range from which each year's chance of re-sighting is drawn."),
    otherColonies: z.array(name).min(1).describe("The colonies that visitors come from."),
    extraBirds: z
      .strictObject({ chicks: perAdult, unknownAge: perAdult, visitors: perAdult })
      .describe("The birds for the filter to remove, for each resident adult banded."),
    recovery: share.describe("The chance that a death is reported."),
    outOfSeason: share.describe(
      "The chance that a bird seen on an occasion is also seen in another month of that year.",
    ),
  }),
  output: kinds.filesOnly,
  run({ inputs: { fit }, settings, seed }) {
    const design = randomStream(seed, "design");
    const between = ([least, most]: readonly number[]): number => least! + (most! - least!) * design.uniform();
    const { from, to } = settings.years;
    const drawCohorts = (tries: number): number[] => {
      if (tries === 0) throw new DataError("The cohorts cannot add up to totalBanded. Change it, or otherwiseBanded.");
      const drawn = (): number => Math.round(Math.exp(between(settings.otherwiseBanded.map(Math.log))));
      const cohorts = range(from, to).map((year) => settings.banded[year] ?? (year === to ? 0 : drawn()));
      return Math.abs(total(cohorts) / settings.totalBanded - 1) < 0.005 ? cohorts : drawCohorts(tries - 1);
    };
    const years = drawCohorts(1000).map((banded, i): TagYear => {
      const year = from + i;
      const survival = fit.annual.find((fitted) => fitted.year === year)?.survival;
      if (survival === undefined && year < to)
        throw new DataError(`The fit has no survival for ${year}. Change the setting years.`);
      const transience = lookupAt(fit)(transienceParameter(year, fit.structure));
      return { year, banded, survival: survival ?? Number.NaN, transience, resighting: between(settings.resighting) };
    });
    const records = simulate({ ...settings, colony: fit.data.colony, years }, randomStream(seed, "birds"));
    const files = {
      "tag-records.csv": toCsv(records, {
        band: (row) => row.band,
        date: (row) => row.date,
        colony: (row) => row.colony,
        event: (row) => row.event,
        age: (row) => row.age,
      }),
      "truth.csv": toCsv(years, {
        year: (row) => row.year,
        banded: (row) => row.banded,
        survival: (row) => row.survival,
        transience: (row) => row.transience,
        resighting: (row) => row.resighting,
      }),
    };
    return { value: null, files, origin: "simulated", summary: `${records.length} records` };
  },
});
