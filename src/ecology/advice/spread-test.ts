import { isJointMode, type PopulationFit, settingsOf } from "../population/fit.ts";
import type { SardineFutures } from "../projections/futures.ts";
import { type RuleOutcome, ruleOutcomes } from "../projections/scenario.ts";
import { startFrom } from "../projections/start.ts";
import { refitWith } from "./sensitivity.ts";

/** A fit as it stands, and with the other form of the spread of mortality. */
export interface SpreadTest {
  /** The form that the study uses. */
  used: "printed" | "constant";
  /** If not, there are no outcomes. */
  refitted: boolean;
  before: RuleOutcome[];
  /** Empty if the refit failed. */
  after: RuleOutcome[];
  fault: string;
}

/**
 * A joint mode is fitted again. Any other fit is not tested: changing the spread in the projected years alone
 * understates the effect, and sampling again would double the study's time.
 */
export function testSpread(
  { used, mode }: { used: SpreadTest["used"]; mode: PopulationFit | null },
  futures: SardineFutures,
  plan: { horizon: number; seed: string },
): SpreadTest {
  if (!mode || !isJointMode(mode)) return { used, refitted: false, before: [], after: [], fault: "" };
  const structure = { ...mode.structure, mortalitySpread: used === "printed" ? "constant" : "printed" } as const;
  const { fit, fault } = refitWith(mode.data, { ...settingsOf(mode), structure });
  const outcomes = (of: PopulationFit): RuleOutcome[] => ruleOutcomes(startFrom(of, futures.series), futures, plan);
  return { used, refitted: true, before: outcomes(mode), after: fit ? outcomes(fit) : [], fault };
}
