// Raw files that may not be redistributed. A release holds them, and its export only names them.
import { posix } from "node:path";
import { HEADLINES } from "./headlines.ts";
import type { Manifest, RawFileSummary, StageSummary } from "./manifest.ts";
import { resultPath, valuePath } from "./release.ts";

export const withheldRawFiles = ({ rawFiles, withheld, root }: Manifest): RawFileSummary[] =>
  rawFiles.filter(({ path }) => withheld?.includes(posix.join(root, path)));

/**
 * The files themselves, the result files of the stages that read them or are named as `copiers`, and what every stage
 * after them passed on, since any of those may hold the rows. Headline numbers are always shared.
 */
export function withheldPaths(
  { root, stages }: { root: string; stages: readonly StageSummary[] },
  rawPaths: readonly string[],
  copiers: readonly string[],
): string[] {
  const after = new Set<string>();
  const paths = rawPaths.map((path) => posix.join(root, path));
  for (const { name, inputs, files } of stages) {
    const reads = Object.values(inputs).some(({ from, raw }) => raw && rawPaths.includes(from));
    if (!reads && !Object.values(inputs).some(({ from, raw }) => !raw && after.has(from))) continue;
    after.add(name);
    const copies = reads || copiers.includes(name) ? Object.keys(files).filter((file) => file !== HEADLINES) : [];
    paths.push(valuePath(name), ...copies.map((file) => resultPath({ root }, name, file)));
  }
  return paths.sort();
}
