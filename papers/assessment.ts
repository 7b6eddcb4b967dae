// What the annual assessment hands to the papers. If you change one of these, `demersus reproduce` says what moved.
import type {
  biomassIndices,
  moultSeries,
  readCatches,
  readMoultTotals,
  readOilSpills,
  readResponse,
  readSurveyStrata,
  readTagRecords,
  sardineFutures,
  tagHistories,
} from "demersus";
import type { Result, Settings } from "./shorthand.ts";

export interface Assessment {
  colony: string;
  listed: Result<typeof readMoultTotals>;
  moultRules: { sheddingDays: number };
  series: Result<typeof moultSeries>;
  records: Result<typeof readTagRecords>;
  tagRules: Settings<typeof tagHistories> & { months: number[] };
  histories: Result<typeof tagHistories>;
  strata: Result<typeof readSurveyStrata>;
  regions: Settings<typeof biomassIndices>["regions"];
  indices: Result<typeof biomassIndices>;
  catches: Result<typeof readCatches>;
  tables: Record<"fledging" | "breeders" | "nests" | "survival" | "foraging", Result<typeof readResponse>>;
  spills: Result<typeof readOilSpills>;
  futures: Result<typeof sardineFutures>;
  horizon: number;
}
