// Shares out the move in each headline number among the changes between two studies.
import { join, relative, resolve } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { withAncestors } from "../../engine/study/planned.ts";
import { type Share, shares } from "../../numerics/attribution.ts";
import type { Change } from "../diff/change.ts";
import { changesBetween } from "../diff/changes.ts";
import { openSide, type Side } from "../diff/sides.ts";
import { type Headline, pairHeadlines, sameHeadline, titlesOf } from "../headlines.ts";
import type { Host } from "../host.ts";
import { headlineStages, quickTargets, withoutPosteriors } from "../mode-only.ts";
import { writeFiles } from "../release.ts";
import { listed } from "../wording.ts";
import { bridgeCsv, bridgeFigure } from "./files.ts";
import { type Crossing, Intermediates, QUIET_KINDS, sameNumbers } from "./intermediates.ts";
import type { Ends } from "./mixture.ts";
import { loadSide, type Replay, replay } from "./replay.ts";
import { type Bridge, type Bridged, type Cause, moves, type Step } from "./result.ts";
import { jointStep, stepOf, surroundingsStep } from "./steps.ts";

export interface BridgeOptions {
  posterior?: boolean;
  orders: number;
  out?: string;
  all?: boolean;
}

/** Where no row says that it leads, this many of the first that move do. */
const MOST_LEADS = 3;

interface Numbers {
  /** At each end: as they were released, and as this version computes them. */
  stated: Headline[][];
  computed: Headline[][];
  /** How many steps of no effect follow those of the crossing, and whether that of the surroundings comes before. */
  idle: number;
  surroundings: boolean;
}

function bridgeOne(headline: Headline, numbers: Numbers, crossing: Crossing): Omit<Bridged, "words"> {
  const { stated, computed } = numbers;
  const value = (among: readonly Headline[]): number => sameHeadline(among, headline)?.estimate ?? Number.NaN;
  const [before, after] = stated.map(value) as [number, number];
  // A number that this version no longer gives can only be put down to the version.
  const followed = computed.map(value).every(Number.isFinite);
  const at = (made: readonly number[]): number => (followed ? value(crossing.at(made)) : 0);
  const [start, end] = followed ? computed.map(value) : [0, 0];
  const visited = crossing.inner.flatMap((order) => order.map((_, step) => crossing.at(order.slice(0, step))));
  const all = [...stated, ...computed, ...visited].flatMap((among) => sameHeadline(among, headline) ?? []);
  // As if the two ends had their own random numbers. They share them, so this errs towards calling a step noise.
  const noise = 2 * Math.hypot(...computed.map((among) => sameHeadline(among, headline)?.mcse || 0));
  const roundOff = 1e-14 * Math.max(Math.abs(before), Math.abs(after));
  const clean = (effect: number): number => (Math.abs(effect) <= roundOff ? 0 : effect);
  const flat = (effect: number): Share => ({ effect, least: effect, most: effect });
  const effects = (crossed: readonly Share[]): Bridged["steps"] =>
    [
      ...(numbers.surroundings ? [flat(start! - before + (after - end!))] : []),
      ...crossed,
      ...Array.from({ length: numbers.idle }, () => flat(0)),
    ].map((share) => {
      const [effect, least, most] = [share.effect, share.least, share.most].map(clean) as [number, number, number];
      return { effect, least, most, withinNoise: effect !== 0 && Math.abs(effect) <= noise };
    });
  const [then, now] = computed.map((among) => sameHeadline(among, headline));
  const { stage, quantity, label } = headline;
  return {
    ...{ stage, quantity, label, before, after, change: after - before, noise },
    lead: (now ?? headline).lead === true,
    simulated: all.some((it) => it.simulated),
    converged: all.every((it) => it.converged),
    years: then?.years && now?.years && then.years !== now.years ? { before: then.years, after: now.years } : undefined,
    steps: effects(shares(crossing.inner, at)),
    causes: effects(shares(crossing.outer, (made) => at(made.flatMap((block) => crossing.blocks[block]!)))),
  };
}

