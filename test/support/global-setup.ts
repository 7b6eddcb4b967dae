import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Makes the shipped study once, far from any node_modules. Tests copy it with its store. */
export default function setup({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "demersus-test-")));
  const robben = join(scratch, "robben");
  const cli = join(import.meta.dirname, "../../dist/cli.js");
  execFileSync(process.execPath, [cli, "init", robben]);
  execFileSync(process.execPath, [cli, "-C", robben, "run", "--jobs", "4"], { stdio: "pipe" });
  provide("scratch", scratch);
  provide("robben", robben);
  return () => rmSync(scratch, { recursive: true, force: true });
}
