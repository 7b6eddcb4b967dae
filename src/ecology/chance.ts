/** A simulation cannot show that anything is certain, so the ends are not rounded to 0% and 100%. */
export function chanceInWords(chance: number): string {
  return chance > 0.99 ? "over 99%" : chance < 0.01 ? "under 1%" : `${Math.round(100 * chance)}%`;
}