function targetsOf(sides: readonly Side[]): string[] {
  const named = new Set(sides.flatMap(({ results }) => headlineStages(results)));
  const targets = [...named].filter((name) => sides.every(({ plans }) => plans.some((it) => it.name === name)));
  if (targets.length > 0) return targets;
  const lone = named.size > 0 ? ` It must have the same name in both, and only one has ${listed([...named], 4)}.` : "";
  throw new InputError(
    `There are no headline numbers to bridge. Both studies need the advice stage, or a stage that writes headlines.csv.${lone}`,
  );
}

const neededBy = (ends: readonly Replay[], targets: readonly string[]): Set<string> =>
  new Set(
    ends.flatMap(({ stages }) => withAncestors(stages.filter((it) => targets.includes(it.name))).map((it) => it.name)),
  );

/** The numbers that a side recorded for the study that is bridged. Of the study as it is now, there are none. */
function statedBy({ release, headlines }: Side, dropped: boolean, targets: readonly string[]): Headline[] {
  if (!release) return [];
  const recorded = dropped ? release.manifest.modeHeadlines : release.manifest.headlines;
  // Version 0.2.0 listed repeated names as they were, and passed over what it could not read.
  const sound = dropped || headlines.every((it) => Number.isFinite(sameHeadline(recorded, it)?.estimate));
  return (sound ? recorded : headlines).filter(({ stage }) => targets.includes(stage));
}

/** The first lead number of a side that the bridge does not start or end at, because its posterior was left out. */
function advisedOtherwise(
  { name, headlines }: Side,
  bridged: readonly Headline[],
  other: Side,
): Bridge["advisedOtherwise"] {
  const leadsIn = (among: readonly Headline[]): Headline[] =>
    among.some((it) => it.lead) ? among.filter((it) => it.lead) : among.slice(0, 1);
  // Results that are stale say nothing, and the other end then shows which fit leads.
  if (headlines.length === 0) {
    const differs = leadsIn(other.headlines).some((it) => sameHeadline(bridged, it)?.fit !== it.fit);
    return differs && other.headlines.some((it) => it.lead) ? [{ at: name, estimate: undefined }] : [];
  }
  const leads = leadsIn(headlines);
  return sameNumbers(leads, bridged) ? [] : [{ at: name, estimate: leads[0]!.estimate }];
}

