/** Years from `from` to `to`, both included. */
export interface YearSpan {
  from: number;
  to: number;
}

export function within(year: number, { from, to }: YearSpan): boolean {
  return from <= year && year <= to;
}

export function spanLabel({ from, to }: YearSpan): string {
  return from === to ? String(from) : `${from}-${to}`;
}

/** `1990, 1993-1995`. */
export function listYears(years: Iterable<number>): string {
  const spans: YearSpan[] = [];
  for (const year of [...new Set(years)].sort((a, b) => a - b)) {
    const last = spans.at(-1);
    if (last?.to === year - 1) last.to = year;
    else spans.push({ from: year, to: year });
  }
  return spans.map(spanLabel).join(", ");
}
