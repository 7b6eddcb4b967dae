// dist/ holds copies of other people's packages, whose licences ask that their notices travel with them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";

function bundledFolders(builds: readonly Metafile[]): string[] {
  const inputs = builds
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.keys(inputs).filter((path) => inputs[path]!.bytesInOutput > 0));
  return [...new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []))].sort();
}

/** Each distinct text once, under the names of the packages that it covers. */
export function noticesOf(builds: readonly Metafile[]): string {
  const covered = new Map<string, string[]>();
  for (const folder of bundledFolders(builds)) {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
      .sort()
      .map((file) => readFileSync(join(folder, file), "utf8").replaceAll("\r", "").trim());
    if (texts.length === 0 && !license) throw new Error(`${name} is bundled, but states no licence.`);
    const credit = author ? ` Its author is ${author.name ?? author}.` : "";
    const text =
      texts.join("\n\n") || `The package has no licence file, and states its licence as ${license}.${credit}`;
    covered.set(text, [...(covered.get(text) ?? []), `${name} ${version}`]);
  }
  const notices = [...covered].map(([text, names]) => `${names.join("\n")}\n\n${text}\n`);
  return ["The files in this folder include the packages below.\n", ...notices].join(`\n${"=".repeat(80)}\n\n`);
}
