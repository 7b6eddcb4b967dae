import { add, sum } from "../../numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../numerics/model/compiled-model.ts";
import { estimatesOf } from "../../numerics/model/fit.ts";
import { fitByLaplace } from "../../numerics/model/laplace-fit.ts";
import type { Model } from "../../numerics/model/model.ts";
import { logitCost } from "../../numerics/sample/unconstrain.ts";
import { asPopulationFit, type PopulationFit, withSigmaTilde } from "./fit.ts";
import { overSmoothPieces } from "./mode.ts";
import { type PopulationEvaluation, populationModel } from "./model.ts";
import { declareParameters, startingAt } from "./parameters.ts";

/** Integrates out X and logit h, starting from an earlier fit. That frees σ̃, unless it is to be `held`. */
export function fitLaplace(mode: PopulationFit, held: number | undefined): PopulationFit {
  const { data, structure } = mode;
  const settings = withSigmaTilde(mode, held);
  const parameters = startingAt(declareParameters(data, structure, settings), estimatesOf(mode));
  const joint = populationModel(data, structure, parameters);
  const model: Model<PopulationEvaluation> = {
    ...joint,
    evaluate(value) {
      const evaluation = joint.evaluate(value);
      // The beta density is of h, but the integral is over its logit: −ln h(1 − h) is added.
      const logits = data.years.map(({ year }) => value(`logit_h_${year}`));
      const jacobian = sum(logits.map(logitCost));
      const { components } = evaluation;
      return { ...evaluation, components: { ...components, reproduction: add(components.reproduction!, jacobian) } };
    },
  };
  const compiled = new CompiledModel(model);
  const solve = (): ReturnType<typeof fitByLaplace> => fitByLaplace(compiled, compiled.start, settings.maxIterations);
  const fit = overSmoothPieces(compiled, data, solve, ({ objective }) => objective);
  return asPopulationFit(fit, { compiled, x: fit.x }, data, settings);
}
