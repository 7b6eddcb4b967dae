import { groupBy } from "../../../src/ecology/group-by.ts";
import { NO_FISHING } from "../../../src/ecology/projections/harvest-rule.ts";
import { mainProjections, type Projection } from "../../../src/ecology/projections/projection.ts";
import type { Assessment } from "../../report/assessment.ts";

/** The fished scenarios of each fit and rule that is advised on, the study's own fit first. Without advice, of all. */
export function advisedScenarios({ projections, advice }: Assessment): Projection[][] {
  const fished = mainProjections(projections).filter(({ rule }) => rule !== NO_FISHING);
  const advised = advice?.headlines
    .filter(({ statistic }) => statistic === "fishing_ratio")
    .flatMap(({ basis }) =>
      fished.filter((it) => it.fit === basis.fit && it.rule === basis.rule && it.distribution === basis.distribution),
    );
  return groupBy(advised ?? fished, ({ fit, rule }) => [fit, rule]);
}

/** Those to draw where there is room for one fit: the first that converged on real data, if any did. */
export function leadingScenarios(assessment: Assessment): Projection[] {
  const all = advisedScenarios(assessment);
  return all.find(([first]) => first!.origin !== "simulated" && first!.converged) ?? all[0] ?? [];
}
