import { Console } from "node:console";
import { writeSync } from "node:fs";
import { Writable } from "node:stream";

/** Sends what a study's code logs to standard error, so that standard output holds results only. */
export function divertConsole(): void {
  // A worker's own streams are flushed by its event loop, which a long calculation blocks.
  const standardError = new Writable({
    write(chunk: Buffer, _encoding, done) {
      writeSync(2, chunk);
      done();
    },
  });
  globalThis.console = new Console(standardError);
}
