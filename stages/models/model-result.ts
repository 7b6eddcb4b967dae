import type { Origin } from "../../src/engine/origin.ts";
import type { StageResult } from "../../src/engine/stage.ts";
import type { ModelFit } from "../../src/numerics/model/fit.ts";
import { listed } from "../../src/numerics/model/listed.ts";
import type { ModelPosterior } from "../../src/numerics/sample/own-model.ts";
import { fitTables } from "./fit-tables.ts";
import { posteriorTables } from "./posterior-tables.ts";
import { convergenceLine } from "./sampling-summary.ts";

interface Context {
  origin: Origin;
  warn(message: string): void;
}

type Fit = ModelFit & { warnings?: readonly string[] };
type Result<T> = StageResult<T> & { files: Record<string, string>; summary: string };

function fitResult<T extends Fit>(fit: T, { origin, warn }: Context): Result<T> {
  const { verdict, parameters, objective, warnings = [] } = fit;
  if (!verdict.converged) warn(`The fit did not converge: ${verdict.reason}. Do not rely on it.`);
  for (const warning of warnings) warn(warning);
  const bounded = parameters.filter(({ atBound }) => atBound).map(({ name, estimate }) => `${name} = ${estimate}`);
  if (bounded.length > 0) warn(`On a bound, and so without a standard error: ${listed(bounded)}.`);
  const summary = `objective ${objective.toFixed(2)}, ${verdict.converged ? "converged" : "DID NOT CONVERGE"}`;
  return { value: fit, files: fitTables(fit, origin), summary };
}

export function posteriorResult<T extends ModelPosterior>(posterior: T, { origin, warn }: Context): Result<T> {
  const chains = posterior.chains.map(({ statistics }) => statistics);
  const summary = convergenceLine({ ...posterior, chains }, warn);
  for (const warning of posterior.warnings) warn(warning);
  return { value: posterior, files: posteriorTables(posterior, origin), summary };
}

/** What a stage returns for a fit or a posterior: its standard tables and its line, with its warnings passed on. */
export function modelResult<T extends Fit | ModelPosterior>(estimated: T, context: Context): Result<T> {
  if (estimated instanceof Promise)
    throw new TypeError("modelResult was given a promise. Write await before sampleModel.");
  if (typeof context?.warn !== "function" || context.origin === undefined)
    throw new TypeError("The second argument of modelResult must be the stage's { origin, warn }.");
  const result = "verdict" in estimated ? fitResult(estimated, context) : posteriorResult(estimated, context);
  return { ...result, value: estimated };
}
