import { figure } from "../audit/figures.ts";
import type { Headline, HeadlineRow } from "../audit/headlines.ts";
import { groupBy } from "../numerics/group-by.ts";
import { columns, paint, printable, wrapped } from "./terminal.ts";

export function cautionsOn({ simulated, converged }: Pick<Headline, "simulated" | "converged">): string {
  return [simulated ? "[simulated input]" : "", converged ? "" : "[DID NOT CONVERGE]"].filter(Boolean).join(" ");
}

function estimateText({ estimate, lower, upper }: Headline): string {
  const interval = Number.isNaN(lower) && Number.isNaN(upper) ? "" : ` (${figure(lower)} to ${figure(upper)})`;
  return figure(estimate) + interval;
}

/** Headlines share a row if they have one label and different distributions. Any other has a row of its own. */
function rowsOf(group: readonly HeadlineRow[]): { name: string; members: HeadlineRow[] }[] {
  return groupBy(group, ({ cells }) => cells.label || cells.quantity).flatMap((same) => {
    const { label, quantity } = same[0]!.cells;
    if (groupBy(same, ({ cells }) => cells.distribution).length === same.length)
      return [{ name: label || quantity!, members: same }];
    return same.map((it) => ({ name: label ? `${label}: ${it.quantity}` : it.quantity, members: [it] }));
  });
}

function titleOf({ stage, cells: { fit, horizon, rule } }: HeadlineRow): string {
  if (!fit) return `From ${stage}`;
  return horizon && rule ? `From "${fit}": ${horizon} years under ${rule}` : `From "${fit}" in ${stage}`;
}

/** A table for each fit, with a column for each distribution of the sardine. A fit that did not converge comes last. */
export function headlineLines(headlines: readonly HeadlineRow[]): string[] {
  const converged = (group: readonly Headline[]): boolean => group.every((it) => it.converged);
  const groups = groupBy(headlines, ({ stage, cells }) => [stage, cells.fit, cells.rule, cells.horizon]);
  return [...groups.filter(converged), ...groups.filter((group) => !converged(group))].flatMap((group) => {
    const cautions = cautionsOn({ simulated: group.some((it) => it.simulated), converged: converged(group) });
    const distributions = [...new Set(group.map((it) => it.cells.distribution))];
    const rows = rowsOf(group).map(({ name, members }) => [
      name,
      ...distributions.map((distribution) => {
        const headline = members.find((it) => it.cells.distribution === distribution);
        return headline ? estimateText(headline) : "";
      }),
      members[0]!.cells.interval ?? "",
    ]);
    const header = distributions.some(Boolean) ? [["sardine as in", ...(distributions as string[]), "interval"]] : [];
    const caveats = new Set(group.flatMap((it) => it.cells.caveats?.split(" | ") ?? []).filter(Boolean));
    return [
      "",
      `${printable(titleOf(group[0]!))} ${cautions && paint(process.stdout, "yellow", cautions)}`.trimEnd(),
      ...columns([...header, ...rows]).map((line) => `  ${line}`),
      ...[...caveats].flatMap((caveat) => wrapped(caveat, "  - ")),
    ];
  });
}
