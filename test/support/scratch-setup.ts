import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A folder for throwaway studies, far from any node_modules. */
export default function setup({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "demersus-test-")));
  provide("scratch", scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
