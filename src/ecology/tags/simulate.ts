import type { Random } from "../../numerics/random.ts";
import { addDays, daysBetween, firstOfMonth } from "../calendar.ts";
import type { BandingAge, TagEvent, TagRecord } from "./records.ts";

/** Every simulated band starts with this, so a simulated record says what it is wherever it ends up. */
const SIMULATED_BAND = "SIM-";
const SIMULATED = new RegExp(`^${SIMULATED_BAND}`, "i");

export const isSimulatedBand = (band: string): boolean => SIMULATED.test(band);

export interface TagYear {
  year: number;
  /** Resident adults banded. */
  banded: number;
  /** From this year's occasion to the next. */
  survival: number;
  transience: number;
  resighting: number;
}

export interface TagSimulation {
  colony: string;
  otherColonies: string[];
  years: TagYear[];
  /** The months of an occasion. */
  months: number[];
  /** Birds for the filter to remove, for each resident adult banded. */
  extraBirds: { chicks: number; unknownAge: number; visitors: number };
  /** The chance that a death is reported. */
  recovery: number;
  /** The chance that a bird seen on an occasion is also seen in another month of that year. */
  outOfSeason: number;
}

/** Simulated records in date order. The resident adults' occasions follow the Cormack-Jolly-Seber model exactly. */
export function simulateTagRecords(simulation: TagSimulation, random: Random): TagRecord[] {
  const { colony, otherColonies, years, months, extraBirds } = simulation;
  const otherMonths = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].filter((month) => !months.includes(month));
  const chance = (probability: number): boolean => random.uniform() < probability;
  const someDay = (year: number, among: readonly number[]): string => {
    const month = random.pick(among);
    const first = firstOfMonth(year, month);
    return addDays(first, random.integer(0, daysBetween(first, firstOfMonth(year, month + 1)) - 1));
  };

  const records: TagRecord[] = [];
  let birds = 0;
  const live = (banded: number, age: BandingAge, home: string): void => {
    const band = SIMULATED_BAND + String(++birds).padStart(5, "0");
    const record = (date: string, event: TagEvent, at: string = home): void => {
      records.push({ band, date, colony: at, event, age: event === "banded" ? age : null });
    };
    record(someDay(years[banded]!.year, months), "banded");
    if (!chance(Math.exp(-years[banded]!.transience))) return;
    for (let i = banded + 1; i < years.length; i++) {
      const { year, resighting } = years[i]!;
      if (!chance(years[i - 1]!.survival)) {
        if (chance(simulation.recovery)) record(someDay(year, months), "dead");
        return;
      }
      if (!chance(resighting)) continue;
      record(someDay(year, months), "sighted");
      // A visitor calls only in years when it is also seen at home, so most of its records are elsewhere.
      if (home !== colony && chance(0.5)) record(someDay(year, months), "sighted", colony);
      if (otherMonths.length > 0 && chance(simulation.outOfSeason)) record(someDay(year, otherMonths), "sighted");
    }
  };

  for (const [i, { banded }] of years.entries()) {
    const repeat = (share: number, bird: () => void): void => {
      for (let n = Math.round(share * banded); n > 0; n--) bird();
    };
    repeat(1, () => live(i, "adult", colony));
    repeat(extraBirds.chicks, () => live(i, "chick", colony));
    repeat(extraBirds.unknownAge, () => live(i, "unknown", colony));
    repeat(extraBirds.visitors, () => live(i, "adult", random.pick(otherColonies)));
  }
  return records.sort((a, b) => (a.date === b.date ? 0 : a.date < b.date ? -1 : 1));
}
