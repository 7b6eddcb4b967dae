import { range, total } from "../../numerics/summaries.ts";
import { monthOf } from "../calendar.ts";
import { sameName, warnOfNearMisses } from "../colony.ts";
import { DataError, type Warn } from "../data-error.ts";
import { listYears } from "../years.ts";
import { hasMonth, occasionsOf, startOfCrossingSeason } from "./occasions.ts";
import { type BandingAge, type Life, livesOf, type TagRecords } from "./records.ts";

export interface TagRules {
  colony: string;
  bandedAs: BandingAge[];
  dropRecoveries: boolean;
  /** A bird with more than this share of its records at other colonies is a visitor. */
  mostAway: number;
  months: number[];
  /** A banding outside `months` still releases its bird, on the nearest occasion. */
  bandingInAnyMonth: boolean;
  /** Which of its two years names a season that crosses the new year. By default, the one in which it starts. */
  seasonYear?: "start" | "end";
  /** By default, the first year with a kept record. */
  firstYear?: number;
}

export interface EncounterHistories {
  /** The year of each occasion. */
  occasions: number[];
  /** One digit for each occasion: 1 if the bird was encountered. */
  histories: { history: string; count: number }[];
  /** The time from each occasion to the next, if a file or a setting gives it. */
  intervals?: number[];
  /** Each occasion lies across a new year, and the user has not said which of its two years it belongs to. */
  acrossNewYear?: true;
}

export interface Removal {
  rule: string;
  birdsRemoved: number;
  recordsRemoved: number;
  birdsLeft: number;
  recordsLeft: number;
}

type Rule = [name: string, keep: (kept: number[], life: Life) => number[]];

/** The filter of Robinson (2013), section 2.2, in the order in which it is applied. */
function rulesFor(
  { colony, date, event, age }: TagRecords,
  rules: TagRules,
  occasionOf: (date: string) => number,
): Rule[] {
  const home = new Set([...new Set(colony)].filter((name) => sameName(name, rules.colony)));
  const awayShare = (kept: number[]): number => kept.filter((i) => !home.has(colony[i]!)).length / kept.length;
  return [
    ["no_banding_record", (kept, { banding }) => (banding === undefined ? [] : kept)],
    ["outside_life", (_, { living }) => living],
    ["age_at_banding", (kept, { banding }) => (rules.bandedAs.includes(age[banding!]!) ? kept : [])],
    ["recoveries", (kept) => kept.filter((i) => !(rules.dropRecoveries && event[i] === "dead"))],
    ["visitors", (kept) => (awayShare(kept) > rules.mostAway ? [] : kept)],
    [
      "months",
      (kept, { banding }) =>
        kept.filter(
          (i) =>
            !hasMonth(date[i]!) ||
            rules.months.includes(monthOf(date[i]!)) ||
            (rules.bandingInAnyMonth && i === banding),
        ),
    ],
    ["first_year", (kept) => kept.filter((i) => occasionOf(date[i]!) >= (rules.firstYear ?? 0))],
  ];
}

/** Filters the records and tabulates the years in which each remaining bird was encountered. */
export function encounterHistories(
  records: TagRecords,
  settings: TagRules,
  warn: Warn,
): EncounterHistories & { removals: Removal[] } {
  warnOfNearMisses(settings.colony, records.colony, "the tag records", warn);
  const byYearAlone = records.date.length > 0 && !hasMonth(records.date[0]!);
  const crosses = !byYearAlone && startOfCrossingSeason(settings.months) !== undefined;
  const startOf = occasionsOf(settings.months);
  const occasionOf = crosses && settings.seasonYear === "end" ? (date: string): number => startOf(date) + 1 : startOf;
  const rules = rulesFor(records, settings, occasionOf);
  const removed = rules.map(() => ({ birds: 0, records: 0 }));
  /** Birds by the list of years in which they were encountered. */
  const counts = new Map<string, number>();
  let recordsLeft = records.band.length;

  for (const life of livesOf(records)) {
    let kept = life.records;
    for (let r = 0; r < rules.length && kept.length > 0; r++) {
      const before = kept.length;
      kept = rules[r]![1](kept, life);
      removed[r]!.records += before - kept.length;
      removed[r]!.birds += Number(kept.length === 0);
    }
    if (kept.length === 0) continue;
    const years = kept
      .map((i) => occasionOf(records.date[i]!))
      .filter((year, i, all) => year !== all[i - 1])
      .join();
    counts.set(years, (counts.get(years) ?? 0) + 1);
  }

  let birdsLeft = total(counts.values()) + total(removed.map(({ birds }) => birds));
  const removals = rules.map(([rule], r): Removal => {
    const { birds: birdsRemoved, records: recordsRemoved } = removed[r]!;
    birdsLeft -= birdsRemoved;
    recordsLeft -= recordsRemoved;
    return { rule, birdsRemoved, recordsRemoved, birdsLeft, recordsLeft };
  });
  doubtMonths(records, settings, removals.find(({ rule }) => rule === "months")!, warn);
  if (records.band.length === 0) warn("There are no tag records.");
  else if (counts.size === 0) {
    const by = removals.filter((it) => it.birdsRemoved > 0).map((it) => `${it.rule} removed ${it.birdsRemoved}`);
    throw new DataError(
      `No bird of the tag records is left for "${settings.colony}" (${by.join(", ")}). ` +
        "Check the records and the settings of the filter.",
    );
  }

  const years = [...new Set([...counts.keys()].flatMap((list) => list.split(",")))].map(Number);
  const occasions = range(settings.firstYear ?? Math.min(...years), Math.max(...years));
  const histories = [...counts]
    .map(([list, count]) => ({ history: occasions.map((year) => Number(list.includes(String(year)))).join(""), count }))
    .sort((a, b) => (a.history < b.history ? -1 : 1));
  return { occasions, histories, removals, ...(crosses && !settings.seasonYear && { acrossNewYear: true }) };
}

/** Months that do not suit the records drop most of them, or cut each summer in two. */
function doubtMonths({ date }: TagRecords, { months }: TagRules, removal: Removal, warn: Warn): void {
  const isWholeYear = new Set(months).size === 12;
  const { recordsRemoved, recordsLeft } = removal;
  if (date.length > 0 && !hasMonth(date[0]!)) {
    if (!isWholeYear)
      warn(
        "The tag records have only years, so all of a year's records are kept, whatever their month. To confirm that, set months to all twelve (--months 1-12).",
      );
  } else if (recordsRemoved > 2 * recordsLeft) {
    warn(
      `${recordsRemoved} of ${recordsRemoved + recordsLeft} tag records are outside the months ${listYears(months)}, and are left out. Check the setting months; a summer season is --months 11-2.`,
    );
  } else if (!isWholeYear && months[0]! > months.at(-1)! && startOfCrossingSeason(months) === undefined) {
    warn(
      `The months ${months.join(", ")} are taken as one occasion within a calendar year. For a season across the new year, list every month of it (--months ${months[0]}-${months.at(-1)}); otherwise put them in rising order.`,
    );
  } else if (isWholeYear && startOfCrossingSeason(months) === undefined) {
    const quarters = [0, 0, 0, 0];
    for (const day of date) quarters[Math.floor((monthOf(day) - 1) / 3)]!++;
    if (Math.min(quarters[0]!, quarters[3]!) > quarters[1]! + quarters[2]!)
      warn(
        "The tag records gather round the new year, which cuts each season in two. For seasons from July to June, list the months in that order (--months 7-6).",
      );
  }
}
