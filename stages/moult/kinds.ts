import type { SeasonCurve } from "../../src/ecology/moult/curve.ts";
import type { ListedTotal, MoultSeries } from "../../src/ecology/moult/series.ts";
import type { MoultCount, MoultTotal } from "../../src/ecology/moult/totals.ts";
import { kind } from "../../src/engine/stage.ts";

export const moultCounts = kind<MoultCount[]>("moult counts");
export const listedTotals = kind<ListedTotal[]>("listed moult totals");
export const moultCurves = kind<SeasonCurve[]>("moult curves");
export const moultTotals = kind<MoultTotal[]>("fitted moult totals");
export const moultSeries = kind<MoultSeries>("a moult series");
