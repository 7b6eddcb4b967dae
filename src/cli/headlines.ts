import type { Cells, Headline } from "../audit/headlines.ts";
import { groupBy } from "../ecology/group-by.ts";
import { columns, paint, printable, wrapped } from "./terminal.ts";

export function figure(value: number, decimals = 2): string {
  if (Number.isNaN(value)) return "undefined";
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}

export function cautionsOn({ simulated, converged }: Pick<Headline, "simulated" | "converged">): string {
  return [simulated ? "[simulated input]" : "", converged ? "" : "[DID NOT CONVERGE]"].filter(Boolean).join(" ");
}

/** A table for each fit, with a column for each distribution of the sardine, and then its caveats. */
export function headlineLines(headlines: readonly (Headline & { cells: Cells })[]): string[] {
  return groupBy(headlines, ({ stage, cells }) => [stage, cells.fit]).flatMap((group) => {
    const { stage, cells } = group[0]!;
    const title = cells.fit ? `From "${cells.fit}": ${cells.horizon} years under ${cells.rule}` : `From ${stage}`;
    const cautions = cautionsOn({
      simulated: group.some((it) => it.simulated),
      converged: group.every((it) => it.converged),
    });
    const distributions = [...new Set(group.map((it) => it.cells.distribution))];
    const rows = groupBy(group, (it) => it.cells.label ?? it.quantity).map((same) => [
      same[0]!.cells.label ?? same[0]!.quantity,
      ...distributions.map((distribution) => {
        const { estimate, lower, upper } = same.find((it) => it.cells.distribution === distribution) ?? {};
        if (estimate === undefined) return "";
        return figure(estimate) + (Number.isNaN(lower! + upper!) ? "" : ` (${figure(lower!)} to ${figure(upper!)})`);
      }),
      same[0]!.cells.interval ?? "",
    ]);
    const header = cells.distribution ? [["sardine as in", ...(distributions as string[]), "interval"]] : [];
    const caveats = new Set(group.flatMap((it) => it.cells.caveats?.split(" | ") ?? []).filter(Boolean));
    return [
      "",
      `${printable(title)} ${paint(process.stdout, "yellow", cautions)}`.trimEnd(),
      ...columns([...header, ...rows]).map((line) => `  ${line}`),
      ...[...caveats].flatMap((caveat) => wrapped(caveat, "  - ")),
    ];
  });
}

export const signed = (value: number, decimals: number): string => (value > 0 ? "+" : "") + figure(value, decimals);
