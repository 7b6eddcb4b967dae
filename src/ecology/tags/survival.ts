import { range, total } from "../../numerics/summaries.ts";
import { DataError, type Warn } from "../data-error.ts";
import { listYears } from "../years.ts";
import { fitSurvivalModels, type SurvivalFit } from "./fit-survival.ts";
import { type FitTest, goodnessOfFit } from "./goodness-of-fit.ts";
import type { EncounterHistories } from "./histories.ts";
import { type MArrays, mArrays, resightings } from "./m-array.ts";

/** Histories as a MARK file has them: by group, with a negative count for birds that were lost on their last capture. */
export interface GroupedHistories {
  /** Years, or numbers from 1. */
  occasions: number[];
  /** The time from each occasion to the next, unless they are all 1. */
  intervals?: number[];
  groups: { name: string; histories: EncounterHistories["histories"] }[];
}

export interface SurvivalSettings {
  byGroup: boolean;
  /** Occasions on which birds may have been marked, but nobody looked for marked ones. */
  noEffort: number[];
  /** In place of those of the histories. */
  intervals?: number[];
  /** In place of the ĉ of the tests. */
  cHat?: number;
  maxIterations: number;
}

export interface RankedFit extends SurvivalFit {
  /** Null where there are too few releases for so many parameters. */
  aicc: number | null;
  qaicc: number | null;
}

export interface SurvivalAnalysis {
  group: string;
  occasions: number[];
  /** The time from each occasion to the next, unless they are all 1. Survival is for one unit of it. */
  intervals?: number[];
  animals: number;
  /** Before the last occasion: the sample size of AICc, as in MARK. */
  releases: number;
  tests: FitTest[];
  /** The overdispersion that QAICc and the adjusted intervals use. */
  cHat: number;
  fits: RankedFit[];
}

export const POOLED = "all";
/** The time of a fit grows with the cube of the occasions. */
const MOST_OCCASIONS = 100;
/** Beyond this the model is wrong, not just overdispersed (Lebreton et al. 1992). */
const HIGH_C_HAT = 3;
const SIGNIFICANT = 0.01;

export function analyseSurvival(
  { occasions, groups, intervals: own }: GroupedHistories,
  settings: SurvivalSettings,
  warn: Warn,
): SurvivalAnalysis[] {
  if (occasions.length < 2 || occasions.length > MOST_OCCASIONS) {
    throw new DataError(
      `Survival needs from 2 to ${MOST_OCCASIONS} occasions, and the histories have ${occasions.length}. ` +
        (occasions.length < 2 ? "Add records of a later year." : "Pool them into longer ones, or use fewer years."),
    );
  }
  const given = settings.intervals ?? own;
  if (given && given.length !== occasions.length - 1) {
    throw new DataError(
      `The setting intervals (--intervals) has ${given.length} values, and ${occasions.length} occasions need ${occasions.length - 1}. Give the time from each occasion to the next.`,
    );
  }
  const chosen = { ...settings, intervals: given?.some((length) => length !== 1) ? given : undefined };
  const pooled = { name: POOLED, histories: groups.flatMap(({ histories }) => histories) };
  const watched = watchedIntervals({ occasions, ...pooled }, settings.noEffort, warn);
  if (!settings.byGroup) return [analyseGroup({ occasions, ...pooled }, watched, chosen, warn)!];
  return groups.flatMap(
    (group) =>
      analyseGroup({ occasions, ...group }, watched, chosen, (message) => warn(`Group ${group.name}: ${message}`)) ??
      [],
  );
}

/** Occasions count by their position, since years may be missing among them. */
const arraysOf = ({ occasions, histories }: EncounterHistories): MArrays =>
  mArrays({ occasions: [...occasions.keys()], histories }, { from: 0, to: occasions.length - 1 });

