import { FIRST_RUN } from "../engine/explain.ts";
import type { RunEvent } from "../engine/scheduler.ts";
import type { BranchCount, StageReport } from "../engine/stage-report.ts";
import type { StudyFolder } from "../engine/study/folder.ts";
import { type Colour, firstFew, labelled, paint, printable } from "./terminal.ts";
import { readTimings, saveTimings, timeLeft } from "./time-left.ts";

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

export interface ProgressOptions {
  folder: StudyFolder;
  /** Undefined on a cluster, whose queue leaves no way to estimate the time. */
  threads: number | undefined;
  quiet: boolean | undefined;
  /** What to keep in view, above the running stages, once a stage has finished. */
  pinned?: ((report: StageReport) => string[]) | undefined;
}

interface Row {
  since: number;
  worked: number;
  branches?: BranchCount;
  queue: string;
}

/** Streams a run to standard error: a line for each finished stage and, on a terminal, a live list of running ones. */
export async function startProgress(
  names: readonly string[],
  { folder, threads, quiet, pinned }: ProgressOptions,
): Promise<Progress> {
  const stream = process.stderr;
  const live = stream.isTTY && process.env.TERM !== "dumb";
  const board = live ? (await import("log-update")).createLogUpdate(stream) : undefined;
  const width = Math.max(...names.map((name) => name.length));
  const running = new Map<string, Row>();
  const unfinished = new Set(names);
  // Only a terminal has a use for these, so a run in a pipe leaves nothing that depends on the clock.
  const timings = live && threads ? readTimings(folder) : undefined;
  let timed = false;
  let inView: string[] = [];

  const secondsSince = (since: number): number => (performance.now() - since) / 1000;
  const draw = (): void => {
    if (board === undefined) return;
    const widest = Math.max(...[...running.keys()].map((name) => name.length));
    const rows = [...running].map(([name, { since, branches, queue }]) => {
      const count = branches ? `, ${branches.ran + branches.cached} of ${branches.total} branches` : "";
      return `running ${name.padEnd(widest)}  ${secondsSince(since).toFixed(1)} s${count}${queue}`;
    });
    const outlook = [...unfinished].map((name) => {
      const row = running.get(name);
      return { ...row, last: timings?.[name], elapsed: row && secondsSince(row.since) };
    });
    const total = [
      `${names.length - unfinished.size} of ${names.length} stages done`,
      threads && timeLeft(outlook, threads),
    ];
    const room = Math.max(1, (stream.rows || 24) - inView.length - 3);
    board([...inView, ...rows.slice(0, room), paint(stream, "dim", total.filter(Boolean).join(", "))].join("\n"));
  };
  const noteTime = ({ name, outcome }: StageReport): void => {
    const { worked, branches } = running.get(name) ?? {};
    if (!timings || outcome !== "ran" || !worked || branches?.ran === 0) return;
    timings[name] = branches ? (worked * branches.total) / branches.ran : worked;
    timed = true;
  };
  const print = (lines: string[]): void => {
    if (lines.length === 0) return;
    board?.clear();
    stream.write(`${lines.join("\n")}\n`);
  };
  const rowOf = (name: string): Row => {
    if (!running.has(name)) running.set(name, { since: performance.now(), worked: 0, queue: "" });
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
      ...reasons.filter((reason) => reason !== FIRST_RUN).map((reason) => printable(reason)),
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
          rowOf(event.name).branches = event.count;
          return;
        case "queue":
          rowOf(event.name).queue = event.state && `; ${printable(event.state)}`;
          if (event.news)
            print([`${paint(stream, "dim", "slurm  ")} ${event.name.padEnd(width)}  ${printable(event.news)}`]);
          return;
        case "finished":
          if (!quiet) print(describe(event.report));
          if (inView.length === 0) inView = pinned?.(event.report) ?? [];
          noteTime(event.report);
          running.delete(event.report.name);
          unfinished.delete(event.report.name);
          return;
        default:
          return event satisfies never;
      }
    },
    stop() {
      clearInterval(timer);
      if (timings && timed) saveTimings(folder, timings);
      board?.clear();
      board?.done();
    },
  };
}
