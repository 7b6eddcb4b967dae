import { pairHeadlines } from "../headlines.ts";
import type { Host } from "../host.ts";
import type { StageSummary } from "../manifest.ts";
import { sameResult } from "../summaries.ts";
import type { Change } from "./change.ts";
import { changesBetween } from "./changes.ts";
import { openSide, type Side, stagesOnlyIn } from "./sides.ts";

interface Versions {
  before: string;
  after: string;
}

export interface Diff {
  from: string;
  to: string;
  /** Of demersus and of Node, where they differ. */
  version?: Versions;
  node?: Versions;
  changes: Pick<Change, "kind" | "name" | "detail" | "stages" | "rows">[];
  added: string[];
  removed: string[];
  stages: { name: string; result: "changed" | "same" | "new" }[];
  /** Stages whose inputs were all the same, and whose results were not. */
  unrepeatable: string[];
  /** Stages, such as a report, that changed only because of what they are told of the study and its last release. */
  toldOtherwise: string[];
  stale: string[];
  headlines: {
    stage: string;
    quantity: string;
    before: number;
    after: number;
    change: number;
    /** If only one of the two studies has it. */
    only?: "before" | "after";
    simulated: boolean;
    converged: boolean;
  }[];
}

function versionsOf([before, after]: readonly Side[], of: keyof Side["versions"]): Versions | undefined {
  const versions = { before: before!.versions[of], after: after!.versions[of] };
  return versions.before === versions.after ? undefined : versions;
}

/** Runs no stage but the built-in readers of the files that changed. */
export async function diffStudies(from: string, to: string | undefined, host: Host): Promise<Diff> {
  const sides = [await openSide(from, host), await openSide(to, host)] as const;
  const [before, after] = sides;
  const changes = await changesBetween(sides, host);
  const version = versionsOf(sides, "demersus");
  const earlier = ({ name }: StageSummary): StageSummary | undefined => before.results.find((it) => it.name === name);
  const reran = after.results.filter((is) => earlier(is)?.key !== is.key || !sameResult(earlier(is)!, is));
  const hasCause = (is: StageSummary): boolean =>
    changes.some(({ stages }) => stages.includes(is.name)) ||
    Object.values(is.inputs).some(({ from }) => reran.some(({ name }) => name === from));
  const uncaused = reran.filter((is) => earlier(is) && !version && !hasCause(is));
  const stale = [...before.stale, ...after.stale];
  if (stale.length > 0)
    host.warn('Some results are stale, so their consequences are not known. Type "demersus run" first.');

  return {
    from: before.name,
    to: after.name,
    version,
    node: versionsOf(sides, "node"),
    changes: changes.map(({ kind, name, detail, stages, rows }) => ({ kind, name, detail, stages, rows })),
    added: stagesOnlyIn(after, before),
    removed: stagesOnlyIn(before, after),
    stages: reran.map((is) => ({
      name: is.name,
      result: !earlier(is) ? "new" : sameResult(earlier(is)!, is) ? "same" : "changed",
    })),
    unrepeatable: uncaused.flatMap((is) => (earlier(is)!.key === is.key ? is.name : [])),
    toldOtherwise: uncaused.flatMap((is) =>
      earlier(is)!.key === is.key || sameResult(earlier(is)!, is) ? [] : is.name,
    ),
    stale,
    headlines: pairHeadlines(before.headlines, after.headlines)
      .filter(({ headline }) => !stale.includes(headline.stage))
      .map(({ headline: { stage, quantity }, before: a, after: b }) => ({
        stage,
        quantity,
        before: a?.estimate ?? Number.NaN,
        after: b?.estimate ?? Number.NaN,
        change: (b?.estimate ?? Number.NaN) - (a?.estimate ?? Number.NaN),
        only: a && b ? undefined : a ? "before" : "after",
        simulated: Boolean(a?.simulated || b?.simulated),
        converged: a?.converged !== false && b?.converged !== false,
      })),
  };
}
