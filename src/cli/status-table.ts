import type { StageStatus } from "../engine/status.ts";
import { type Colour, firstFew, paint } from "./terminal.ts";

const stateColours: Record<StageStatus["state"], Colour> = {
  current: "green",
  restorable: "green",
  stale: "yellow",
  waiting: "dim",
};

export function statusTable(statuses: readonly StageStatus[]): string {
  const width = Math.max(...statuses.map(({ name }) => name.length));
  const rows = statuses.map(({ name, state, reasons, origin }) => {
    const detail = [origin === "simulated" ? "[simulated input]" : "", firstFew(reasons, 6)].filter(Boolean).join(" ");
    return `${paint(process.stdout, stateColours[state], state.padEnd(10))} ${name.padEnd(width)}  ${detail}`.trimEnd();
  });
  const count = (state: StageStatus["state"]): number => statuses.filter((status) => status.state === state).length;
  const outlook = [
    count("stale") ? `${count("stale")} to run.` : "",
    count("waiting") ? `${count("waiting")} to run only if a result before them changes.` : "",
    count("restorable") ? `${count("restorable")} to restore from the store.` : "",
  ];
  return [...rows, "", outlook.filter(Boolean).join(" ") || "Everything is up to date."].join("\n");
}
