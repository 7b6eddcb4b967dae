import type { Trends } from "../../src/ecology/trends/fit-trend.ts";
import { kind } from "../../src/engine/stage.ts";

export const trends = kind<Trends>("trends");
