import type { EncounterHistories, Removal } from "../../src/ecology/tags/histories.ts";
import type { TagRecords } from "../../src/ecology/tags/records.ts";
import type { GroupedHistories, SurvivalAnalysis } from "../../src/ecology/tags/survival.ts";
import { kind } from "../../src/engine/stage.ts";

export const markHistories = kind<GroupedHistories>("histories from a MARK file");
export const tagSurvival = kind<SurvivalAnalysis[]>("survival models");
export const tagRecords = kind<TagRecords>("tag records");
export const tagHistories = kind<EncounterHistories & { removals: Removal[] }>("encounter histories");
