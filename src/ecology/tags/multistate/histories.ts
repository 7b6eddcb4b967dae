// From encounter records to one colony for each bird and year, by the rules of Murray Christian's `ap_rehab_surv`.
import { range } from "../../../numerics/summaries.ts";
import { monthOf, yearOf } from "../../calendar.ts";
import { DataError, type Warn } from "../../data-error.ts";
import type { Removal } from "../histories.ts";
import { startOfCrossingSeason } from "../occasions.ts";
import { ADULT, type CodeRules, type Encounters, type Meanings, meaningsOf } from "./encounters.ts";

export interface HistoryRules extends CodeRules {
  months: number[];
  firstYear?: number;
  lastYear?: number;
}

export interface History {
  /** 0 for a chick, and 2 for an adult. */
  markingAge: number;
  handReared: boolean;
  /** For each year, the colony's place in the list, from 1; or 0 if the bird was not seen. */
  at: number[];
}

export interface MultistateHistories {
  colonies: string[];
  years: number[];
  /** Birds with the same history are counted together. */
  histories: (History & { count: number })[];
  /** Whether a table said which birds were hand-reared. */
  rearingKnown: boolean;
  removals: Removal[];
  /** How many bird-years with records at several colonies were settled by each rule. */
  choices: Record<Choice, number>;
}

type Choice = "breeding" | "most_years" | "earliest";
type Rule = [name: string, keep: (records: number[]) => number[]];

const MOST_YEARS = 60;

/** In the order in which they are applied to one bird's records, which are in order of date. */
function filters({ date }: Encounters, is: Meanings, rules: HistoryRules): Rule[] {
  const { months, firstYear = 0, lastYear = Number.POSITIVE_INFINITY } = rules;
  const year = (i: number): number => yearOf(date[i]!);
  return [
    ["other_colonies", (kept) => kept.filter((i) => is.colony[i]! > 0)],
    ["ignored_events", (kept) => kept.filter((i) => !is.ignored[i])],
    ["after_last_year", (kept) => kept.filter((i) => year(i) <= lastYear)],
    [
      "marked_as_adult_in_rehabilitation",
      (kept) => (kept.some((i) => is.marking[i] && is.age[i] === ADULT && is.inRehabilitation[i]) ? [] : kept),
    ],
    [
      "no_usable_marking",
      (kept) => {
        const usable = kept.filter((i) => !is.marking[i] || is.age[i]! >= 0);
        return usable.some((i) => is.marking[i]) ? usable : [];
      },
    ],
    [
      "before_marking_year",
      (kept) => {
        const first = year(kept.find((i) => is.marking[i])!);
        return kept.filter((i) => year(i) >= first);
      },
    ],
    ["marked_before_first_year", (kept) => (year(kept[0]!) < firstYear ? [] : kept)],
    ["months", (kept) => kept.filter((i) => is.marking[i] || months.includes(monthOf(date[i]!)))],
  ];
}

/** The colony of each year in which a bird was recorded. `records` are by date, and then by colony. */
function coloniesByYear(
  records: readonly number[],
  { date }: Encounters,
  is: Meanings,
  choices: Record<Choice, number>,
): Map<number, number> {
  const visited = new Map<number, number[]>();
  const bred = new Set<number>();
  const yearsAt = new Map<number, number>();
  for (const i of records) {
    const [year, colony] = [yearOf(date[i]!), is.colony[i]!];
    if (is.breeding[i]) bred.add(colony);
    if (!visited.has(year)) visited.set(year, []);
    if (visited.get(year)!.includes(colony)) continue;
    visited.get(year)!.push(colony);
    yearsAt.set(colony, (yearsAt.get(colony) ?? 0) + 1);
  }
  const [most, next] = [...yearsAt].sort((a, b) => b[1] - a[1]);
  const usual = most![1] > (next?.[1] ?? 0) ? most![0] : 0;
  const choose = (among: number[]): number => {
    const homes = among.filter((colony) => bred.has(colony));
    const [choice, colony]: [Choice, number] =
      homes.length === 1
        ? ["breeding", homes[0]!]
        : among.includes(usual)
          ? ["most_years", usual]
          : ["earliest", among[0]!];
    choices[choice]++;
    return colony;
  };
  return new Map([...visited].map(([year, among]) => [year, among.length === 1 ? among[0]! : choose(among)]));
}

