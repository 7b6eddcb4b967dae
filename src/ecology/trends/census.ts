// From rows of counts to the tables that are fitted: all colonies, each region, and each window that ends ahead.
import { isNearMiss, nameKey } from "../colony.ts";
import { DataError, type Warn } from "../data-error.ts";
import { listYears } from "../years.ts";
import { generationsOf } from "./red-list.ts";

export interface Count {
  year: number;
  colony: string;
  count: number;
}

export interface Census {
  region: string;
  /** How many years after the last count its window was asked to end; 0 for the usual window. */
  ahead: number;
  firstYear: number;
  /** Counts in consecutive years, with NaN for none, in order of name. */
  colonies: { colony: string; counts: Float64Array }[];
}

export interface CensusRules {
  generation: number;
  /** The name of all the colonies together. */
  name: string;
  colonies?: string[];
  regions: { name: string; colonies: string[] }[];
  ahead: number[];
  /** What a count of 0 is read as. */
  zero: number;
}

const FEWEST_YEARS = 3;
const MOST_NAMED = 8;
/** A last gap between counts is odd if it is over this many years, and over this many times any earlier gap. */
const ODD_GAP = { years: 10, times: 3 };

export function listNames(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.slice(0, MOST_NAMED).join(", ") + more;
}

const coloniesIn = (counts: readonly Count[]): string[] => [...new Set(counts.map(({ colony }) => colony))].sort();

function countsAt(counts: readonly Count[], wanted: readonly string[], where: string): Count[] {
  const known = coloniesIn(counts);
  const keys = new Set(wanted.map(nameKey));
  const kept = new Set(known.filter((colony) => keys.has(nameKey(colony))));
  const found = new Set([...kept].map(nameKey));
  const unknown = wanted.find((name) => !found.has(nameKey(name)));
  if (unknown === undefined) return counts.filter(({ colony }) => kept.has(colony));
  const meant = known.find((colony) => isNearMiss(colony, unknown));
  throw new DataError(
    `"${unknown}" in ${where} has no counts. ` +
      (meant ? `Did you mean "${meant}"?` : `Use one of: ${listNames(known)}.`),
  );
}

function withoutZeros(counts: readonly Count[], zero: number, warn: Warn): Count[] {
  const zeros = counts.filter(({ count }) => count === 0);
  if (zeros.length === 0) return [...counts];
  const smaller = counts.find(({ count }) => count > 0 && count < zero);
  if (smaller) {
    throw new DataError(
      `A count of 0 would be read as ${zero}, which is more than the ${smaller.count} of ${smaller.colony} in ` +
        `${smaller.year}. Give the setting zero (--zero) a value below the smallest count.`,
    );
  }
  warn(
    `${zeros.length === 1 ? "A count of 0 is" : `${zeros.length} counts of 0 are`} read as ${zero}, because the model ` +
      `works on logarithms (${listNames(coloniesIn(zeros))}). If 0 means "not counted", leave the cell blank.`,
  );
  return counts.map((row) => (row.count === 0 ? { ...row, count: zero } : row));
}

/** One count says nothing of a trend, and the prior on drift would then decide the total. */
function countedTwice(counts: readonly Count[], title: string, warn: Warn): Count[] {
  const times = new Map<string, number>();
  for (const { colony } of counts) times.set(colony, (times.get(colony) ?? 0) + 1);
  const once = coloniesIn(counts).filter((colony) => times.get(colony) === 1);
  const kept = counts.filter(({ colony }) => times.get(colony)! > 1);
  const years = new Set(kept.map(({ year }) => year));
  if (years.size < FEWEST_YEARS) {
    const has = years.size === 0 ? "no colony that was counted twice" : `counts only in ${listYears(years)}`;
    throw new DataError(`"${title}" has ${has}. A trend needs counts in at least ${FEWEST_YEARS} years: add more.`);
  }
  if (once.length > 0) warn(`"${title}" leaves out what was counted in only one year: ${listNames(once)}.`);
  return kept;
}

