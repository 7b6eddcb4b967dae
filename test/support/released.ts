// What demersus 0.2.0 wrote and shipped: see test/fixtures/README.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

const fixture = (name) => readFileSync(join(import.meta.dirname, "../fixtures/release-0.2.0", name));

export const releasedJson = (name) => JSON.parse(fixture(name));

export const releasedConfigs = Object.fromEntries(
  ["pipeline", "papers", "reproduction"].map((name) => [`${name}.config.ts`, fixture(`config/${name}.config.ts`)]),
);

/** The files of a small study, with its store, its log, the release "advised" and its export. */
export function releasedStudy() {
  const files = Object.entries(JSON.parse(gunzipSync(fixture("study.json.gz"))));
  return Object.fromEntries(files.map(([name, base64]) => [name, Buffer.from(base64, "base64")]));
}
