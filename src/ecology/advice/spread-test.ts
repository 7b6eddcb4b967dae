import { isJointMode, type PopulationFit, settingsOf } from "../population/fit.ts";
import type { SardineFutures } from "../projections/futures.ts";
import { type RuleOutcome, ruleOutcomes } from "../projections/scenario.ts";
import { type ProjectionStart, startFrom } from "../projections/start.ts";
import { refitWith } from "./sensitivity.ts";

/** A fit as it stands, and with the other form of the spread of mortality. */
export interface SpreadTest {
  /** The form that the study uses. */
  used: "printed" | "constant";
  /** If not, only the projected years take the other form. */
  refitted: boolean;
  before: RuleOutcome[];
  /** Empty if the refit failed. */
  after: RuleOutcome[];
  fault: string;
}

/** A joint mode is fitted again. Any other fit keeps its estimates: sampling again would double the study's time. */
export function testSpread(
  { start, mode }: { start: ProjectionStart; mode: PopulationFit | null },
  futures: SardineFutures,
  plan: { horizon: number; seed: string },
): SpreadTest {
  const used = start.structure.mortalitySpread;
  const structure = { ...start.structure, mortalitySpread: used === "printed" ? "constant" : "printed" } as const;
  const refit = mode && isJointMode(mode) ? refitWith(mode.data, { ...settingsOf(mode), structure }) : undefined;
  const other = refit ? refit.fit && startFrom(refit.fit, futures.series) : { ...start, structure };
  return {
    used,
    refitted: refit !== undefined,
    before: ruleOutcomes(start, futures, plan),
    after: other ? ruleOutcomes(other, futures, plan) : [],
    fault: refit?.fault ?? "",
  };
}
