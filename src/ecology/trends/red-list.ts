// The IUCN Red List's thresholds for a decline whose causes have not ceased (criteria A2 to A4).

export const thresholds = { critical: -80, endangered: -50, vulnerable: -30 } as const;

export const categoryNames = {
  critical: "Critically Endangered",
  endangered: "Endangered",
  vulnerable: "Vulnerable",
  /** Near Threatened or Least Concern: no threshold tells them apart. */
  lesser: "not threatened",
} as const;

export type Category = keyof typeof categoryNames;

/** For a change in percent. */
export function categoryOf(change: number): Category {
  if (change <= thresholds.critical) return "critical";
  if (change <= thresholds.endangered) return "endangered";
  return change <= thresholds.vulnerable ? "vulnerable" : "lesser";
}

export function categoryShares(changes: Float64Array): Record<Category, number> {
  const counts = { critical: 0, endangered: 0, vulnerable: 0, lesser: 0 };
  for (const change of changes) counts[categoryOf(change)]++;
  for (const category of Object.keys(counts) as Category[]) counts[category] /= changes.length;
  return counts;
}

/** Halves go to the even number, as in R and so in JARA. */
function rounded(years: number): number {
  const nearest = Math.round(years);
  return nearest - years === 0.5 && nearest % 2 === 1 ? nearest - 1 : nearest;
}

/** One and three generations, in whole years. */
export function generationsOf(length: number): { one: number; three: number } {
  return { one: rounded(length), three: rounded(3 * length) };
}
