import { expectedCount } from "../ecology/moult/curve.ts";
import { seasonLabel, seasonLength } from "../ecology/moult/season.ts";
import type { MoultTotal } from "../ecology/moult/totals.ts";
import { range } from "../numerics/summaries.ts";
import type { Chart } from "./blocks.ts";
import { colours, INK } from "./theme.ts";
import { cautionsOf } from "./wording.ts";

/** Every season in a panel of its own, on its own scale, for judging the fits by eye. */
export function seasonCurvesChart(totals: readonly MoultTotal[], simulated: boolean): Chart {
  const several = new Set(totals.map(({ colony }) => colony)).size > 1;
  const rows = totals.flatMap(({ colony, season, plumage, visits, fit, finished, doubts }) => {
    const note = finished ? (doubts.length > 0 ? " (warning)" : "") : " (in progress)";
    const panel = `${several ? `${colony} ` : ""}${seasonLabel(season)} ${plumage}s${note}`;
    const fitted = fit
      ? range(1, seasonLength(season)).map((day) => ({ panel, day, fitted: expectedCount(fit.curve, day) }))
      : [];
    return [...visits.map(({ day, count }) => ({ panel, day, count })), ...fitted];
  });
  const x = { field: "day", type: "quantitative", title: "Day from 1 July", scale: { domain: [0, 366], nice: false } };
  const y = { type: "quantitative", title: "Count", axis: { minExtent: 34 } };
  const curve = {
    transform: [{ filter: "isValid(datum.fitted)" }],
    mark: { type: "line", color: colours[0] },
    encoding: { x, y: { ...y, field: "fitted" } },
  };
  const counts = {
    mark: { type: "circle", color: INK, size: 16, opacity: 1 },
    encoding: { x, y: { ...y, field: "count" } },
  };
  const spec = {
    facet: { field: "panel", title: null },
    columns: 4,
    spec: { width: 250, height: 120, layer: [curve, counts] },
    resolve: { scale: { x: "independent", y: "independent" } },
  } as const;
  const converged = totals.every(({ fit }) => fit?.verdict.converged ?? true);
  return { id: "season-curves", rows, spec, cautions: cautionsOf({ simulated, converged }) };
}
