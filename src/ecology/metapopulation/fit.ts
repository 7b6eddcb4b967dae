import { asNumber } from "../../numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../numerics/model/compiled-model.ts";
import { describeFit, lookupAt, lowestMinimum, type ModelFit } from "../../numerics/model/fit.ts";
import { asNumbers } from "../../numerics/model/model.ts";
import type { AreaYear } from "./dynamics.ts";
import { metapopulationModel, seenName } from "./model.ts";
import { valueIn } from "./series.ts";
import type { Observable, Problem } from "./structure.ts";

export interface FittedYear extends AreaYear<number> {
  projected: boolean;
  /** The moulters that the counts would see: q times the model's. Null where there are no counts. */
  moultersSeen: number | null;
  observed: Record<Observable, number | null>;
}

export interface MetapopulationFit extends Omit<ModelFit, "components"> {
  components: { component: string; value: number }[];
  years: FittedYear[];
  /** Its fledging success holds random noise. */
  simulated: boolean;
}

/** This model's whole Hessian takes far longer to compile than its few evaluations take by rows. */
class RowwiseModel extends CompiledModel {
  override expand(x: Float64Array, gradient: Float64Array, hessian: Float64Array): number {
    if (x.length > 0) this.hessianRows(x, [...x.keys()], hessian);
    return this.gradient(x, gradient);
  }
}

/** The best of three widely spaced starts, since the objective has kinks and can have more than one minimum. */
export function fitMetapopulation(problem: Problem, seed: string): MetapopulationFit {
  const model = metapopulationModel(problem, seed);
  const compiled = new RowwiseModel(model);
  const free = model.parameters.filter(({ fixed }) => !fixed);
  const otherStarts = ([0, 1] as const).map((i) => Float64Array.from(free, (it) => it.otherStarts[i]));
  const fit = describeFit(compiled, lowestMinimum(compiled, [compiled.start, ...otherStarts]));

  const years = model.evaluate(lookupAt(fit)).years.map(({ area, year, females, ...scalars }): FittedYear => {
    const { observed } = problem.areas.find(({ name }) => name === area)!;
    const count = (observable: Observable): number | null => valueIn(observed[observable], year) ?? null;
    const numbers = asNumbers(scalars) as Record<keyof typeof scalars, number>;
    const seen = fit.derived[seenName(area)];
    return {
      ...numbers,
      area,
      year,
      females: females.map(asNumber),
      projected: year > problem.lastYear,
      moultersSeen: seen ? seen.estimate * numbers.moulters : null,
      observed: { moulters: count("moulters"), breeders: count("breeders"), juvenileShare: count("juvenileShare") },
    };
  });
  return {
    ...fit,
    // A quantity that only held parameters decide has no standard error, rather than one of zero.
    derived: Object.fromEntries(Object.entries(fit.derived).map(([name, it]) => [name, { ...it, se: it.se || null }])),
    components: Object.entries(fit.components).map(([component, value]) => ({ component, value })),
    years: problem.areas.flatMap(({ name }) => years.filter(({ area }) => area === name)),
    simulated: problem.fledgingSd !== undefined,
  };
}
