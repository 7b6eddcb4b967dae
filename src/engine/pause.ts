import { setImmediate } from "node:timers/promises";

let last = 0;

/** Call this between pieces of synchronous work. Now and then it lets the event loop turn, so that Ctrl-C is heard. */
export async function pause(signal: AbortSignal): Promise<void> {
  if (performance.now() - last > 50) {
    await setImmediate();
    last = performance.now();
  }
  signal.throwIfAborted();
}
