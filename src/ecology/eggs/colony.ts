import { fledglingsPerPair, layEggs } from "./laying.ts";
import type { Laying, Vitals } from "./parameters.ts";

/** Birds of both sexes in classes 2 to 6 at the start of a year, with no density dependence and no movement. */
export class Colony {
  // A field that starts as undefined makes V8 allocate on every write.
  n2 = Number.NaN;
  n3 = Number.NaN;
  n4 = Number.NaN;
  n5 = Number.NaN;
  n6 = Number.NaN;

  /** The stable structure for this adult survival, with `size` birds in all. */
  constructor(survival: number, size = 1) {
    this.n2 = size * (1 - survival);
    this.n3 = this.n2 * survival;
    this.n4 = this.n3 * survival;
    this.n5 = this.n4 * survival;
    this.n6 = size * survival * survival * survival * survival;
  }

  /** Those aged two or more, as in every result. */
  birds(): number {
    return this.n3 + this.n4 + this.n5 + this.n6;
  }

  /** Those that could breed. */
  pairs({ mature2, mature3, mature4, mature5, mature6 }: Vitals): number {
    return (mature2 * this.n2 + mature3 * this.n3 + mature4 * this.n4 + mature5 * this.n5 + mature6 * this.n6) / 2;
  }

  /** One year. Oil changes only the survival of classes 3 to 6. */
  step(vitals: Vitals, fledglings: number, olderSurvival: number = vitals.adultSurvival): void {
    const recruits = vitals.firstYearSurvival * fledglings * this.pairs(vitals);
    this.n6 = olderSurvival * (this.n5 + this.n6);
    this.n5 = olderSurvival * this.n4;
    this.n4 = olderSurvival * this.n3;
    this.n3 = vitals.adultSurvival * this.n2;
    this.n2 = recruits;
  }
}

/** The first-year survival that holds an unharvested colony steady. */
export function steadySurvival(vitals: Vitals, laying: Laying): number {
  const colony = new Colony(vitals.adultSurvival);
  return colony.n2 / (colony.pairs(vitals) * fledglingsPerPair(vitals, layEggs(vitals, laying)));
}

/** Final over initial numbers, for a stable colony that then fledges this many chicks for each pair every year. */
export function shareLeft(vitals: Vitals, fledglings: number, years: number): { birds: number; pairs: number } {
  const colony = new Colony(vitals.adultSurvival);
  const birds = colony.birds();
  const pairs = colony.pairs(vitals);
  for (let year = 0; year < years; year++) colony.step(vitals, fledglings);
  return { birds: colony.birds() / birds, pairs: colony.pairs(vitals) / pairs };
}
