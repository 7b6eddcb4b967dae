import { multistateHistories } from "../../../stages/tags/multistate/multistate-histories.ts";
import { multistateSurvival } from "../../../stages/tags/multistate/multistate-survival.ts";
import { readEncounters } from "../../../stages/tags/multistate/read-encounters.ts";
import { readHandReared } from "../../../stages/tags/multistate/read-hand-reared.ts";
import { flagMeanings } from "../../ecology/tags/multistate/flags.ts";
import { extensionNames } from "../../ecology/tags/multistate/m-array.ts";
import type { MultistateFit, RateSummary } from "../../ecology/tags/multistate/posterior.ts";
import { listYears } from "../../ecology/years.ts";
import { InputError } from "../../engine/errors.ts";
import { FileAnalysis, type FileOptions, fixed, formatOf, type Row, textTable } from "../one-file.ts";
import { wrapped } from "../terminal.ts";

const historyFlags = [
  "colonies",
  "months",
  "firstYear",
  "lastYear",
  "markings",
  "sightings",
  "ignored",
  "chickAges",
  "adultAges",
  "rehabilitation",
  "breeding",
  "listBirds",
] as const;
const modelFlags = ["trapDependence", "transience", "chains", "draws", "targetAcceptance", "keepDraws"] as const;

/** The stages check the values. */
export interface MultistateOptions
  extends FileOptions,
    Partial<Record<(typeof historyFlags | typeof modelFlags)[number], unknown>> {
  multistate?: boolean;
  handReared?: string;
}

export async function multistate(path: string, options: MultistateOptions): Promise<void> {
  if (options.colonies === undefined)
    throw new InputError("--multistate needs the colonies to model, as in --colonies Robben,Boulders,Stony.");
  const given = (flags: readonly (keyof MultistateOptions)[]): object =>
    Object.fromEntries(flags.map((flag) => [flag, options[flag]]));
  const analysis = new FileAnalysis(path, options);
  const rearing = options.handReared === undefined ? undefined : new FileAnalysis(options.handReared, options).file;
  const handReared = rearing && (await analysis.run(readHandReared, { file: rearing }, {}));
  const encounters = await analysis.run(readEncounters, { file: analysis.file }, formatOf(options));
  const histories = await analysis.run(multistateHistories, { encounters, handReared }, given(historyFlags));
  const settings = { ...given(modelFlags), handRearing: rearing !== undefined };
  const fit = await analysis.run<MultistateFit>(multistateSurvival, { histories }, settings);
  analysis.finish(["summary.csv", "averages.csv", "removals.csv"], () => summary(fit));
}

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

function summary({ colonies, years, birds, extensions, rates, averages, converged }: MultistateFit): string[] {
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
