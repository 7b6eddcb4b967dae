// Simulates field data of another colony. The population is stepped here, apart from the model that is fitted to it.
import { simulateSeason } from "../../src/ecology/moult/simulate.ts";
import { simulateTagRecords } from "../../src/ecology/tags/simulate.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { range, total } from "../../src/numerics/summaries.ts";

const table = (header, rows, delimiter = ",") => `${[header, ...rows.map((row) => row.join(delimiter))].join("\n")}\n`;

export function simulateDassen() {
  const random = randomStream("dassen");
  let numbers = [2600, 2200, 1900, 1600, 8000];
  const truth = range(2001, 2024).map((year) => {
    // The western sardine collapses in 2005, and recovers in part from 2016.
    const west = Math.round((year < 2005 ? 900e3 : year < 2016 ? 140e3 : 420e3) * Math.exp(0.35 * random.normal()));
    const east = Math.round(500e3 * Math.exp(0.5 * random.normal()));
    const mortality = 0.04 + (0.08 + 0.3 / (1 + Math.exp((west - 200e3) / 50e3))) * Math.exp(0.25 * random.normal());
    const survival = Math.exp(-mortality);
    const moulters = 2 * 0.9 * total(numbers.slice(1)) * survival ** (11 / 12);
    const juveniles = ((moulters * numbers[0]) / total(numbers.slice(1))) * Math.exp(0.1 * random.normal());
    const chicks = 0.5 * (0.9 + 0.18 * random.normal()) * total(numbers.slice(3)) * survival ** (4 / 12);
    numbers = [chicks, ...[...numbers.slice(0, 3), numbers[3] + numbers[4]].map((n) => n * survival)];
    return { year, west, east, survival, moulters, juveniles };
  });

  const counts = truth.flatMap(({ year, moulters, juveniles }) => {
    const peak = 140 + 6 * random.normal();
    const curve = (birds) => [
      { n: 0.7 * 12.7 * birds, peak, sd: 24 },
      { n: 0.3 * 12.7 * birds, peak: peak + 35, sd: 55 },
    ];
    const curves = { adult: curve(moulters), juvenile: curve(juveniles) };
    return simulateSeason({ season: year, visits: 24, curves, dispersion: { adult: 4, juvenile: 2.8 } }, random);
  });
  const records = simulateTagRecords(
    {
      colony: "Dassen",
      otherColonies: ["Robben"],
      years: truth.map(({ year, survival }) => ({
        year,
        survival,
        banded: 80,
        transience: 0,
        resighting: 0.3 + 0.3 * random.uniform(),
      })),
      months: range(4, 9),
      extraBirds: { chicks: 0.1, unknownAge: 0, visitors: 0.05 },
      recovery: 0.03,
      outOfSeason: 0.1,
    },
    random,
  );
  const files = {
    "moult-counts.csv": table(
      "Moult counts at Dassen Island (SIMULATED)\nDate;Adult moulters;Juvenile moulters",
      counts.map(({ date, adults, juveniles }) => [date.split("-").reverse().join("/"), adults, juveniles]),
      ";",
    ),
    "tag-records.csv": table("band,date,colony,event,age", records.map(Object.values)),
    "survey-strata.csv": table(
      "SIMULATED surveys\nyear,survey,stratum,species,tonnes",
      truth.flatMap(({ year, west, east }) => [
        [year, "november", "A-C", "sardine", west],
        [year, "november", "D-E", "sardine", east],
      ]),
    ),
  };
  const resources = Object.keys(files).map((path) => ({
    name: path.replace(".csv", ""),
    path,
    origin: "simulated",
    credit: "Simulated by test/support/dassen.ts. No field data.",
  }));
  return {
    truth,
    files: { ...files, "datapackage.json": `${JSON.stringify({ name: "dassen-simulated", resources }, null, 2)}\n` },
  };
}
