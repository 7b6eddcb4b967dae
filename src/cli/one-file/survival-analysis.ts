// The stages that `survival` runs on one file, which may hold tag records or ready histories.
import { readMarkHistories } from "../../../stages/tags/read-mark-histories.ts";
import { readTagRecords } from "../../../stages/tags/read-tag-records.ts";
import { tagHistories } from "../../../stages/tags/tag-histories.ts";
import { tagSurvival } from "../../../stages/tags/tag-survival.ts";
import type { TagRecords } from "../../ecology/tags/records.ts";
import type { SurvivalAnalysis } from "../../ecology/tags/survival.ts";
import { InputError } from "../../engine/errors.ts";
import type { RawFile } from "../../engine/stage.ts";
import { flagOf } from "../../tables/format.ts";
import { layoutOf } from "../../tables/histories/read-histories.ts";
import { unpacked } from "../../tables/open.ts";
import type { FileAnalysis } from "./analysis.ts";
import { type FileOptions, formatOf } from "./options.ts";

export interface SurvivalOptions extends FileOptions {
  firstYear?: number;
  /** Commander takes --no-effort for the negation of this. */
  effort?: number[] | true;
  intervals?: number[];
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

const FOR_TABLES = ["column", "skip", "sheet", "headerLine"] as const;
const FOR_RECORDS = [
  "colony",
  "months",
  "bandingInAnyMonth",
  "bandedAs",
  "mostAway",
  "keepRecoveries",
  "inp",
  "code",
  "fill",
  "missing",
  "sumOver",
  "wide",
  "decimal",
  "dateOrder",
  "utcOffset",
] as const;

const LAYOUTS = {
  mark: { name: "a MARK file", strays: [...FOR_RECORDS, ...FOR_TABLES] },
  histories: { name: "a table of histories", strays: [...FOR_RECORDS, "groups"] },
  records: { name: "tag records", strays: ["groups", "byGroup", "liveOnly"] },
} as const;

export async function analyseFile(analysis: FileAnalysis, options: SurvivalOptions): Promise<SurvivalAnalysis[]> {
  const file = await unpacked(analysis.file);
  const layout = await layoutOf(file, formatOf(options), ["band", "date", "colony", "event"]);
  const stray = LAYOUTS[layout].strays.find((name) => options[name] !== undefined);
  if (stray) throw new InputError(`${flagOf(stray)} does not apply to ${LAYOUTS[layout].name}. Leave it out.`);
  const inputs =
    layout === "records"
      ? { histories: await filteredHistories(analysis, file, options) }
      : { mark: await readyHistories(analysis, file, options) };
  const { byGroup, effort, intervals, cHat } = options;
  return analysis.run(tagSurvival, inputs, { byGroup, noEffort: effort === true ? [] : effort, intervals, cHat });
}

function readyHistories(analysis: FileAnalysis, file: RawFile, options: SurvivalOptions): Promise<unknown> {
  const { groups, liveOnly, firstYear, intervals, sheet, headerLine } = options;
  const { columns, skip } = formatOf(options);
  const format = { columns: options.column && columns, skip: options.skip && skip, sheet, headerLine };
  return analysis.run(readMarkHistories, { file }, { ...format, groups, liveOnly, firstYear, intervals });
}

async function filteredHistories(analysis: FileAnalysis, file: RawFile, options: SurvivalOptions): Promise<unknown> {
  const records = await analysis.run<TagRecords>(readTagRecords, { file }, formatOf(options));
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
