import { existsSync } from "node:fs";
import { join } from "node:path";

/** Skips the test, saying why, unless further tests are required: then it fails. */
export function need(context, present, what) {
  if (present) return;
  if (process.env.DEMERSUS_REQUIRE_FURTHER) throw new Error(`This test needs ${what}.`);
  context.skip(`needs ${what}`);
}

export function externalFile(context, name) {
  const folder = process.env.DEMERSUS_EXTERNAL;
  need(context, folder && existsSync(join(folder, name)), `${name} in the folder that DEMERSUS_EXTERNAL names`);
  return join(folder, name);
}

/** The folder of programs that holds `node` of this major version: .ci/install-nodes makes it. */
export function otherNode(context, version) {
  const folder = join(process.env.DEMERSUS_NODES ?? "", `${version}/bin`);
  need(context, process.env.DEMERSUS_NODES && existsSync(join(folder, "node")), `Node ${version} under DEMERSUS_NODES`);
  return folder;
}
