// The studies between two others, run through the store.

import type { RunStudyOptions } from "../cli/run-study.ts";
import { definitionOf, settingsOf } from "../cli/stage-code.ts";
import { InputError, isBadInput, messageOf } from "../engine/errors.ts";
import type { PlannedStage, Study } from "../engine/study/load.ts";
import { type Order, ordersOf, setsNeeded } from "../numerics/attribution.ts";
import type { Change } from "./changes.ts";
import { type Headline, sameHeadline } from "./headlines.ts";
import { mixture, type Part } from "./mixture.ts";
import { computeHeadlines, type Outcome } from "./mode-only.ts";
import { notify } from "./wording.ts";

/** Changes that are only ever made together. */
export type Group = Change[];

export interface Crossing {
  groups: Group[];
  orders: Order[];
  exact: boolean;
  /** The headline numbers once these groups are made. */
  at(made: readonly number[]): Headline[];
  studies: number;
  computed: number;
}

function partsUndone(changes: readonly Change[], made: readonly Change[]): Part[] {
  const undone = changes.filter((change) => !made.includes(change));
  const twinStays = (change: Change): boolean => made.some((it) => it.aloneParts && it.stages[0] === change.stages[0]);
  return undone.flatMap((change) => (change.aloneParts && twinStays(change) ? change.aloneParts : change.parts));
}

const settingsPass = (stage: PlannedStage): boolean =>
  definitionOf(stage).settings?.safeParse(settingsOf(stage)).success ?? true;

export class Intermediates {
  readonly #outcomes = new Map<string, Outcome>();

  constructor(
    readonly ends: readonly [before: Study, after: Study],
    readonly changes: readonly Change[],
    readonly targets: readonly string[],
    readonly options: RunStudyOptions & { orders: number },
  ) {}

  /** Tries the orders. A study that cannot run shows that two changes need each other: they are joined, and it starts again. */
  async cross(names: readonly string[]): Promise<Crossing> {
    for (const [i, study] of this.ends.entries()) {
      const outcome = await computeHeadlines(study, this.targets, this.options);
      if (outcome.failure)
        throw new InputError(
          `The study of ${names[i]} does not run, so there is nothing to bridge. ${outcome.failure}`,
        );
      this.#outcomes.set(i === 0 ? "before" : "after", outcome);
    }
    let groups: Group[] = this.changes.map((change) => [change]);
    for (;;) {
      const { orders, exact } = ordersOf(groups.length, this.options.orders);
      const regrouped = await this.#tryAll(groups, setsNeeded(orders));
      if (regrouped) {
        groups = regrouped;
        continue;
      }
      const outcomes = [...this.#outcomes.values()];
      return {
        groups,
        orders,
        exact,
        at: (made) => this.#outcomes.get(this.#nameOf(made.flatMap((i) => groups[i]!)))!.headlines,
        studies: outcomes.length,
        computed: outcomes.reduce((sum, { computed }) => sum + computed, 0),
      };
    }
  }

  get headlines(): [before: Headline[], after: Headline[]] {
    return [this.#outcomes.get("before")!.headlines, this.#outcomes.get("after")!.headlines];
  }

  /** Undefined if all the sets run. Smaller sets come first, so one that fails does so for the sake of one of its groups. */
  async #tryAll(groups: readonly Group[], sets: readonly number[][]): Promise<Group[] | undefined> {
    const runs = async (set: readonly number[]): Promise<boolean> =>
      !(await this.#outcome(set.flatMap((i) => groups[i]!))).failure;
    const firstOf = async (
      candidates: readonly number[],
      test: (i: number) => Promise<boolean>,
    ): Promise<number | undefined> => {
      for (const i of candidates) if (await test(i)) return i;
      return undefined;
    };
    for (const [n, set] of sets.entries()) {
      if (!this.#outcomes.has(this.#nameOf(set.flatMap((i) => groups[i]!))))
        notify(undefined, `Study ${n + 1} of ${sets.length}`);
      if (await runs(set)) continue;
      const rest = [...groups.keys()].filter((i) => !set.includes(i));
      const culprit = (await firstOf(set, (i) => runs(set.filter((it) => it !== i)))) ?? set[0]!;
      const partner = await firstOf(rest, (i) => runs([...set, i]));
      const joined = [culprit, ...(partner === undefined ? await this.#allNeeded(set, rest, runs) : [partner])].sort(
        (a, b) => a - b,
      );
      return groups.flatMap((group, i) =>
        i === joined[0] ? [joined.flatMap((j) => groups[j]!)] : joined.includes(i) ? [] : [group],
      );
    }
    return undefined;
  }

  /** The fewest of the rest with which the set runs, found by leaving out one at a time. It runs with all of them. */
  async #allNeeded(
    set: readonly number[],
    rest: readonly number[],
    runs: (set: readonly number[]) => Promise<boolean>,
  ): Promise<number[]> {
    let needed = [...rest];
    for (const i of rest) {
      const fewer = needed.filter((it) => it !== i);
      if (await runs([...set, ...fewer])) needed = fewer;
    }
    return needed;
  }

  #nameOf(made: readonly Change[]): string {
    if (made.length === 0) return "before";
    return made.length === this.changes.length ? "after" : this.changes.map((it) => Number(made.includes(it))).join("");
  }

  async #outcome(made: readonly Change[]): Promise<Outcome> {
    const name = this.#nameOf(made);
    if (!this.#outcomes.has(name)) this.#outcomes.set(name, await this.#run(made));
    return this.#outcomes.get(name)!;
  }

  async #run(made: readonly Change[]): Promise<Outcome> {
    const undone = partsUndone(this.changes, made);
    const failed = (failure: string): Outcome => ({ headlines: [], computed: 0, failure });
    let study: Study;
    try {
      study = mixture(...this.ends, undone, this.targets);
    } catch (error) {
      if (isBadInput(error)) return failed(messageOf(error));
      throw error;
    }
    // Two sound sets of settings can have an unsound mixture, which a config would have been refused for.
    const isMixed = ({ name }: PlannedStage): boolean =>
      undone.some(({ stage, part }) => stage === name && part !== "file");
    const soundAtEnds = ({ name }: PlannedStage): boolean =>
      this.ends.every(({ stages }) => settingsPass(stages.find((it) => it.name === name)!));
    const unsound = study.stages.find((stage) => isMixed(stage) && !settingsPass(stage) && soundAtEnds(stage));
    if (unsound) return failed(`The settings of ${unsound.name} do not go together.`);

    const outcome = await computeHeadlines(study, this.targets, this.options);
    const has = (headlines: readonly Headline[], one: Headline): boolean =>
      Number.isFinite(sameHeadline(headlines, one)?.estimate);
    const [before, after] = this.headlines;
    const lost = before.find((it) => has(before, it) && has(after, it) && !has(outcome.headlines, it));
    return { ...outcome, failure: outcome.failure ?? (lost && `It has no ${lost.quantity}.`) };
  }
}
