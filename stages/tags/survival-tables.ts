import type { RateEstimate } from "../../src/ecology/tags/fit-survival.ts";
import { bestFit, logitInterval, type SurvivalAnalysis } from "../../src/ecology/tags/survival.ts";
import type { Origin } from "../../src/engine/origin.ts";
import { toCsv } from "../../src/tables/write-csv.ts";

const interval = ({ estimate, se }: RateEstimate, cHat: number): number[] =>
  se === null ? [] : logitInterval(estimate!, se * Math.sqrt(cHat));

export function survivalTables(analyses: readonly SurvivalAnalysis[], origin: Origin): Record<string, string> {
  const fits = analyses.flatMap((analysis) =>
    analysis.fits.map((fit) => ({ ...analysis, ...fit, best: bestFit(analysis) })),
  );
  const estimates = fits.flatMap((fit) => fit.estimates.map((estimate) => ({ ...fit, ...estimate })));
  const tests = analyses.flatMap((analysis) => analysis.tests.map((test) => ({ ...analysis, ...test })));
  const components = tests.flatMap((test) =>
    test.components.map((part) => ({ ...test, ...part, directional: test.signed !== null })),
  );
  return {
    "models.csv": toCsv(fits, {
      model: (row) => row.model,
      minus2_log_lik: (row) => row.minus2LogLik,
      parameters: (row) => row.parameters,
      aicc: (row) => row.aicc,
      qaicc: (row) => row.qaicc,
      delta_qaicc: ({ qaicc, best, verdict }) => (verdict.converged && qaicc !== null ? qaicc - best!.qaicc! : null),
      c_hat: (row) => row.cHat,
      group: (row) => row.group,
      animals: (row) => row.animals,
      releases: (row) => row.releases,
      converged: (row) => row.verdict.converged,
      warning: (row) => row.verdict.reason,
      origin: () => origin,
    }),
    "estimates.csv": toCsv(estimates, {
      group: (row) => row.group,
      model: (row) => row.model,
      parameter: (row) => row.parameter,
      occasion: ({ occasions, occasion }) => (occasion === null ? null : occasions[occasion]),
      estimate: (row) => row.estimate,
      se: (row) => row.se,
      lower: (row) => interval(row, 1)[0],
      upper: (row) => interval(row, 1)[1],
      lower_adjusted: (row) => interval(row, row.cHat)[0],
      upper_adjusted: (row) => interval(row, row.cHat)[1],
      identifiable: (row) => row.estimate !== null,
      at_bound: (row) => row.atBound,
      converged: (row) => row.verdict.converged,
      origin: () => origin,
    }),
    "tests.csv": toCsv(tests, {
      group: (row) => row.group,
      test: (row) => row.test,
      chi_square: (row) => row.chiSquare,
      df: (row) => row.df,
      p: (row) => row.p,
      signed: (row) => row.signed,
      c_hat: (row) => row.chiSquare / row.df,
      origin: () => origin,
    }),
    "test-components.csv": toCsv(components, {
      group: (row) => row.group,
      test: (row) => row.test,
      occasion: (row) => row.occasions[row.occasion],
      chi_square: (row) => row.chiSquare,
      df: (row) => row.df,
      signed: (row) => (row.directional ? row.signed : null),
      method: (row) => row.method,
      origin: () => origin,
    }),
  };
}
