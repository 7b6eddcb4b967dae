import type { ComputedCell } from "../../src/ecology/reproduction/computed.ts";
import { kind } from "../../src/engine/stage.ts";

export const computedCells = kind<ComputedCell[]>("values for printed cells");
