// A bridge's steps and causes, in words.
import { manifest as install } from "../../engine/install.ts";
import type { Change } from "../diff/change.ts";
import { listed } from "../wording.ts";
import type { Group } from "./intermediates.ts";
import type { Ends } from "./mixture.ts";
import type { Step } from "./result.ts";

export const stepOf = (group: Readonly<Group>): Step => ({
  kind: group.length > 1 ? "group" : group[0]!.kind,
  name: group.map(({ name }) => name).join(" with "),
  detail: group.flatMap(({ detail }) => detail || []).join("; "),
});

/** The new years of several files. */
export function jointStep(changes: readonly Change[]): Step {
  const files = changes.map(({ file }) => file!.replace(/^raw-data\//, ""));
  const years = [
    ...new Set(changes.flatMap(({ detail }) => /^[^,]*,([^;]*)/.exec(detail)![1]!.match(/\b\d{4}\b/g) ?? [])),
  ].sort();
  const span = years.length > 1 ? `${years[0]} to ${years.at(-1)}` : years[0];
  return { kind: "new years", name: `new rows for ${span}, in ${files.length} files`, detail: listed(files) };
}

/**
 * What separates the numbers that were released from those that the same study gives today. Only today's demersus,
 * Node and packages can be run, so their effects are known only together.
 */
export function surroundingsStep(
  ends: Ends,
  packages: readonly Change[],
  { needed, drifted }: { needed: ReadonlySet<string>; drifted: boolean },
): Step | undefined {
  const [was, is] = ends.map(({ side }) => side.versions);
  const versionStep = (of: "demersus" | "node", name: string, today: string): Step[] => {
    if (was![of] !== is![of]) return [{ kind: "version", name, detail: `from ${was![of]} to ${is![of]}` }];
    return drifted && was![of] !== today ? [{ kind: "version", name, detail: `${was![of]} then, ${today} now` }] : [];
  };
  const substitutes = ends
    .flatMap((end) => end.substitutes)
    .filter(({ stage, name }) => drifted && needed.has(stage) && !packages.some((it) => it.name === name))
    .map(({ name, detail }): Step => ({ kind: name.startsWith("code in") ? "code" : "package", name, detail }));
  const known = [
    ...versionStep("demersus", "the version of demersus", install.version),
    ...packages.map((change) => stepOf([change])),
    ...new Map(substitutes.map((it) => [it.name, it])).values(),
  ];
  // Node is meant to give the same bits in every version, so it is blamed last.
  const causes =
    known.length > 0 || !drifted ? known : versionStep("node", "the version of Node", process.versions.node);
  if (causes.length === 1) return causes[0];
  if (causes.length > 1) {
    const detail = causes.map((it) => `${it.name} ${it.detail}`).join("; ");
    return { kind: "group", name: causes.map(({ name }) => name).join(" with "), detail };
  }
  if (!drifted) return undefined;
  const detail = 'the same inputs now give other numbers than were released; "demersus verify" names the stage';
  return { kind: "unexplained", name: "no recorded change", detail };
}
