import { multistateHistories } from "../../../stages/tags/multistate/multistate-histories.ts";
import { multistateSurvival } from "../../../stages/tags/multistate/multistate-survival.ts";
import { readEncounters } from "../../../stages/tags/multistate/read-encounters.ts";
import { readHandReared } from "../../../stages/tags/multistate/read-hand-reared.ts";
import type { MultistateFit } from "../../ecology/tags/multistate/posterior.ts";
import { InputError } from "../../engine/errors.ts";
import { FileAnalysis, readInput } from "../one-file/analysis.ts";
import { multistateSummary } from "../one-file/multistate-summary.ts";
import { type FileOptions, formatOf } from "../one-file/options.ts";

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
  const rearing = options.handReared === undefined ? undefined : readInput(options.handReared);
  const handReared = rearing && (await analysis.run(readHandReared, { file: rearing }, {}));
  const encounters = await analysis.run(readEncounters, { file: analysis.file }, formatOf(options));
  const histories = await analysis.run(multistateHistories, { encounters, handReared }, given(historyFlags));
  const settings = { ...given(modelFlags), handRearing: rearing !== undefined };
  const fit = await analysis.run<MultistateFit>(multistateSurvival, { histories }, settings);
  analysis.finish(["summary.csv", "averages.csv", "removals.csv"], () => multistateSummary(fit));
}
