// A worker thread that is stopped, or a run that is killed, can tidy nothing up. So a script is started by a small
// process of its own, which ends it and removes its folder as soon as its pipe from the worker closes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

const KEEPER = `
const { spawn, spawnSync } = require("node:child_process"), fs = require("node:fs");
const { command, args, cwd, scratch, printed, complaints } = JSON.parse(process.argv[1]);
const posix = process.platform !== "win32";
const stdio = ["ignore", fs.openSync(printed, "a"), fs.openSync(complaints, "a")];
const child = spawn(command, args, { cwd, stdio, detached: posix, windowsHide: true });
child.on("error", ({ message }) => console.log(JSON.stringify({ error: message })));
child.on("exit", (status, signal) => console.log(JSON.stringify({ status, signal })));
function finish() {
  try {
    if (posix) process.kill(-child.pid, "SIGKILL");
    else if (child.exitCode === null) spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
  } catch {}
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
  process.exit();
}
process.stdout.on("error", finish);
process.stdin.on("close", finish).resume();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, finish);
`;

export interface Job {
  command: string;
  args: string[];
  cwd: string;
  /** The folder to remove at the end. */
  scratch: string;
  /** The files that take its standard output and its standard error. */
  printed: string;
  complaints: string;
}

export interface Ending {
  status?: number | null;
  signal?: string | null;
  /** Why it could not be started, or was lost. */
  error?: string;
}

/** Runs a command with no shell. `collect` is called when it has ended, while its folder is still there. */
export async function keep<T>(job: Job, env: NodeJS.ProcessEnv, collect: (ending: Ending) => T): Promise<T> {
  // Detached, so that Ctrl-C reaches the run first, and the script is reported as interrupted and not as failed.
  const keeper = spawn(process.execPath, ["-e", KEEPER, JSON.stringify(job)], {
    env: { ...env, NODE_EXTRA_CA_CERTS: undefined },
    stdio: ["pipe", "pipe", "ignore"],
    detached: true,
    windowsHide: true,
  });
  const closed = once(keeper, "close");
  try {
    const said = once(createInterface(keeper.stdout), "line").then(([line]): Ending => JSON.parse(line));
    return collect(await Promise.race([said, closed.then(() => ({ error: "it was stopped from outside" }))]));
  } finally {
    keeper.stdin.on("error", () => {}).end();
    await closed;
  }
}
