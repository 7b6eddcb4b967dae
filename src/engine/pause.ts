import { setImmediate } from "node:timers/promises";

let last = 0;

/** Call this between pieces of synchronous work. Now and then it lets the event loop turn, so that Ctrl-C is heard. */
export async function pause(signal: AbortSignal): Promise<void> {
  if (process.uptime() - last > 0.05) {
    await setImmediate();
    last = process.uptime();
  }
  signal.throwIfAborted();
}
