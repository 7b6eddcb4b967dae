import { createLogUpdate } from "log-update";
import type { FetchEvent, FetchReport } from "../engine/fetch/fetch-files.ts";
import { type Colour, labelled, paint, printable } from "./terminal.ts";

const outcomeColours: Record<FetchReport["outcome"], Colour> = {
  downloaded: "green",
  copied: "green",
  present: "dim",
  differs: "yellow",
  failed: "red",
};

/** Streams to standard error a line for each file and, on a terminal, how far each download has come. */
export function fetchProgress(): { onEvent(event: FetchEvent): void; stop(): void } {
  const stream = process.stderr;
  const board = stream.isTTY && process.env.TERM !== "dumb" ? createLogUpdate(stream) : undefined;
  const arriving = new Map<string, string>();
  const timer = setInterval(() => arriving.size > 0 && board?.([...arriving.values()].join("\n")), 100).unref();
  const print = (line: string): void => {
    board?.clear();
    stream.write(`${line}\n`);
  };
  return {
    onEvent(event) {
      if (event.type === "received") {
        const share = `${Math.floor((100 * event.bytes) / event.of)}%`;
        arriving.set(event.path, `${share.padEnd(10)} ${printable(event.path)} (${Math.ceil(event.of / 1000)} kB)`);
      } else if (event.type === "retrying") {
        print(labelled("warning", `${event.path}: ${event.reason}. Trying again.`));
      } else {
        const { path, outcome } = event.report;
        arriving.delete(path);
        print(`${paint(stream, outcomeColours[outcome], outcome.padEnd(10))} ${printable(path)}`);
      }
    },
    stop() {
      clearInterval(timer);
      board?.clear();
      board?.done();
    },
  };
}
