// A bridge as a CSV and a figure.

import { drawChart } from "../../report/draw.ts";
import { withTitle } from "../../report/picture.ts";
import { waterfallChart } from "../../report/waterfall.ts";
import { cautionsOf } from "../../report/words.ts";
import { toCsv } from "../../tables/write-csv.ts";
import { decimalsApart, figure, signed } from "../figures.ts";
import { type Bridge, type Bridged, moves, rankedCauses } from "./result.ts";

export function bridgeCsv({ from, to, basis, exact, orders, steps, causes, headlines }: Bridge): string {
  const rows = headlines.flatMap((headline) =>
    headline.steps.map((share, i) => {
      const cause = causes.findIndex((it) => it.steps.includes(i));
      return { headline, step: i + 1, cause, ...steps[i]!, ...share };
    }),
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
    shown_as: (row) => causes[row.cause]!.name,
    shown_effect: (row) => row.headline.causes[row.cause]!.effect,
    words: (row) => row.headline.words,
    lead: (row) => row.headline.lead,
    years_before: (row) => row.headline.years?.before,
    years_after: (row) => row.headline.years?.after,
  });
}

/** One waterfall, of the first lead number that moved by more than noise if any did, unless `all` are wanted. */
export async function bridgeFigure(bridge: Bridge, all: boolean): Promise<string> {
  const { from, to, headlines, advisedOtherwise } = bridge;
  const isClear = ({ causes }: Bridged): boolean => causes.some((it) => it.effect !== 0 && !it.withinNoise);
  const rank = (it: Bridged): number => (it.lead ? (isClear(it) ? 0 : 1) : 2);
  const ranked = headlines.toSorted((a, b) => rank(a) - rank(b));
  const shown = (ranked.some(moves) ? ranked.filter(moves) : ranked).slice(0, all ? undefined : 1);
  const short = (name: string): string => (name.length > 60 ? `${name.slice(0, 59)}…` : name);
  const waterfallOf = (headline: Bridged): Parameters<typeof waterfallChart>[0][number] => {
    const { words, before, after, years } = headline;
    const level = (name: string, value: number, span?: string): { name: string; value: number; text: string } => ({
      name: span ? `${name} (${span})` : name,
      value,
      text: figure(value, decimalsApart(before, after, 3)),
    });
    return {
      title: words,
      from: level(from, before, years?.before),
      to: level(to === from ? `${to} again` : to, after, years?.after),
      steps: rankedCauses(bridge, headline).map((it, i) => ({
        ...it,
        name: `${i + 1}. ${short(it.name)}`,
        text: signed(it.effect, 3),
      })),
    };
  };
  const cautions = [
    ...cautionsOf({ simulated: shown.some((it) => it.simulated), converged: shown.every((it) => it.converged) }),
    ...(advisedOtherwise.length > 0 ? ["From the mode, not the posterior that was advised on"] : []),
  ];
  const svg = await drawChart(waterfallChart(shown.map(waterfallOf), cautions));
  return withTitle(svg, "A waterfall of the changes that moved the headline numbers");
}
