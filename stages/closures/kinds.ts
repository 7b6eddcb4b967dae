import type { ClosureEffect, ClosureResponse } from "../../src/ecology/closures/effects.ts";
import type { ClosurePower } from "../../src/ecology/closures/power.ts";
import type { ClosureProjections } from "../../src/ecology/closures/projections.ts";
import { kind } from "../../src/engine/stage.ts";

/** Null if its optional file is absent. */
export const closureResponses = kind<ClosureResponse[] | null>("closure responses");
export const closurePower = kind<ClosurePower[]>("a power analysis");
export const closureEffects = kind<ClosureEffect[]>("closure effects");
export const closureProjections = kind<ClosureProjections>("closure projections");
