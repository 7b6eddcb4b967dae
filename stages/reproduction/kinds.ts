import type { Reproduction } from "../../src/ecology/reproduction/compare.ts";
import type { ComputedCell } from "../../src/ecology/reproduction/computed.ts";
import type { LinearTotal } from "../../src/ecology/reproduction/moult.ts";
import type { PrintedCell } from "../../src/ecology/reproduction/printed.ts";
import { kind } from "../../src/engine/stage.ts";

export const linearTotals = kind<LinearTotal[]>("interpolated moult totals");
export const printedCells = kind<PrintedCell[]>("printed cells");
export const computedCells = kind<ComputedCell[]>("values for printed cells");
export const reproduction = kind<Reproduction>("a comparison with the papers");
