import { join, relative, resolve } from "node:path";
import { type Change, changesBetween } from "../../audit/changes.ts";
import { type Headline, pairHeadlines, sameHeadline } from "../../audit/headlines.ts";
import { type Crossing, Intermediates } from "../../audit/intermediates.ts";
import { headlineStages, withoutPosteriors } from "../../audit/mode-only.ts";
import { writeFiles } from "../../audit/release.ts";
import { openSide, type Side, versionOf } from "../../audit/sides.ts";
import { counted, notify } from "../../audit/wording.ts";
import { InputError } from "../../engine/errors.ts";
import { type Study, selectStages } from "../../engine/study/load.ts";
import { type Share, shares } from "../../numerics/attribution.ts";
import { type Bridged, bridgeCsv, bridgeFigure, bridgeLines, type Step } from "../audit/bridge-output.ts";
import { type CommonOptions, studyFolder } from "../open-study.ts";
import { printable, printJson, printResult, wrapped } from "../terminal.ts";

export interface BridgeOptions extends CommonOptions {
  posterior?: boolean;
  orders: number;
  out?: string;
  jobs?: number;
}

const stepOf = (group: readonly Change[]): Step => ({
  kind: group.length > 1 ? "group" : group[0]!.kind,
  name: group.map(({ name }) => name).join(" with "),
  detail: group
    .map(({ detail }) => detail)
    .filter(Boolean)
    .join("; "),
});

interface Ends {
  /** As they were released, and as this version computes them. */
  stated: Headline[][];
  computed: Headline[][];
}

function bridgeOne(
  headline: Headline,
  { stated, computed }: Ends,
  crossing: Crossing,
  extra: { version: boolean; idle: number },
): Bridged {
  const value = (among: readonly Headline[]): number => sameHeadline(among, headline)?.estimate ?? Number.NaN;
  const [before, after] = stated.map(value) as [number, number];
  const [start, end] = computed.map(value) as [number, number];
  const flat = (effect: number): Share => ({ effect, least: effect, most: effect });
  const visited = crossing.orders.flatMap((order) =>
    order.map((_, step) => crossing.at(order.slice(0, step).sort((a, b) => a - b))),
  );
  const all = [...stated, ...computed, ...visited].flatMap((among) => sameHeadline(among, headline) ?? []);
  // As if the two ends had their own random numbers. They share them, so this errs towards calling a step noise.
  const noise = 2 * Math.hypot(...computed.map((among) => sameHeadline(among, headline)?.mcse || 0));
  const effects = [
    ...(extra.version ? [flat(start - before + (after - end))] : []),
    ...shares(crossing.orders, (made) => value(crossing.at(made))),
    ...Array.from({ length: extra.idle }, () => flat(0)),
  ];
  const { stage, quantity, label } = headline;
  return {
    stage,
    quantity,
    label,
    before,
    after,
    change: after - before,
    noise,
    simulated: all.some((it) => it.simulated),
    converged: all.every((it) => it.converged),
    steps: effects.map((share) => ({ ...share, withinNoise: share.effect !== 0 && Math.abs(share.effect) <= noise })),
  };
}

function targetsOf(sides: readonly Side[]): string[] {
  const named = new Set(sides.flatMap(({ manifest }) => headlineStages(manifest?.stages ?? [])));
  const targets = [...named].filter((name) => sides.every(({ study }) => study.stages.some((it) => it.name === name)));
  if (targets.length > 0) return targets;
  throw new InputError(
    "There are no headline numbers to bridge. Both studies need the advice stage, or a stage that writes headlines.csv.",
  );
}

export async function bridge(from: string, to: string | undefined, options: BridgeOptions): Promise<void> {
  const sides = [await openSide(from, options), await openSide(to, options)] as const;
  const names = sides.map(({ name }) => name);
  const targets = targetsOf(sides);
  const studies = sides.map(({ study }) => (options.posterior ? study : withoutPosteriors(study))) as [Study, Study];
  const needed = new Set(studies.flatMap((study) => selectStages(study, targets).map(({ name }) => name)));
  const changes = (await changesBetween(...studies)).filter(({ kind }) => kind !== "resaved" && kind !== "origin");
  const active = changes.filter(({ stages }) => stages.some((name) => needed.has(name)));
  const idle = changes.filter((change) => !active.includes(change));

  const intermediates = new Intermediates(studies, active, targets, options);
  const crossing = await intermediates.cross(names);
  const computed = intermediates.headlines;
  const released = sides.map(({ manifest }) => (options.posterior ? manifest?.headlines : manifest?.modeHeadlines));
  const ends = { computed, stated: computed.map((own, i) => (released[i]?.length ? released[i] : own)) };
  const pairs = pairHeadlines(ends.stated[0]!, ends.stated[1]!);
  const isShared = (pair: (typeof pairs)[number]): boolean =>
    Number.isFinite(pair.before?.estimate) && Number.isFinite(pair.after?.estimate);
  const lone = pairs.filter((pair) => !isShared(pair)).map(({ headline }) => headline.quantity);
  if (lone.length > 0)
    notify("warning", `These numbers are not at both ends, and are not bridged: ${lone.join(", ")}.`);

  const versions = sides.map(versionOf);
  const drifted = ends.stated.some((stated, i) =>
    stated.some((it) => !Object.is(it.estimate, sameHeadline(computed[i]!, it)?.estimate)),
  );
  const version = drifted || versions[0] !== versions[1];
  const upgrade =
    versions[0] === versions[1]
      ? "recomputing gives other numbers than were released"
      : `from ${versions[0]} to ${versions[1]}`;
  const steps: Step[] = [
    ...(version ? [{ kind: "version", name: "the version of demersus", detail: upgrade }] : []),
    ...crossing.groups.map(stepOf),
    ...idle.map((change) => ({
      ...stepOf([change]),
      detail: [change.detail, "no headline number depends on it"].filter(Boolean).join("; "),
    })),
  ];
  const headlines = pairs
    .filter(isShared)
    .map(({ headline }) => bridgeOne(headline, ends, crossing, { version, idle: idle.length }));

  const dropped =
    !options.posterior &&
    sides.some(({ study }, i) => selectStages(study, targets).length > selectStages(studies[i]!, targets).length);
  const result = {
    from: names[0]!,
    to: names[1]!,
    basis: options.posterior ? "posterior" : "mode",
    exact: crossing.exact,
    orders: crossing.orders.length,
    steps,
    headlines,
  };
  const folder = resolve(options.out ?? join(studyFolder(options).artifacts, "bridge"));
  const files: [string, string][] = [
    ["bridge.csv", bridgeCsv(result)],
    ["waterfall.svg", await bridgeFigure(result)],
  ];
  writeFiles(folder, files);
  const paths = files.map(([name]) => relative(process.cwd(), join(folder, name)));
  if (options.json)
    return printJson({ ...result, studies: crossing.studies, computed: crossing.computed, files: paths });
  const notes = [
    ...(dropped
      ? [
          "These numbers rest on the mode, so they differ from advice that rests on the posterior. --posterior bridges that.",
        ]
      : []),
    `${crossing.studies} studies were compared, and ${counted(crossing.computed, "stage")} computed. See ${paths.join(" and ")}.`,
  ];
  printResult(printable([...bridgeLines(result), "", ...notes.flatMap((note) => wrapped(note))].join("\n")));
}
