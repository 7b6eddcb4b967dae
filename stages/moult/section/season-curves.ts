import { expectedCount } from "../../../src/ecology/moult/curve.ts";
import { seasonLabel, seasonLength } from "../../../src/ecology/moult/season.ts";
import type { MoultTotal } from "../../../src/ecology/moult/totals.ts";
import { range } from "../../../src/numerics/summaries.ts";
import type { Chart } from "../../../src/report/blocks.ts";
import { amount, type Channel, line, points } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { cautionsOf } from "../../report/wording.ts";

export function dayAxis(title: string | null): Channel {
  return amount("day", title, { scale: { domain: [0, 366], nice: false }, axis: { values: [0, 100, 200, 300] } });
}

/** The counts, then the fitted curve: closely near a peak, however narrow, and sparsely elsewhere. */
export function curveRows({ season, visits, fit }: MoultTotal): { day: number; count?: number; fitted?: number }[] {
  if (!fit) return visits;
  const step = (day: number): number =>
    Math.min(15, ...fit.curve.flatMap(({ peak, sd }) => (Math.abs(day - peak) < 3 * sd + 15 ? Math.ceil(sd / 4) : [])));
  const days = range(1, seasonLength(season)).filter((day) => day === 1 || day % step(day) === 0);
  return [...visits, ...days.map((day) => ({ day, fitted: expectedCount(fit.curve, day) }))];
}

export function curveCautions(totals: readonly MoultTotal[], simulated: boolean): string[] {
  return cautionsOf({ simulated, converged: totals.every(({ fit }) => fit?.verdict.converged ?? true) });
}

/** Every season in a panel of its own, on its own scale, for judging the fits by eye. */
export function seasonCurvesChart(totals: readonly MoultTotal[], simulated: boolean): Chart {
  const several = new Set(totals.map(({ colony }) => colony)).size > 1;
  const rows = totals.flatMap((total) => {
    const { colony, season, plumage, finished, doubts } = total;
    const note = finished ? (doubts.length > 0 ? " (warning)" : "") : " (in progress)";
    const panel = `${several ? `${colony} ` : ""}${seasonLabel(season)} ${plumage}s${note}`;
    return curveRows(total).map((row) => ({ panel, ...row }));
  });
  const day = dayAxis("Day from 1 July");
  const layers = [line(day, amount("fitted", "Count")), points(day, amount("count", "Count"), undefined, { size: 16 })];
  return {
    id: "season-curves",
    ...plot(rows, layers, { wrap: ["panel", 2], height: 130, free: ["x", "y"] }),
    cautions: curveCautions(totals, simulated),
  };
}
