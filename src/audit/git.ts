import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

export interface GitState {
  /** Null before the first commit. */
  commit: string | null;
  /** Nothing in the repository is changed, or new and not ignored. */
  clean: boolean;
}

/** Null outside a repository, or if git cannot say. */
export function gitState(root: string): GitState | null {
  let folder = root;
  while (!existsSync(join(folder, ".git"))) {
    if (folder === dirname(folder)) return null;
    folder = dirname(folder);
  }
  // A study's own results and releases are not what makes its tree dirty.
  const args = ["--no-optional-locks", "status", "--porcelain=v2", "--branch", "--", ":/", ":!artifacts", ":!releases"];
  const { status, stdout } = spawnSync("git", args, { cwd: root, encoding: "utf8", timeout: 20_000, maxBuffer: 1e8 });
  if (status !== 0) return null;
  return { commit: /^# branch\.oid ([0-9a-f]+)$/m.exec(stdout)?.[1] ?? null, clean: !/^[^#\n]/m.test(stdout) };
}
