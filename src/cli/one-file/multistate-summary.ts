// What `survival --multistate` prints on a terminal.
import { flagMeanings } from "../../ecology/tags/multistate/flags.ts";
import { extensionNames } from "../../ecology/tags/multistate/m-array.ts";
import type { MultistateFit, RateSummary } from "../../ecology/tags/multistate/posterior.ts";
import { listYears } from "../../ecology/years.ts";
import { wrapped } from "../terminal.ts";
import { fixed, type Row, textTable } from "./text-table.ts";

const MARKS = { "": " ", "no birds": "", confounded: "?", weak: "~" } as const;
/** So many columns of colonies fit in a terminal. */
const ACROSS = 4;

/** A column for each colony, in as many tables as that takes. */
function byColony(colonies: string[], first: string, rows: [label: string, cell: (colony: string) => string][]) {
  const labels: Row[] = rows.map(([label], i) => ({ label, i }));
  return colonies.flatMap((_, start) => {
    if (start % ACROSS > 0) return [];
    const columns = colonies.slice(start, start + ACROSS).map((colony) => [
      // The space keeps a colony that is named by a number in its place.
      `${colony} `,
      (row: Row) => rows[row.i as number]![1](colony),
    ]);
    return [...textTable(labels, { [first]: (row) => row.label, ...Object.fromEntries(columns) }), ""];
  });
}

export function multistateSummary({
  colonies,
  years,
  birds,
  extensions,
  rates,
  averages,
  converged,
}: MultistateFit): string[] {
  const shown = (rate?: Pick<RateSummary, "mean" | "sd">): string =>
    rate ? `${fixed(rate.mean, 2)} (${fixed(rate.sd, 2)})` : "";
  const find = (parameter: string, colony: string | null, year: number | null): RateSummary | undefined =>
    rates.find(
      (it) => it.parameter === parameter && it.colony === colony && it.year === year && (it.to ?? colony) === colony,
    );
  const marked = (rate: RateSummary): string =>
    rate.flag === "no birds" ? "no birds" : shown(rate) + MARKS[rate.flag];
  const survival = (parameter: string, title: string): string[] =>
    byColony(colonies, title, [
      ...years
        .slice(0, -1)
        .map((year): [string, (colony: string) => string] => [
          `${year} to ${year + 1}`,
          (colony) => marked(find(parameter, colony, year)!),
        ]),
      [
        "mean, without ? ~",
        (colony) =>
          shown(
            averages.findLast(
              (it) => it.parameter === parameter && it.colony === (colonies.length > 1 ? colony : null),
            ),
          ),
      ],
    ]);
  const staying = byColony(colonies.length > 1 ? colonies : [], "Share that stays", [
    ["under two", (colony) => marked(find("move_young", colony, null)!)],
    ["two or older", (colony) => marked(find("move_adult", colony, null)!)],
  ]);
  const [first, adult] = ["hand_reared_jv", "hand_reared_ad"].map((name) => shown(find(name, null, null)));
  const added = extensionNames(extensions);
  return [
    ...wrapped(
      `${birds} birds, ${listYears(years)}${added.length > 0 ? `, with ${added.join(", ")}` : ""}. ` +
        `Posterior means, with standard deviations.${converged ? "" : " THE POSTERIOR DID NOT CONVERGE."}`,
    ),
    "",
    ...survival("phi_ad", "Adult survival"),
    ...survival("phi_jv", "First-year survival"),
    ...staying,
    ...(extensions.handRearing
      ? [
          ...wrapped(
            `Those are wild birds. Hand-rearing adds ${first} to the log odds of first-year survival, and ${adult} to that of adult survival.`,
          ),
          "",
        ]
      : []),
    ...wrapped(`Confounded: ${flagMeanings.confounded}.`, "? "),
    ...wrapped(`Weak: ${flagMeanings.weak}.`, "~ "),
    "--out DIR writes every rate, with detection and movement.",
  ];
}
