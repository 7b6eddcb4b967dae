import { manifest as install } from "../../engine/install.ts";
import type { PlannedStage } from "../../engine/study/load.ts";
import { packageChanges } from "../code-changes.ts";
import type { CodeSummary, Manifest, StageSummary } from "../manifest.ts";
import { codeSummary } from "../summaries.ts";

export interface OtherVersion {
  /** "demersus", "Node", "the platform", or as "package left-pad". */
  name: string;
  released: string;
  now: string;
}

export function otherPrograms({ versions }: Manifest): OtherVersion[] {
  return [
    { name: "demersus", released: versions.demersus, now: install.version },
    { name: "Node", released: versions.node, now: process.versions.node },
    { name: "the platform", released: versions.platform, now: `${process.platform} ${process.arch}` },
  ].filter(({ released, now }) => released !== now);
}

/** Of the stage's own code, and of the functions and scripts among its settings. */
export function otherPackages(was: StageSummary, is: PlannedStage): OtherVersion[] {
  const pairs = Object.entries(is.settingsCode).flatMap(([path, code]): [CodeSummary, CodeSummary][] =>
    was.settingsCode[path] ? [[was.settingsCode[path], codeSummary(code)]] : [],
  );
  return [[was.code, codeSummary(is.code)] as const, ...pairs]
    .flatMap(([then, now]) => packageChanges(then, now))
    .map(({ name, before, after }) => ({ name, released: before, now: after }));
}

/** How to get each of the versions that made the release, as commands where there is one. */
export function howToMatch(versions: readonly OtherVersion[], { git }: Manifest, what: string): string[] {
  const released = (name: string): string | undefined => versions.find((it) => it.name === name)?.released;
  const [demersus, node] = [released("demersus")?.split("+")[0], released("Node")];
  const packages = versions.flatMap((it) =>
    it.name.startsWith("package ") ? `${it.name.slice(8)}@${it.released.split(/[, ]/)[0]}` : [],
  );
  const installs = [...(demersus ? [`PATH/TO/demersus-${demersus}.tgz`] : []), ...packages];
  const byHand = versions.filter(({ name }) => !/^(demersus|Node|package .*)$/.test(name));
  const pinned = git?.commit ? `   (or "npm ci" at the study's commit ${git.commit.slice(0, 10)})` : "";
  return [
    ...byHand.map(({ name, released }) => `use ${name} ${released}`),
    ...(installs.length > 0 ? [`npm install --no-save ${installs.join(" ")}`, ...(pinned ? [pinned] : [])] : []),
    `npx ${node ? `--package node@${node} ` : ""}demersus verify ${what}`,
  ];
}
