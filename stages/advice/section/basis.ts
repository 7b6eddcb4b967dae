import { groupBy } from "../../../src/numerics/group-by.ts";
import { inWords } from "../../report/wording.ts";

/** Each of `data` is a series "of" its years. Those of the same years are named together. */
export function basisInWords(model: string, data: readonly string[]): string {
  const series = data.map((words) => words.split(/(?= of \d{4})/, 2));
  const groups = groupBy(series, ([, years = ""]) => years).map(
    (same) => inWords(same.map(([name]) => name!)) + (same[0]![1] ?? ""),
  );
  return `The answer comes from ${model}${groups.length > 0 ? `, which was fitted to ${groups.join(", and to ")}` : ""}.`;
}
