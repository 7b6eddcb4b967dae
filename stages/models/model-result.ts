import type { Origin } from "../../src/engine/origin.ts";
import type { StageResult } from "../../src/engine/stage.ts";
import type { ModelFit } from "../../src/numerics/model/fit.ts";
import { listed } from "../../src/numerics/model/listed.ts";
import type { ModelPosterior } from "../../src/numerics/sample/own-model.ts";
import { total } from "../../src/numerics/summaries.ts";
import { fitTables } from "./fit-tables.ts";
import { posteriorTables } from "./posterior-tables.ts";

interface Context {
  origin: Origin;
  warn(message: string): void;
}

type Fit = ModelFit & { warnings?: readonly string[] };
type Result<T> = StageResult<T> & { files: Record<string, string>; summary: string };

const outcome = (converged: boolean): string => (converged ? "converged" : "DID NOT CONVERGE");

export function fitResult<T extends Fit>(fit: T, { origin, warn }: Context): Result<T> {
  const { verdict, parameters, objective, warnings = [] } = fit;
  if (!verdict.converged) warn(`The fit did not converge: ${verdict.reason}. Do not rely on it.`);
  for (const warning of warnings) warn(warning);
  const bounded = parameters.filter(({ atBound }) => atBound).map(({ name, estimate }) => `${name} = ${estimate}`);
  if (bounded.length > 0) warn(`On a bound, and so without a standard error: ${listed(bounded)}.`);
  const summary = `objective ${objective.toFixed(2)}, ${outcome(verdict.converged)}`;
  return { value: fit, files: fitTables(fit, origin), summary };
}

export function posteriorResult<T extends ModelPosterior>(posterior: T, { origin, warn }: Context): Result<T> {
  const { faults, warnings, summaries, chains } = posterior;
  if (faults.length > 0) {
    warn(
      `The posterior did not converge: ${faults.join("; ")}. Do not rely on it. ` +
        "Raise thin for more effective draws, or targetAcceptance against divergences.",
    );
  }
  for (const warning of warnings) warn(warning);
  const count = (what: "divergences" | "transitions"): number =>
    total(chains.map(({ statistics }) => statistics[what]));
  const sizes = summaries.map(({ essBulk }) => essBulk).filter(Number.isFinite);
  const ess = sizes.reduce((least, size) => Math.min(least, size), sizes[0] ?? 0).toFixed(0);
  const summary = `least ESS ${ess}, ${count("divergences")} of ${count("transitions")} divergent, ${outcome(faults.length === 0)}`;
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
