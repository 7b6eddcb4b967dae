import type { GroupedHistories, SurvivalAnalysis } from "../../src/ecology/tags/survival.ts";
import { kind } from "../../src/engine/stage.ts";

export const markHistories = kind<GroupedHistories>("histories from a MARK file");
export const tagSurvival = kind<SurvivalAnalysis[]>("survival models");