export async function bridgeStudies(
  from: string,
  to: string | undefined,
  options: BridgeOptions,
  host: Host,
): Promise<Bridge & { studies: number; computed: number; files: string[] }> {
  const sides = [await openSide(from, host), await openSide(to, host)] as const;
  const common = targetsOf(sides);
  const loaded = [await loadSide(sides[0], host), await loadSide(sides[1], host)];
  const whole = sides.map((side, i) => replay(side, [loaded[i]!, loaded[1 - i]!], common));
  const known = sides.flatMap((side) => side.headlines);
  const targets = options.posterior ? common : quickTargets(whole[1]!.stages, common, known);
  const ends = whole.map((it) =>
    options.posterior ? it : { ...it, stages: withoutPosteriors(it.stages) },
  ) as never as Ends;
  const dropped = whole.map((end, i) => neededBy([end], targets).size > neededBy([ends[i]!], targets).size);
  const [needed, neededWhole] = [neededBy(ends, targets), neededBy(whole, common)];

  const changes = await changesBetween(sides, host);
  const bearsOn = (among: ReadonlySet<string>, { stages }: Change): boolean => stages.some((name) => among.has(name));
  const active = changes.filter((change) => bearsOn(needed, change));
  const idle = changes.filter((it) => !active.includes(it) && !QUIET_KINDS.includes(it.kind));
  const base = loaded.findLast((study) => typeof study !== "string")!;
  const intermediates = new Intermediates(ends, base, targets, host);
  const crossing = await intermediates.cross(
    active.filter(({ kind }) => kind !== "package"),
    options.orders,
  );

  const computed = intermediates.headlines;
  const stated = sides
    .map((side, i) => statedBy(side, dropped[i]!, targets))
    .map((it, i) => (it.length > 0 ? it : computed[i]!));
  const drifted = stated.some((numbers, i) => !sameNumbers(numbers, computed[i]!));
  const surroundings = surroundingsStep(
    ends,
    active.filter(({ kind }) => kind === "package"),
    { needed, drifted },
  );
  const first = surroundings ? [surroundings] : [];
  const last = idle.map((change): Step => {
    const why = bearsOn(neededWhole, change) ? "only the posterior depends on it" : "no headline number depends on it";
    return { ...stepOf([change]), detail: [change.detail, why].filter(Boolean).join("; ") };
  });
  const steps = [...first, ...crossing.groups.map(stepOf), ...last];
  const causes = [
    ...first.map(() => [0]),
    ...crossing.blocks.map((block) => block.map((i) => first.length + i)),
    ...last.map((step) => [steps.indexOf(step)]),
  ].map((places): Cause => {
    const joint = places.length > 1 && jointStep(places.flatMap((i) => crossing.groups[i - first.length]!));
    return { ...(joint || steps[places[0]!]!), steps: places };
  });

  const shared = pairHeadlines(stated[0]!, stated[1]!).flatMap(({ headline, before, after }) =>
    Number.isFinite(before?.estimate) && Number.isFinite(after?.estimate) ? headline : [],
  );
  if (shared.length === 0) {
    throw new InputError(
      `No headline number has a value in both ${sides[0].name} and ${sides[1].name}, so there is nothing to bridge. ` +
        'Give a quantity the same name in both; "demersus diff" lists what each has.',
    );
  }
  const numbers = { stated, computed, idle: idle.length, surroundings: surroundings !== undefined };
  const titles = titlesOf(shared, (it) => sameHeadline(computed[1], it)?.words ?? it.words ?? it.label);
  const headlines = shared.map((it): Bridged => ({ ...bridgeOne(it, numbers, crossing), words: titles.get(it)! }));
  if (!headlines.some((it) => it.lead))
    for (const it of (headlines.some(moves) ? headlines.filter(moves) : headlines).slice(0, MOST_LEADS)) it.lead = true;

  const lacking = (among: readonly Headline[]): string[] => [
    ...new Set(among.flatMap((it) => (sameHeadline(shared, it) ? [] : it.quantity))),
  ];
  const lone = lacking(stated.flat());
  if (lone.length > 0) host.warn(`These numbers are not at both ends, and are not bridged: ${listed(lone, 4)}.`);
  const otherwise = sides.flatMap((side, i) => (dropped[i] ? advisedOtherwise(side, stated[i]!, sides[1 - i]!) : []));
  const namesFit = computed[1].some(({ lead, fit }) => lead && fit && fit !== "mode");
  const result: Bridge = {
    from: sides[0].name,
    to: sides[1].name,
    basis: options.posterior ? "posterior" : namesFit && otherwise.length === 0 ? "advised" : "mode",
    advisedOtherwise: otherwise,
    exact: crossing.exact,
    orders: crossing.outer.length,
    steps,
    causes,
    headlines,
    unbridged: lacking([...stated.flat(), ...known]),
  };
  const folder = resolve(options.out ?? join(host.folder().artifacts, "bridge"));
  const files: [string, string][] = [
    ["bridge.csv", bridgeCsv(result)],
    ["waterfall.svg", await bridgeFigure(result, options.all === true)],
  ];
  writeFiles(folder, files);
  const paths = files.map(([name]) => relative(process.cwd(), join(folder, name)));
  return { ...result, studies: crossing.studies, computed: crossing.computed, files: paths };
}