function watchedIntervals(all: EncounterHistories, noEffort: readonly number[], warn: Warn): boolean[] {
  const { occasions, histories } = all;
  const seen = resightings(arraysOf(all));
  if (total(seen) === 0)
    throw new DataError(
      "No bird was ever seen again, so survival cannot be estimated. Check the records and the filter.",
    );
  const wrong = noEffort.filter((year) => !occasions.includes(year) || seen[occasions.indexOf(year) - 1]! > 0);
  if (wrong.length > 0) {
    throw new DataError(
      `The setting noEffort (--no-effort) lists ${listYears(wrong)}. List only occasions within ${listYears(occasions)} on which no bird was seen again.`,
    );
  }
  const encountered = occasions.map((_, k) =>
    histories.some(({ history, count }) => count !== 0 && history[k] === "1"),
  );
  const blank = range(encountered.indexOf(true) + 1, seen.length).filter(
    (k) => seen[k - 1] === 0 && !noEffort.includes(occasions[k]!),
  );
  const [empty, markingOnly] = [false, true].map((any) =>
    listYears(blank.filter((k) => encountered[k] === any).map((k) => occasions[k]!)),
  );
  if (empty)
    warn(
      `No bird was encountered on occasion ${empty}. That is taken as no effort: p is 0 there, and is not estimated.`,
    );
  if (markingOnly) {
    warn(
      `Birds were marked on occasion ${markingOnly}, but none was seen again. If nobody looked, say so with noEffort (--no-effort).`,
    );
  }
  return seen.map((_, i) => encountered[i + 1]! && !noEffort.includes(occasions[i + 1]!));
}

function analyseGroup(
  group: EncounterHistories & { name: string },
  watched: readonly boolean[],
  settings: SurvivalSettings,
  warn: Warn,
): SurvivalAnalysis | undefined {
  const { name, occasions, histories } = group;
  const { intervals } = settings;
  const arrays = arraysOf(group);
  if (total(resightings(arrays)) === 0) return void warn("no bird was ever seen again, so it is left out.");
  const tests = goodnessOfFit(arrays, watched);
  const { chiSquare, df } = tests.at(-1)!;
  const cHat = settings.cHat ?? (df > 0 ? Math.max(1, chiSquare / df) : 1);
  const informative = (rows: number[][]): number[] => rows.slice(0, watched.lastIndexOf(true) + 1).flat();
  const releases = total([...informative(arrays.firstReleases), ...informative(arrays.reReleases)]);
  const fits = fitSurvivalModels({ arrays, watched, lengths: intervals }, settings.maxIterations).map(
    (fit): RankedFit => {
      const { minus2LogLik, parameters: k, verdict, model } = fit;
      if (!verdict.converged) warn(`${model} did not converge: ${verdict.reason}.`);
      const criterion = (scale: number): number | null =>
        releases > k + 1 ? minus2LogLik / scale + (2 * k * releases) / (releases - k - 1) : null;
      return { ...fit, aicc: criterion(1), qaicc: criterion(cHat) };
    },
  );
  for (const doubt of doubtsFrom(tests)) warn(doubt);
  return {
    group: name,
    occasions,
    ...(intervals && { intervals }),
    animals: total(histories.map(({ count }) => Math.abs(count))),
    releases,
    tests,
    cHat,
    fits,
  };
}

function doubtsFrom(tests: readonly FitTest[]): string[] {
  return tests.flatMap(({ test, chiSquare, df, p, signed }) => {
    if (p === null || p >= SIGNIFICANT) return [];
    const found = `Test ${test} fails (χ² ${chiSquare.toFixed(1)} on ${df} df)`;
    if (test === "3.SR" && signed! > 0)
      return `${found}: there are transients. Prefer a model that sets the first interval apart.`;
    if (test === "2.CT") {
      return `${found}: birds seen on one occasion are ${signed! < 0 ? "more" : "less"} likely to be seen on the next. No model here allows for that.`;
    }
    if (test !== "overall" || chiSquare / df <= HIGH_C_HAT) return [];
    return `The tests give ĉ = ${(chiSquare / df).toFixed(1)}, so phi(t)p(t) describes these data poorly. Use the adjusted intervals, with care.`;
  });
}

/** A 95% Wald interval on the logit scale, as MARK gives. */
export function logitInterval(estimate: number, se: number): [number, number] {
  const factor = Math.exp((1.959963984540054 * se) / (estimate * (1 - estimate)));
  const odds = (1 - estimate) / estimate;
  return [1 / (1 + odds * factor), 1 / (1 + odds / factor)];
}

/** The lowest QAICc among the fits that converged. */
export function bestFit({ fits }: SurvivalAnalysis): RankedFit | undefined {
  return fits
    .filter(({ verdict, qaicc }) => verdict.converged && qaicc !== null)
    .sort((a, b) => a.qaicc! - b.qaicc!)[0];
}
