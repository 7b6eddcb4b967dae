// A bridge as a table for the terminal, a CSV and a figure.

import { cautionsOf } from "../../../stages/report/wording.ts";
import type { Share } from "../../numerics/attribution.ts";
import { drawChart } from "../../report/draw.ts";
import { waterfallChart } from "../../report/waterfall.ts";
import { toCsv } from "../../tables/write-csv.ts";
import { cautionsOn, figure, signed } from "../headlines.ts";
import { columns, wrapped } from "../terminal.ts";

export interface Step {
  kind: string;
  name: string;
  detail: string;
}

/** One headline number, with a share for each step. */
export interface Bridged {
  stage: string;
  quantity: string;
  label: string;
  before: number;
  after: number;
  change: number;
  /** Two Monte Carlo errors of a difference. */
  noise: number;
  /** Of every study on the way. */
  simulated: boolean;
  converged: boolean;
  steps: (Share & { withinNoise: boolean })[];
}

export interface Bridge {
  from: string;
  to: string;
  basis: string;
  /** Whether every order was tried. */
  exact: boolean;
  orders: number;
  steps: Step[];
  headlines: Bridged[];
}

const moves = ({ steps }: Bridged): boolean => steps.some(({ least, most }) => least !== 0 || most !== 0);

/** Past a few, the numbers that no step moves beyond its noise are only named. */
function worthShowing(headlines: readonly Bridged[]): Bridged[] {
  const moving = headlines.filter(moves);
  const clear = moving.filter(({ steps, noise }) => steps.some(({ least, most }) => Math.max(-least, most) > noise));
  return moving.length > 4 && clear.length > 0 ? clear : moving;
}

export function bridgeCsv({ from, to, basis, exact, orders, steps, headlines }: Bridge): string {
  const rows = headlines.flatMap((headline) =>
    headline.steps.map((share, i) => ({ headline, step: i + 1, ...steps[i]!, ...share })),
  );
  return toCsv(rows, {
    quantity: (row) => row.headline.quantity,
    step: (row) => row.step,
    kind: (row) => row.kind,
    change: (row) => row.name,
    detail: (row) => row.detail,
    effect: (row) => row.effect,
    least: (row) => row.least,
    most: (row) => row.most,
    within_noise: (row) => row.withinNoise,
    noise: (row) => row.headline.noise,
    before: (row) => row.headline.before,
    after: (row) => row.headline.after,
    stage: (row) => row.headline.stage,
    from: () => from,
    to: () => to,
    basis: () => basis,
    orders: () => orders,
    all_orders: () => exact,
    converged: (row) => row.headline.converged,
    simulated: (row) => row.headline.simulated,
  });
}

export function bridgeFigure({ from, to, steps, headlines }: Bridge): Promise<string> {
  const shown = headlines.some(moves) ? worthShowing(headlines) : headlines;
  const short = (name: string): string => (name.length > 60 ? `${name.slice(0, 59)}…` : name);
  const waterfalls = shown.map(({ label, before, after, steps: shares }) => ({
    title: label,
    from: { name: from, value: before },
    to: { name: to, value: after },
    steps: shares.map((share, i) => ({ name: `${i + 1}. ${short(steps[i]!.name)}`, ...share })),
  }));
  const cautions = cautionsOf({
    simulated: shown.some((it) => it.simulated),
    converged: shown.every((it) => it.converged),
  });
  return drawChart(waterfallChart(waterfalls, cautions));
}

export function bridgeLines({ from, to, exact, orders, steps, headlines }: Bridge): string[] {
  if (steps.length === 0) return [`Nothing that bears on a number changed from ${from} to ${to}.`];
  const shown = worthShowing(headlines);
  const tables = shown.flatMap((headline) => {
    const { quantity, before, after, change } = headline;
    const rows = headline.steps.map(({ effect, least, most, withinNoise }, i) => [
      `${i + 1}. ${steps[i]!.name}`,
      signed(effect, 4),
      signed(least, 4) === signed(most, 4) ? "" : `(${signed(least, 4)} to ${signed(most, 4)})`,
      withinNoise ? "within Monte Carlo noise" : "",
    ]);
    const title = `${quantity}: from ${figure(before, 4)} to ${figure(after, 4)} ${cautionsOn(headline)}`.trimEnd();
    return ["", title, ...columns([...rows, ["total", signed(change, 4)]]).map((line) => `  ${line}`)];
  });
  const named = (what: string, which: readonly Bridged[]): string[] =>
    which.length > 0 ? ["", ...wrapped(`${what}: ${which.map(({ quantity }) => quantity).join(", ")}.`)] : [];
  const averaged = `Each effect is the mean over ${exact ? `all ${orders} orders` : `a sample of ${orders} orders`} of the changes. Brackets give its range.`;
  return [
    `From ${from} to ${to}`,
    ...steps.flatMap(({ name, detail }, i) => wrapped(detail ? `${name}: ${detail}` : name, `  ${i + 1}. `)),
    ...tables,
    ...named(
      "Every step is within Monte Carlo noise for",
      headlines.filter((it) => moves(it) && !shown.includes(it)),
    ),
    ...named(
      "These did not move",
      headlines.filter((it) => !moves(it)),
    ),
    ...(orders > 1 ? ["", averaged] : []),
  ];
}
