import type { RunEvent, StageReport } from "../engine/scheduler.ts";
import { type Colour, firstFew, labelled, paint, printable } from "./terminal.ts";

const outcomeColours: Record<StageReport["outcome"], Colour> = {
  ran: "green",
  cached: "dim",
  failed: "red",
  skipped: "yellow",
};

export interface Progress {
  onEvent(event: RunEvent): void;
  stop(): void;
}

/** Streams a run to standard error: a line for each finished stage and, on a terminal, a live list of running ones. */
export async function startProgress(names: readonly string[], quiet = false): Promise<Progress> {
  const stream = process.stderr;
  const live = stream.isTTY && process.env.TERM !== "dumb";
  const board = live ? (await import("log-update")).createLogUpdate(stream) : undefined;
  const width = Math.max(...names.map((name) => name.length));
  const running = new Map<string, { since: number; worked: number; branches: string; queue: string }>();
  let finished = 0;

  const elapsed = (since: number): string => `${((performance.now() - since) / 1000).toFixed(1)} s`;
  const draw = (): void => {
    const rows = [...running].map(
      ([name, { since, branches, queue }]) => `running ${name.padEnd(width)}  ${elapsed(since)}${branches}${queue}`,
    );
    board?.([...rows, paint(stream, "dim", `${finished} of ${names.length} stages done`)].join("\n"));
  };
  const print = (lines: string[]): void => {
    if (lines.length === 0) return;
    board?.clear();
    stream.write(`${lines.join("\n")}\n`);
  };
  const rowOf = (name: string): NonNullable<ReturnType<typeof running.get>> => {
    if (!running.has(name)) running.set(name, { since: performance.now(), worked: 0, branches: "", queue: "" });
    return running.get(name)!;
  };
  const timer = setInterval(draw, 100).unref();

  const describe = (report: StageReport): string[] => {
    const { name, outcome } = report;
    const line = (detail: string): string =>
      `${paint(stream, outcomeColours[outcome], outcome.padEnd(7))} ${name.padEnd(width)}  ${detail}`.trimEnd();
    if (outcome === "failed") return [line(""), labelled("error", report.error)];
    if (outcome === "skipped" && report.interrupted) return running.has(name) ? [line("interrupted")] : [];
    if (outcome === "skipped") return [line(`needs ${report.blockedBy.join(", ")}`)];
    const { origin, reasons, summary, branches, warnings } = report;
    const worked = running.get(name)?.worked;
    const notes = [
      ...(worked === undefined ? [] : [`${worked.toFixed(1)} s`]),
      ...(branches?.cached ? [`${branches.cached} of ${branches.total} branches cached`] : []),
      ...reasons.filter((reason) => reason !== "it has not run yet").map((reason) => printable(reason)),
    ];
    const details = [
      origin === "simulated" ? paint(stream, "yellow", "[simulated input]") : "",
      printable(summary ?? ""),
      notes.length > 0 ? paint(stream, "dim", `(${firstFew(notes, 4)})`) : "",
    ];
    return [
      line(details.filter(Boolean).join(" ")),
      ...warnings.map((text) => labelled("warning", `${name}: ${text}`)),
    ];
  };

  return {
    onEvent(event) {
      switch (event.type) {
        case "waiting":
          return print([`Waiting for ${printable(event.what)} to finish. Ctrl-C gives up.`]);
        case "notice":
          return print([labelled("warning", event.message)]);
        case "started":
          return void rowOf(event.name);
        case "worked":
          rowOf(event.name).worked += event.seconds;
          return;
        case "branch":
          rowOf(event.name).branches = `, ${event.count.ran + event.count.cached} of ${event.count.total} branches`;
          return;
        case "queue":
          rowOf(event.name).queue = event.state && `; ${printable(event.state)}`;
          if (event.news)
            print([`${paint(stream, "dim", "slurm  ")} ${event.name.padEnd(width)}  ${printable(event.news)}`]);
          return;
        case "finished":
          if (!quiet) print(describe(event.report));
          running.delete(event.report.name);
          finished++;
          return;
        default:
          return event satisfies never;
      }
    },
    stop() {
      clearInterval(timer);
      board?.clear();
      board?.done();
    },
  };
}
