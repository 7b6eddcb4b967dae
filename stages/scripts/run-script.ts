import { z } from "zod";
import { combineOrigins, origins } from "../../src/engine/origin.ts";
import type { Script } from "../../src/engine/scripts/language.ts";
import { performScript } from "../../src/engine/scripts/run.ts";
import { defineStage, list, optional, type RawFile, rawFile } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";

const path = z
  .string()
  .regex(
    /^[^./\\:*?"<>|][^/\\:*?"<>|]*(\/[^./\\:*?"<>|][^/\\:*?"<>|]*)*$/,
    'give a path within the study\'s folder, with forward slashes, such as "R/growth.R"',
  );
const ownFile = path.refine((it) => !/^(artifacts|raw-data)\//.test(it), "list data and results under the input files");
const resultName = path.refine((it) => it.toLowerCase() !== "about.json", "demersus writes about.json itself");

export const runScript = defineStage({
  about: "Runs an R or Python script on the files that it is given, and keeps the files that it writes.",
  runsScript: true,
  inputs: { files: list(optional(rawFile)) },
  settings: z.strictObject({
    script: ownFile
      .regex(/\.(r|py)$/i, "give a file that ends in .R or .py")
      .describe("The script to run, as a path from the study's folder that ends in .R or .py."),
    sources: z
      .array(ownFile)
      .default([])
      .describe("The other files of code that the script sources, imports or compiles."),
    packages: z
      .array(z.string().regex(/^[A-Za-z0-9][\w.-]*$/, "give the name of a package"))
      .default([])
      .describe("The packages that the script uses; a new version of one of them runs it again."),
    interpreter: z
      .string()
      .regex(/^([^/\\]+|([/\\]|[A-Za-z]:[/\\]).+)$/, "give a command on the PATH, or a full path")
      .optional()
      .describe("The command that runs the script, by name or by its full path, if it is not Rscript or python3."),
    settings: z
      .record(z.string(), z.json())
      .default({})
      .describe("Values that the script finds in its variable settings."),
    outputs: z
      .array(resultName)
      .default([])
      .describe("The files that the script writes, which become the stage's results."),
    printed: resultName.optional().describe("The name of a result file in which to keep what the script prints."),
    origin: z
      .enum(origins)
      .exclude(["observed"])
      .optional()
      .describe('Set this to "simulated" if the script makes data up, so that all that rests on it is marked.'),
  }),
  output: kinds.filesOnly,
  async run({ inputs, settings: { script, settings, outputs, printed, origin: stated }, seed, warn, origin }) {
    if (typeof script === "string") throw new Error("A script runs only as a stage of a study.");
    const ran = await performScript({
      script: script as Script,
      files: inputs.files as RawFile[],
      settings,
      outputs,
      seed,
      warn,
    });
    const files = printed ? { [printed]: ran.printed, ...ran.files } : ran.files;
    return {
      value: null,
      files,
      origin: combineOrigins([origin, stated ?? origin]),
      summary: `wrote ${Object.keys(files).join(", ") || "no files"}`,
    };
  },
});
