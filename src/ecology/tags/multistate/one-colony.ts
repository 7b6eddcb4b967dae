import { total } from "../../../numerics/summaries.ts";
import { sameName } from "../../colony.ts";
import { DataError } from "../../data-error.ts";
import type { EncounterHistories, Removal } from "../histories.ts";
import { ADULT } from "./encounters.ts";
import type { History, MultistateHistories } from "./histories.ts";

/** The birds that were marked as adults at a colony, with 1 only in the years that they were seen there. */
export function adultsAt(table: MultistateHistories, colony: string): EncounterHistories & { removals: Removal[] } {
  const home = table.colonies.findIndex((name) => sameName(name, colony)) + 1;
  if (home === 0)
    throw new DataError(`"${colony}" is not a colony of the histories. Use one of: ${table.colonies.join(", ")}.`);
  const steps: [string, (bird: History) => number[]][] = [
    ["marked_as_chick", ({ markingAge, at }) => (markingAge === ADULT ? at : [])],
    ["marked_elsewhere", ({ at }) => (at.find(Boolean) === home ? at : [])],
    ["seen_elsewhere", ({ at }) => at.map((place) => Number(place === home))],
  ];
  let birds = table.histories;
  /** A record here is a bird-year. */
  const tally = (): [birds: number, records: number] => [
    total(birds.map(({ count }) => count)),
    total(birds.map(({ count, at }) => count * at.filter(Boolean).length)),
  ];
  const removals = steps.map(([rule, keep]): Removal => {
    const before = tally();
    birds = birds.map((bird) => ({ ...bird, at: keep(bird) })).filter(({ at }) => at.length > 0);
    const [birdsLeft, recordsLeft] = tally();
    return {
      rule,
      birdsRemoved: before[0] - birdsLeft,
      recordsRemoved: before[1] - recordsLeft,
      birdsLeft,
      recordsLeft,
    };
  });
  if (birds.length === 0) throw new DataError(`No bird was marked as an adult at "${colony}". Choose another colony.`);

  const first = Math.min(...new Set(birds.map(({ at }) => at.indexOf(1))));
  const last = Math.max(...new Set(birds.map(({ at }) => at.lastIndexOf(1))));
  const counts = new Map<string, number>();
  for (const { at, count } of birds) {
    const history = at.slice(first, last + 1).join("");
    counts.set(history, (counts.get(history) ?? 0) + count);
  }
  const histories = [...counts.keys()].sort().map((history) => ({ history, count: counts.get(history)! }));
  return { occasions: table.years.slice(first, last + 1), histories, removals };
}
