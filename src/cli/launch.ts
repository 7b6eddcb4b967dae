// Starts the command from code that V8 has compiled before, which spares a run with nothing to do a fifth of its time.
// It is built as CommonJS, since Node's loader of modules would take half of that again. Node 20 has no such cache of its own.
import { createHash } from "node:crypto";
import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

const SUM_BYTES = 32;
/** A run that ends sooner had little or nothing to do, so it has compiled just what the next such run needs. */
const SHORT_RUN_SECONDS = 1;

const filename = join(__dirname, "command.cjs");
const source = readFileSync(filename);
const cacheFile = join(__dirname, `command-${process.version}-${process.arch}.v8`);

/** V8 checks neither that its data is whole nor that it was made from this source. */
const sumWith = (compiled: Uint8Array): Buffer => createHash("sha256").update(source).update(compiled).digest();

function readCompiled(): Buffer | undefined {
  try {
    const file = readFileSync(cacheFile);
    const compiled = file.subarray(SUM_BYTES);
    return sumWith(compiled).equals(file.subarray(0, SUM_BYTES)) ? compiled : undefined;
  } catch {
    return undefined;
  }
}

/** It lies beside the code, so whoever could tamper with it could as well change the code. */
function keepCompiled(script: Script): void {
  const draft = `${cacheFile}.${process.pid}.v8`;
  try {
    accessSync(__dirname, constants.W_OK);
    const compiled = script.createCachedData();
    try {
      writeFileSync(draft, Buffer.concat([sumWith(compiled), compiled]));
      renameSync(draft, cacheFile);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // Without it, the next command only takes longer.
  }
}

const cachedData = readCompiled();
const script = new Script(source.toString(), { filename, cachedData });
if ((!cachedData || script.cachedDataRejected) && process.argv.includes("run")) {
  process.once("exit", (status) => {
    if (status === 0 && process.uptime() < SHORT_RUN_SECONDS) keepCompiled(script);
  });
}
// scripts/command.ts makes the command a function of these three.
script.runInThisContext()(require, (name: string) => import(name), pathToFileURL(filename).href);
