import { readMarkHistories } from "../../../stages/tags/read-mark-histories.ts";
import { readTagRecords } from "../../../stages/tags/read-tag-records.ts";
import { tagHistories } from "../../../stages/tags/tag-histories.ts";
import { tagSurvival } from "../../../stages/tags/tag-survival.ts";
import type { TagRecords } from "../../ecology/tags/records.ts";
import { bestFit, POOLED, type SurvivalAnalysis } from "../../ecology/tags/survival.ts";
import { listYears } from "../../ecology/years.ts";
import { InputError } from "../../engine/errors.ts";
import type { RawFile } from "../../engine/stage.ts";
import { flagOf } from "../../tables/format.ts";
import { FileAnalysis, type FileOptions, fixed, formatOf, type Row, textTable } from "../one-file.ts";

export interface SurvivalOptions extends FileOptions {
  firstYear?: number;
  /** Commander takes --no-effort for the negation of this. */
  effort?: number[] | true;
  cHat?: number;
  colony?: string;
  months?: number[];
  bandingInAnyMonth?: boolean;
  bandedAs?: string[];
  mostAway?: number;
  keepRecoveries?: boolean;
  inp?: string;
  groups?: number;
  byGroup?: boolean;
  liveOnly?: boolean;
}

const onlyFor: Record<"mark" | "records", (keyof SurvivalOptions)[]> = {
  mark: ["groups", "byGroup", "liveOnly"],
  records: [
    "colony",
    "months",
    "bandingInAnyMonth",
    "bandedAs",
    "mostAway",
    "keepRecoveries",
    "inp",
    "column",
    "code",
    "fill",
    "skip",
    "missing",
    "sheet",
    "decimal",
    "dateOrder",
    "utcOffset",
  ],
};

/** By its name or, since these often go by .txt, by how it starts. */
function isMarkFile({ path, bytes }: RawFile): boolean {
  const start = Buffer.from(bytes.subarray(0, 500))
    .toString("latin1")
    .replace(/[^\t\n\r -~]/g, "");
  return /\.inp$/i.test(path) || /^\s*(\/\*|proc |[01.]+[ \t]+-?\d[-\d. \t]*;)/i.test(start);
}

export async function survival(path: string, options: SurvivalOptions): Promise<void> {
  const analysis = new FileAnalysis(path, options);
  const { file } = analysis;
  const isMark = isMarkFile(file);
  const stray = onlyFor[isMark ? "records" : "mark"].find((name) => options[name] !== undefined);
  if (stray)
    throw new InputError(`${flagOf(stray)} does not apply to ${isMark ? "a MARK file" : "tag records"}. Leave it out.`);

  const { groups, liveOnly, firstYear, byGroup, effort, cHat } = options;
  const inputs = isMark
    ? { mark: await analysis.run(readMarkHistories, { file }, { groups, liveOnly, firstYear }) }
    : { histories: await filteredHistories(analysis, options) };
  const noEffort = effort === true ? [] : effort;
  const results = await analysis.run<SurvivalAnalysis[]>(tagSurvival, inputs, { byGroup, noEffort, cHat });
  const tables = [
    "models.csv",
    "estimates.csv",
    "tests.csv",
    "test-components.csv",
    ...(isMark ? [] : ["removals.csv"]),
  ];
  analysis.finish(tables, () => [
    ...results.flatMap((result) => summary(analysis, result)),
    "--out DIR writes the estimates of every model.",
  ]);
}

async function filteredHistories(analysis: FileAnalysis, options: SurvivalOptions): Promise<unknown> {
  const records = await analysis.run<TagRecords>(readTagRecords, { file: analysis.file }, formatOf(options));
  const { months, bandingInAnyMonth, bandedAs, mostAway, keepRecoveries, firstYear } = options;
  const colony = options.colony ?? commonestColony(records, analysis);
  const rules = { colony, months, bandingInAnyMonth, bandedAs, mostAway, dropRecoveries: !keepRecoveries, firstYear };
  const histories = await analysis.run(tagHistories, { records }, rules);
  if (options.inp !== undefined) analysis.save(options.inp, analysis.files["histories.inp"]!);
  return histories;
}

function commonestColony({ colony }: TagRecords, { file, warn }: FileAnalysis): string {
  const counts = new Map<string, number>();
  for (const name of colony) counts.set(name, (counts.get(name) ?? 0) + 1);
  const [first, ...others] = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  if (first === undefined) throw new InputError(`${file.path} has no records. Add them under its header.`);
  if (others.length > 0)
    warn(
      `The study colony is taken to be ${first}, which has the most records. --colony chooses another: ${others.slice(0, 10).join(", ")}.`,
    );
  return first;
}

function summary(analysis: FileAnalysis, result: SurvivalAnalysis): string[] {
  const { group, animals, occasions, cHat } = result;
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
      ? [`${best} has the lowest QAICc. Its 95% intervals allow for ĉ = ${cHat.toFixed(2)}.`, "", ...estimates, ""]
      : []),
  ];
}