function pooled(birds: readonly History[]): MultistateHistories["histories"] {
  const groups = new Map<string, History & { count: number }>();
  for (const { markingAge, handReared, at } of birds) {
    const key = `${markingAge} ${handReared} ${at}`;
    if (!groups.has(key)) groups.set(key, { markingAge, handReared, at, count: 0 });
    groups.get(key)!.count++;
  }
  return [...groups.keys()].sort().map((key) => groups.get(key)!);
}

function yearsOf(lives: readonly { colonies: Map<number, number> }[]): number[] {
  const recorded = new Set(lives.flatMap(({ colonies }) => [...colonies.keys()]));
  const years = range(Math.min(...recorded), Math.max(...recorded));
  if (years.length <= MOST_YEARS) return years;
  throw new DataError(
    `The records run from ${years[0]} to ${years.at(-1)}, and at most ${MOST_YEARS} years can be fitted. ` +
      "Look for a mistyped date, or set firstYear (--first-year) or lastYear (--last-year).",
  );
}

/** Without `reared`, every bird counts as wild. */
export function historiesOf(
  encounters: Encounters,
  reared: ReadonlyMap<string, boolean> | undefined,
  rules: HistoryRules,
  warn: Warn,
): { table: MultistateHistories; birds: (History & { band: string })[] } {
  if (startOfCrossingSeason(rules.months) !== undefined) {
    throw new DataError(
      `The months ${rules.months.join(", ")} run across the new year. This model's occasions are calendar years, which would ` +
        "cut each season in two. Give the setting months (--months) within one year, or use the survival of one colony.",
    );
  }
  const { band, date } = encounters;
  const is = meaningsOf(encounters, rules, warn);
  const steps = filters(encounters, is, rules);
  const removals = steps.map(([rule]) => ({ rule, birdsRemoved: 0, recordsRemoved: 0, birdsLeft: 0, recordsLeft: 0 }));
  const choices = { breeding: 0, most_years: 0, earliest: 0 };
  const lives: { band: string; markingAge: number; colonies: Map<number, number> }[] = [];

  for (let next = 0; next < band.length; ) {
    let kept = [next];
    for (next++; band[next] === band[next - 1]; next++) kept.push(next);
    for (let r = 0; r < steps.length && kept.length > 0; r++) {
      const removal = removals[r]!;
      const before = kept.length;
      kept = steps[r]![1](kept);
      removal.recordsRemoved += before - kept.length;
      removal.recordsLeft += kept.length;
      removal[kept.length > 0 ? "birdsLeft" : "birdsRemoved"]++;
    }
    if (kept.length === 0) continue;
    kept.sort((a, b) => (date[a] === date[b] ? is.colony[a]! - is.colony[b]! || is.age[a]! - is.age[b]! : a - b));
    const markingAge = is.age[kept.find((i) => is.marking[i])!]!;
    lives.push({ band: band[next - 1]!, markingAge, colonies: coloniesByYear(kept, encounters, is, choices) });
  }
  if (lives.length === 0) {
    const by = removals.filter((it) => it.birdsRemoved > 0).map((it) => `${it.rule} removed ${it.birdsRemoved}`);
    throw new DataError(`No bird is left (${by.join(", ")}). Check the records, and the settings that name codes.`);
  }

  const years = yearsOf(lives);
  const birds = lives.map(({ band, markingAge, colonies }) => ({
    band,
    markingAge,
    handReared: reared?.get(band) ?? false,
    at: years.map((year) => colonies.get(year) ?? 0),
  }));
  const unlisted = reared ? birds.filter((bird) => !reared.has(bird.band)) : [];
  if (unlisted.length > 0) {
    warn(
      `The table of hand-reared birds lacks ${unlisted.length} of the ${birds.length} birds (the first is ` +
        `${unlisted[0]!.band}). Those count as wild.`,
    );
  }
  const { colonies } = rules;
  return { table: { colonies, years, histories: pooled(birds), rearingKnown: !!reared, removals, choices }, birds };
}

/** For each year, 3(colony − 1) + age + 1, with ages capped at 2; or 0 if the bird was not seen. */
export function statesOf({ markingAge, at }: History): number[] {
  const first = at.findIndex(Boolean);
  return at.map((colony, t) => colony && 3 * (colony - 1) + Math.min(ADULT, markingAge + t - first) + 1);
}
