import type { Forecast } from "../../src/ecology/projections/forecast.ts";
import type { SardineFutures } from "../../src/ecology/projections/futures.ts";
import type { Projection } from "../../src/ecology/projections/projection.ts";
import type { GivenTrajectories } from "../../src/ecology/projections/trajectories.ts";
import { kind } from "../../src/engine/stage.ts";

/** Null if its optional file is absent. */
export const sardineTrajectories = kind<GivenTrajectories[] | null>("sardine trajectories");
export const sardineFutures = kind<SardineFutures>("sardine futures");
export const projections = kind<Projection[]>("projections");
export const forecast = kind<Forecast>("a forecast");
