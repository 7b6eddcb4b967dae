import type { Advice as Headlines } from "../../../src/ecology/advice/headlines.ts";
import { NO_FISHING } from "../../../src/ecology/projections/harvest-rule.ts";
import { mainProjections, type Projection } from "../../../src/ecology/projections/projection.ts";
import { groupBy } from "../../../src/numerics/group-by.ts";

export type Advice = Omit<Headlines, "headlines"> & {
  headlines: (Headlines["headlines"][number] & { meaningless?: string })[];
  lead?: {
    colony: string;
    counts: { year: number; females: number }[];
    fitted?: { year: number; median: number; lower: number; upper: number }[];
    data: string[];
    limits: { title: string; text: string }[];
  };
};

/** The fished scenarios of the fit that the advice rests on. Without advice, of the first that converged on real data, if any did. */
export function leadingScenarios(projections: readonly Projection[], advice?: Advice): Projection[] {
  const fished = mainProjections(projections).filter(({ rule }) => rule !== NO_FISHING);
  if (advice) {
    const rule = advice.headlines.find(({ basis }) => basis.fit === advice.own)?.basis.rule;
    return fished.filter((it) => it.fit === advice.own && it.rule === rule);
  }
  const all = groupBy(fished, ({ fit, rule }) => [fit, rule]);
  const converged = all.filter(([first]) => first!.converged);
  return converged.find(([first]) => first!.origin !== "simulated") ?? converged[0] ?? all[0] ?? [];
}

export const ratiosOf = (advice: Advice): Advice["headlines"] =>
  advice.headlines.filter(({ statistic }) => statistic === "fishing_ratio");
