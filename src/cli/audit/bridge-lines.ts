// A bridge for the terminal: one screen that can be read aloud, or with --all every number and every step.
import { type Bridge, type Bridged, type Effect, moves, rankedCauses } from "../../audit/bridge/result.ts";
import { decimalsApart, figure, signed } from "../../audit/figures.ts";
import { counted, listed } from "../../audit/wording.ts";
import { cautionsOn } from "../headlines.ts";
import { columns, fold, wrapped } from "../terminal.ts";

type Shown = Bridge & { studies: number; computed: number; files: string[] };

/** A terminal of 80 by 24, less a line for the prompt. */
const SCREEN = { columns: 80, rows: 23 };
const NOISE = "within Monte Carlo error";

function opening({ from, to, advisedOtherwise, headlines }: Bridge): string[] {
  const advised = advisedOtherwise.flatMap(({ at, estimate }) =>
    estimate === undefined ? [] : `${figure(estimate, 3)} ${at === "now" ? at : `in ${at}`}`,
  );
  const basis =
    advisedOtherwise.length > 0
      ? `, at the mode and not as advised. The advice rests on a slower posterior` +
        `${advised.length > 0 ? `, which gave ${listed(advised)}` : ""}; --posterior bridges that.`
      : "";
  const years = headlines.find((it) => it.lead && it.years)?.years;
  return [
    ...wrapped(`From ${from} to ${to}${basis}`),
    ...(years ? wrapped(`The years compared have moved: they were ${years.before}, and are now ${years.after}.`) : []),
  ];
}

function title(headline: Bridged, decimals: number): string[] {
  const { words, before, after } = headline;
  const [from, to] = [before, after].map((value) => figure(value, decimalsApart(before, after, decimals)));
  return wrapped(
    `${words}: ${before === after ? `still ${to}` : `from ${from} to ${to}`} ${cautionsOn(headline)}`.trimEnd(),
  );
}

/** A long name is folded, with the numbers beside its last line. */
function table(rows: readonly (readonly string[])[]): string[] {
  const rest = Math.max(...columns(rows.map((row) => row.slice(1))).map(({ length }) => length));
  const folded = rows.flatMap(([name, ...cells]) => {
    const lines = process.stdout.isTTY ? fold(name!, process.stdout, rest + 6) : [name!];
    return lines.map((line, i) => [(i > 0 ? "  " : "") + line, ...(i === lines.length - 1 ? cells : [])]);
  });
  return columns(folded).map((line) => `  ${line}`);
}

function brief(bridge: Bridge, headline: Bridged, most: number): string[] {
  const causes = rankedCauses(bridge, headline);
  const rest = causes.length > most ? causes.splice(most - 1) : [];
  const rows = causes.map(({ kind, name, detail, effect, withinNoise }) => {
    const shown = ["setting", "package", "seed"].includes(kind) ? `${name}, ${detail}` : name;
    return [shown.length > 100 ? `${shown.slice(0, 99)}…` : shown, signed(effect, 3), withinNoise ? NOISE : ""];
  });
  const sum = rest.reduce((total, { effect }) => total + effect, 0);
  if (rest.length > 0)
    rows.push([`${rest.length} smaller causes`, signed(sum, 3), Math.abs(sum) <= headline.noise ? NOISE : ""]);
  return ["", ...title(headline, 3), ...(rows.length > 0 ? table(rows) : [])];
}

function inFull(bridge: Bridge, headline: Bridged): string[] {
  const row = (name: string, { effect, least, most, withinNoise }: Effect): string[] => [
    name,
    signed(effect, 4),
    signed(least, 4) === signed(most, 4) ? "" : `(${signed(least, 4)} to ${signed(most, 4)})`,
    withinNoise ? "*" : "",
  ];
  const rows = rankedCauses(bridge, headline).flatMap((cause) => [
    row(cause.name, cause),
    ...(cause.steps.length > 1 ? cause.steps.map((i) => row(`- ${bridge.steps[i]!.name}`, headline.steps[i]!)) : []),
  ]);
  return ["", ...title(headline, 4), ...table([...rows, ["total", signed(headline.change, 4)]])];
}

function everything(bridge: Shown): string[] {
  const { steps, headlines, unbridged, exact, orders, studies, computed } = bridge;
  const named = (what: string, names: readonly string[]): string[] =>
    names.length > 0 ? ["", ...wrapped(`${what}: ${names.join("; ")}.`)] : [];
  const notes = [
    orders > 1 &&
      `Each effect is the mean over ${exact ? "all" : "a sample of"} ${orders} orders of the changes. Brackets give its range.`,
    headlines.some((it) => it.steps.some(({ withinNoise }) => withinNoise)) && `A star marks an effect ${NOISE}.`,
    `${studies} studies were compared, and ${counted(computed, "stage")} computed. See ${listed(bridge.files)}.`,
  ];
  return [
    ...steps.flatMap(({ name, detail }, i) => wrapped(detail ? `${name}: ${detail}` : name, `  ${i + 1}. `)),
    ...headlines.filter(moves).flatMap((headline) => inFull(bridge, headline)),
    ...named(
      "These did not move",
      headlines.flatMap((it) => (moves(it) ? [] : it.words)),
    ),
    ...named("These are not bridged", unbridged),
    "",
    ...wrapped(notes.filter(Boolean).join(" ")),
  ];
}

function leadsOnly(bridge: Shown, most: number): string[] {
  const { causes, headlines, files } = bridge;
  const leads = headlines.filter((it) => it.lead);
  const others = headlines.filter((it) => !it.lead && moves(it)).length;
  const idle = causes.filter((_, i) => leads.every((it) => it.causes[i]!.least === 0 && it.causes[i]!.most === 0));
  const unexplained = causes.find((it) => it.kind === "unexplained");
  const notes = [
    unexplained && `With no recorded change, ${unexplained.detail}.`,
    idle.length > 0 &&
      `No effect on ${leads.length > 1 ? "these" : "this"}: ${listed(
        idle.map(({ name }) => name),
        2,
      )}.`,
    `${others > 0 ? `${counted(others, "other number")} moved too. ` : ""}--all shows every number and step. See ${listed(files)}.`,
  ];
  return [
    ...leads.flatMap((headline) => brief(bridge, headline, most)),
    "",
    ...notes.flatMap((note) => (note ? wrapped(note) : [])),
  ];
}

/** With as many causes as there is room for. The largest is always named. */
function oneScreen(bridge: Shown): string[] {
  const height = (lines: readonly string[]): number =>
    lines.reduce((rows, { length }) => rows + Math.max(1, Math.ceil(length / SCREEN.columns)), 0);
  for (let most = Math.max(2, bridge.causes.length); ; most--) {
    const lines = [...opening(bridge), ...leadsOnly(bridge, most)];
    if (most === 2 || height(lines) <= SCREEN.rows) return lines;
  }
}

export function bridgeLines(bridge: Shown, { all }: { all?: boolean }): string[] {
  const { from, to, steps, advisedOtherwise } = bridge;
  if (steps.length > 0) return all ? [...opening(bridge), ...everything(bridge)] : oneScreen(bridge);
  const nothing = wrapped(`Nothing that bears on a number changed from ${from} to ${to}.`);
  return advisedOtherwise.length > 0 ? [...opening(bridge), ...nothing] : nothing;
}
