import { setMaxListeners } from "node:events";
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Until it is released, the first Ctrl-C or SIGTERM aborts the signal. A second one ends the process at once. */
export function catchInterrupts(): { signal: AbortSignal; release(): void } {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  let caught: (typeof SIGNALS)[number] | undefined;
  const stopListening = (): void => {
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  const interrupt = (name: (typeof SIGNALS)[number]): void => {
    caught = name;
    stopListening();
    // Whatever status the command goes on to choose, a shell must see that it was interrupted.
    process.once("exit", () => {
      process.exitCode = 128 + constants.signals[name];
    });
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  return {
    signal: controller.signal,
    release() {
      stopListening();
      // A thread that is stuck in a system call cannot be stopped, and would keep the process from ending.
      if (caught) setTimeout(() => process.kill(process.pid, caught), 700).unref();
    },
  };
}
