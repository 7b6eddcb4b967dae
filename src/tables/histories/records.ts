// What capture histories have in common, whether they come from a MARK file or a table.
import { type Problem, type Problems, quoted, TableError } from "../problems.ts";

export interface History {
  history: string;
  /** Negative for animals that were not released after their last capture. */
  count: number;
}

export interface Histories {
  occasions: number;
  /** The year of each occasion, if the file gives them. */
  years?: number[];
  /** The time from each occasion to the next, if the file gives it. */
  intervals?: number[];
  /** Equal histories are merged, and sorted. */
  groups: { name: string; histories: History[] }[];
  comments: string[];
}

export interface Written {
  line: number;
  column: Problem["column"];
  history: string;
}

export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

const MULTISTATE =
  "This history has states other than 0 and 1. Multistate histories need a model of movement between states, and these models have one state. Write 1 for any state, or use MARK's multistate models.";

/** Whether it is a history of so many occasions. If not, the problem is added. */
export function isHistory({ line, column, history }: Written, occasions: number, problems: Problems): boolean {
  const refuse = (fault: string, kind: string = fault): false => {
    problems.addAlike({ line, column, message: `${quoted(history)} ${fault}` }, kind);
    return false;
  };
  if (!/^[01.]+$/.test(history)) {
    if (!/^[\da-z.]+$/i.test(history) || history.length !== occasions || history === "NA")
      return refuse("is not a history. Write 1 or 0 for each occasion, and in a MARK file put any label within /* */.");
    problems.add({ line, column, message: MULTISTATE });
    return false;
  }
  if (history.length !== occasions) {
    return refuse(
      `has ${history.length} occasions, and most have ${occasions}. Give each history the same length, with its leading zeros.`,
      "ragged",
    );
  }
  return (
    history.includes("1") || refuse("has no encounter. Remove it: an animal that was never marked has no history.")
  );
}

/** A dot says that nobody looked. That is an occasion with no effort, if it holds for all the animals. */
export function checkDots(records: readonly Written[], dot: string, problems: Problems): void {
  const seen = new Set<number>();
  if (!records.some(({ history }) => history.includes("."))) return;
  for (const { history } of records) for (const { index } of history.matchAll(/1/g)) seen.add(index);
  for (const { line, column, history } of records) {
    if (![...history.matchAll(/\./g)].some(({ index }) => seen.has(index) && index > history.indexOf("1"))) continue;
    const message = `This history has ${dot} on an occasion when other animals were seen. Write 0 if the animal was looked for. These models need the same effort for all: analyse other animals apart.`;
    problems.add({ line, column, message });
  }
}

/** In live/dead pairs nobody is first seen in the second digit of a pair, and nothing follows a 1 there. */
export function refuseLiveDead(path: string, records: readonly Written[]): void {
  const histories = [...new Set(records.map(({ history }) => history))];
  const deathIn = (history: string): number => [...history].findIndex((digit, k) => digit === "1" && k % 2 === 1);
  const couldBePairs = (history: string): boolean =>
    history.length % 2 === 0 &&
    history.length >= 4 &&
    history.indexOf("1") % 2 === 0 &&
    [-1, history.lastIndexOf("1")].includes(deathIn(history));
  // Live histories that were only ever recaptured on the last occasion fit that pattern too, and say nothing.
  const telling = records.find(({ history }) => deathIn(history) >= 0 && deathIn(history) < history.length - 1);
  if (!telling || !histories.every(couldBePairs)) return;
  const message =
    `${quoted(telling.history)} and all the other histories look like live/dead pairs (LDLD), which these live-only models would misread. ` +
    "Keep the first digit of each pair; or, if they are live encounters, set liveOnly: true (--live-only).";
  throw new TableError(path, [{ line: telling.line, column: telling.column, message }]);
}

export function merged(histories: readonly History[]): History[] {
  const counts = new Map<string, number>();
  for (const { history, count } of histories) {
    const key = `${history.replaceAll(".", "0")}${count < 0 ? "-" : "+"}`;
    if (count !== 0) counts.set(key, (counts.get(key) ?? 0) + count);
  }
  return [...counts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, count]) => ({ history: key.slice(0, -1), count }));
}
