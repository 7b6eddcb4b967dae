// What `survival` prints on a terminal.
import { bestFit, POOLED, type SurvivalAnalysis } from "../../ecology/tags/survival.ts";
import { listYears } from "../../ecology/years.ts";
import { wrapped } from "../terminal.ts";
import type { FileAnalysis } from "./analysis.ts";
import { fixed, type Row, textTable } from "./text-table.ts";

export function survivalSummary(analysis: FileAnalysis, result: SurvivalAnalysis): string[] {
  const { group, animals, occasions, intervals, cHat } = result;
  const rows = (name: string): Row[] => analysis.table(name).filter((row) => row.group === group);
  const best = bestFit(result)?.model;
  const estimates = textTable(
    rows("estimates.csv").filter(({ model }) => model === best),
    {
      parameter: (row) => row.parameter,
      occasion: (row) => row.occasion,
      estimate: (row) => fixed(row.estimate, 3),
      lower: (row) => fixed(row.lower_adjusted, 3),
      upper: (row) => fixed(row.upper_adjusted, 3),
      "": (row) => (row.at_bound ? "on a bound" : row.identifiable ? "" : "not identifiable"),
    },
  );
  return [
    `${group === POOLED ? "" : `Group ${group}: `}${animals} animals, occasions ${listYears(occasions)}`,
    ...(intervals
      ? wrapped(
          `The intervals are ${intervals.map((it) => Number(it.toPrecision(3))).join(", ")}, and survival is for an interval of 1.`,
        )
      : []),
    "",
    ...textTable(rows("models.csv"), {
      model: (row) => row.model,
      "-2 ln L": (row) => fixed(row.minus2_log_lik, 3),
      parameters: (row) => row.parameters,
      AICc: (row) => fixed(row.aicc, 2),
      QAICc: (row) => fixed(row.qaicc, 2),
      ΔQAICc: (row) => fixed(row.delta_qaicc, 2),
      "": (row) => (row.converged ? "" : "did not converge"),
    }),
    "",
    ...textTable(rows("tests.csv"), {
      test: (row) => row.test,
      "χ²": (row) => fixed(row.chi_square, 3),
      df: (row) => row.df,
      P: (row) => fixed(row.p, 3).replace("0.000", "<0.001"),
      signed: (row) => fixed(row.signed, 3),
    }),
    "",
    ...(best
      ? [
          ...wrapped(`${best} has the lowest QAICc. Its 95% intervals allow for ĉ = ${cHat.toFixed(2)}.`),
          "",
          ...estimates,
          "",
        ]
      : []),
  ];
}
