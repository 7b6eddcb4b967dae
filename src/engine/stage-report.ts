import type { CacheKey } from "./digest.ts";
import type { Origin } from "./origin.ts";

export interface BranchCount {
  total: number;
  ran: number;
  cached: number;
}

/** What a run did about one stage. */
export type StageReport = { name: string } & (
  | {
      outcome: "ran" | "cached";
      /** Under which the store holds its record. */
      key: CacheKey;
      /** Why it ran, or why an earlier result was restored. */
      reasons: string[];
      origin: Origin;
      warnings: string[];
      summary?: string;
      branches?: BranchCount;
      /** Its copies, from the study's folder. */
      files: string[];
    }
  | { outcome: "failed"; error: string; badInput: boolean }
  | { outcome: "skipped"; blockedBy: string[]; interrupted?: true }
);