/** The window ends at the last count, so 2042 typed for 2024 would move it into years that nobody counted. */
function doubtLastYear(counts: readonly Count[], warn: Warn): void {
  const years = [...new Set(counts.map(({ year }) => year))].sort((a, b) => b - a);
  const [gap, ...earlier] = years.slice(1).map((year, i) => years[i]! - year) as [number, ...number[]];
  if (gap <= Math.max(ODD_GAP.years, ODD_GAP.times * Math.max(...earlier))) return;
  const colonies = listNames(coloniesIn(counts.filter(({ year }) => year === years[0])));
  warn(
    `The counts of ${years[0]} (${colonies}) come ${gap} years after all the others, and the change is measured up to ` +
      "them. If that year is mistyped, correct it.",
  );
}

const firstYearOf = (counts: readonly Count[]): number => counts.reduce((a, { year }) => Math.min(a, year), Infinity);
const lastYearOf = (counts: readonly Count[]): number => counts.reduce((a, { year }) => Math.max(a, year), 0);

function tabulate(
  counts: readonly Count[],
  firstYear: number,
  lastYear: number,
): Pick<Census, "firstYear" | "colonies"> {
  const blank = (): Float64Array => new Float64Array(lastYear - firstYear + 1).fill(Number.NaN);
  const columns = new Map(coloniesIn(counts).map((colony) => [colony, blank()]));
  for (const { year, colony, count } of counts) columns.get(colony)![year - firstYear] = count;
  return { firstYear, colonies: [...columns].map(([colony, counts]) => ({ colony, counts })) };
}

export const censusTitle = ({ region, ahead }: Pick<Census, "region" | "ahead">): string =>
  ahead === 0 ? region : `${region}, ${ahead} year${ahead > 1 ? "s" : ""} ahead`;

/** Every table ends in the same year, so that regions are compared over one window. */
export function censusesOf(rows: readonly Count[], rules: CensusRules, warn: Warn): Census[] {
  const { name, colonies, zero } = rules;
  const chosen = withoutZeros(colonies ? countsAt(rows, colonies, "the setting colonies") : rows, zero, warn);
  const all = countedTwice(chosen, name, warn);
  doubtLastYear(all, warn);
  const [firstYear, lastYear] = [firstYearOf(all), lastYearOf(all)];

  const regions = rules.regions.map(({ name: region, colonies }): Census => {
    const counts = countedTwice(countsAt(chosen, colonies, `the region "${region}"`), region, warn);
    const last = lastYearOf(counts);
    if (last < lastYear)
      warn(`"${region}" was last counted in ${last}. Its numbers up to ${lastYear} are extrapolated.`);
    return { region, ahead: 0, ...tabulate(counts, firstYearOf(counts), lastYear) };
  });

  const { three } = generationsOf(rules.generation);
  const windows = rules.ahead.map((ahead): Census => {
    const start = lastYear + ahead - three;
    const title = censusTitle({ region: name, ahead });
    if (start < firstYear) {
      throw new DataError(
        `"${title}" needs counts from ${start}, and they start in ${firstYear}. ` +
          `Give the setting ahead (--ahead) ${firstYear + three - lastYear} or more, or leave it out.`,
      );
    }
    const recent = all.filter(({ year }) => year >= start);
    const counted = new Set(coloniesIn(recent));
    const gone = coloniesIn(all).filter((colony) => !counted.has(colony));
    const counts = countedTwice(recent, title, warn);
    if (gone.length > 0) warn(`"${title}" leaves out what has not been counted since ${start}: ${listNames(gone)}.`);
    return { region: name, ahead, ...tabulate(counts, start, lastYear) };
  });
  return [{ region: name, ahead: 0, ...tabulate(all, firstYear, lastYear) }, ...regions, ...windows];
}
