import type { StageStatus } from "../engine/status.ts";
import type { Study } from "../engine/study/load.ts";
import { builtInNames, withoutOurSources } from "./reasons.ts";
import { type Colour, firstFew, paint, wrapped } from "./terminal.ts";

const stateColours: Record<StageStatus["state"], Colour> = {
  current: "green",
  restorable: "green",
  stale: "yellow",
  waiting: "dim",
};

const MOST_LISTED = 8;
const detailOf = ({ origin, reasons }: StageStatus): string =>
  [origin === "simulated" ? "[simulated input]" : "", firstFew(reasons, 6)].filter(Boolean).join(" ");
const stateOf = ({ state }: StageStatus, width: number): string =>
  paint(process.stdout, stateColours[state], state.padEnd(width));

function everyRow(statuses: readonly StageStatus[]): string[] {
  const width = Math.max(...statuses.map(({ name }) => name.length));
  return statuses.map((it) => `${stateOf(it, 10)} ${it.name.padEnd(width)}  ${detailOf(it)}`.trimEnd());
}

/** Only the first few stages that have a reason of their own, so that it fits one screen. */
function chiefRows(statuses: readonly StageStatus[], builtIn: ReadonlySet<string>): string[] {
  const stale = statuses
    .filter(({ state }) => state === "stale")
    .map((it) => ({ ...it, reasons: withoutOurSources(it.reasons, builtIn.has(it.name)) }));
  return [
    ...stale.slice(0, MOST_LISTED).flatMap((it) => wrapped(`${it.name}: ${detailOf(it)}`, "stale  ")),
    ...(stale.length > MOST_LISTED ? [`${stale.length - MOST_LISTED} more are stale.`] : []),
  ];
}

export function statusTable(study: Study, statuses: readonly StageStatus[], verbose = false): string {
  const brief = process.stdout.isTTY && !verbose;
  const count = (state: StageStatus["state"]): number =>
    statuses.filter((it) => it.state === state && !it.onRequest).length;
  const outdated = statuses.filter(({ state, onRequest }) => onRequest && state !== "current").map(({ name }) => name);
  const outlook = [
    count("stale") ? `${count("stale")} to run.` : "",
    count("waiting") ? `${count("waiting")} to run only if a result before them changes.` : "",
    count("restorable") ? `${count("restorable")} to restore from the store.` : "",
    outdated.length > 0 ? `Outdated, and run only on request: ${firstFew(outdated, 6)}.` : "",
  ].filter(Boolean);
  if (outlook.length === 0) outlook.push("Everything is up to date.");
  else if (brief) outlook.push('To see every stage, add "--verbose".');
  const rows = brief ? chiefRows(statuses, builtInNames(study)) : everyRow(statuses);
  return [...rows, ...(rows.length > 0 ? [""] : []), ...wrapped(outlook.join(" "))].join("\n");
}
