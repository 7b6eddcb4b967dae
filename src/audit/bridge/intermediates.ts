// The studies between two others, run through the store.
import { InputError, isBadInput, messageOf } from "../../engine/errors.ts";
import type { PlannedStage, Study } from "../../engine/study/load.ts";
import { setsNeeded } from "../../numerics/attribution.ts";
import type { Change, Part } from "../diff/change.ts";
import { type Headline, sameHeadline } from "../headlines.ts";
import type { Host } from "../host.ts";
import { computeHeadlines, type Outcome } from "../mode-only.ts";
import { type Ends, mixture } from "./mixture.ts";
import { type Orders, ordersFor } from "./orders.ts";

/** Changes that are only ever made together. */
export type Group = Change[];

export interface Crossing extends Orders {
  groups: Group[];
  /** The headline numbers once these groups are made. */
  at(made: readonly number[]): Headline[];
  studies: number;
  computed: number;
}

/** These seldom move a number, so they are steps only if they do. */
export const QUIET_KINDS: readonly Change["kind"][] = ["resaved", "origin"];

function partsUndone(changes: readonly Change[], made: readonly Change[]): Part[] {
  const undone = changes.filter((change) => !made.includes(change));
  const twinStays = ({ file }: Change): boolean => file !== undefined && made.some((it) => it.file === file);
  return undone.flatMap((change) => (change.aloneParts && twinStays(change) ? change.aloneParts : change.parts));
}

export const sameNumbers = (these: readonly Headline[], among: readonly Headline[]): boolean =>
  these.every((it) => Object.is(it.estimate, sameHeadline(among, it)?.estimate));

export class Intermediates {
  readonly #outcomes = new Map<string, Outcome>();
  #changes: readonly Change[] = [];
  #computed = 0;

  constructor(
    readonly ends: Ends,
    readonly base: Study,
    readonly targets: readonly string[],
    readonly host: Host,
  ) {}

  /** Tries the orders. A study that cannot run shows that two changes need each other: they are joined, and it starts again. */
  async cross(changes: readonly Change[], sampled: number): Promise<Crossing> {
    for (const [i, end] of this.ends.entries()) {
      const outcome = await this.#compute(mixture([end, end], [], this.targets, this.base));
      if (outcome.failure)
        throw new InputError(
          `The study of ${end.side.name} does not run, so there is nothing to bridge. ${outcome.failure}`,
        );
      this.#outcomes.set(i === 0 ? "before" : "after", outcome);
    }
    this.#changes = await this.#thatMatter(changes);
    let groups: Group[] = this.#changes.map((change) => [change]);
    for (;;) {
      const newYears = groups.map((group) => group.every(({ kind }) => kind === "new years"));
      const orders = ordersFor(newYears, sampled);
      const regrouped = await this.#tryAll(groups, setsNeeded(orders.inner));
      if (regrouped) {
        groups = regrouped;
        continue;
      }
      return {
        groups,
        ...orders,
        at: (made) => this.#outcomes.get(this.#nameOf(made.flatMap((i) => groups[i]!)))!.headlines,
        studies: this.#outcomes.size,
        computed: this.#computed,
      };
    }
  }

  get headlines(): [before: Headline[], after: Headline[]] {
    return [this.#outcomes.get("before")!.headlines, this.#outcomes.get("after")!.headlines];
  }

  /** The quiet changes are left out if the earlier study gives the same numbers once they are made. */
  async #thatMatter(changes: readonly Change[]): Promise<readonly Change[]> {
    let kept = changes;
    for (const kind of QUIET_KINDS) {
      const fewer = kept.filter((change) => change.kind !== kind);
      if (fewer.length === kept.length) continue;
      const { headlines, failure } = await this.#run(partsUndone(fewer, []));
      if (!failure && sameNumbers(this.headlines[0], headlines)) kept = fewer;
    }
    return kept;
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
        this.host.note(`Study ${n + 1} of ${sets.length}`);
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
    return made.length === this.#changes.length
      ? "after"
      : this.#changes.map((it) => Number(made.includes(it))).join("");
  }

  async #outcome(made: readonly Change[]): Promise<Outcome> {
    const name = this.#nameOf(made);
    if (!this.#outcomes.has(name)) this.#outcomes.set(name, await this.#run(partsUndone(this.#changes, made)));
    return this.#outcomes.get(name)!;
  }

  async #compute(study: Study): Promise<Outcome> {
    const outcome = await computeHeadlines(study, this.targets, this.host);
    this.#computed += outcome.computed;
    return outcome;
  }

  async #run(undone: readonly Part[]): Promise<Outcome> {
    const failed = (failure: string): Outcome => ({ headlines: [], computed: 0, failure });
    let study: Study;
    try {
      study = mixture(this.ends, undone, this.targets, this.base);
    } catch (error) {
      if (isBadInput(error)) return failed(messageOf(error));
      throw error;
    }
    const unsound = await this.#unsoundStage(study, undone);
    if (unsound) return failed(`The settings of ${unsound.name} do not go together.`);

    const outcome = await this.#compute(study);
    const has = (headlines: readonly Headline[], one: Headline): boolean =>
      Number.isFinite(sameHeadline(headlines, one)?.estimate);
    const [before, after] = this.headlines;
    const lost = before.find((it) => has(before, it) && has(after, it) && !has(outcome.headlines, it));
    return { ...outcome, failure: outcome.failure ?? (lost && `It has no ${lost.quantity}.`) };
  }

  /** Two sound sets of settings can have an unsound mixture, which a config would have been refused for. */
  async #unsoundStage({ stages }: Study, undone: readonly Part[]): Promise<PlannedStage | undefined> {
    const mixed = stages.filter(({ name }) =>
      undone.some(({ stage, part }) => stage === name && (part === "setting" || part === "code")),
    );
    if (mixed.length === 0) return undefined;
    const { definitionOf, settingsOf } = await this.host.code();
    const passes = (stage: PlannedStage): boolean =>
      definitionOf(stage).settings?.safeParse(settingsOf(stage)).success ?? true;
    const soundAtEnds = ({ name }: PlannedStage): boolean =>
      this.ends.every((end) => end.stages.every((it) => it.name !== name || passes(it)));
    return mixed.find((stage) => !passes(stage) && soundAtEnds(stage));
  }
}
