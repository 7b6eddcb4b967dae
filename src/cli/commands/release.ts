import { RELEASES } from "../../audit/log.ts";
import { makeRelease } from "../../audit/make-release.ts";
import { MANIFEST_FILE } from "../../audit/names.ts";
import { counted } from "../../audit/wording.ts";
import { hostFor } from "../audit/host.ts";
import type { CommonOptions } from "../open-study.ts";
import { print, wrapped } from "../terminal.ts";

export async function release(name: string, options: CommonOptions & { note?: string }): Promise<void> {
  const { manifest, unconverged } = await makeRelease(name, options.note, hostFor(options));
  const { time, headlines } = manifest;
  const [folder, stages, files] = [`${RELEASES}/${name}`, manifest.stages.length, Object.keys(manifest.files).length];
  print(options, { name, folder, time, stages, files, headlines, unconverged }, () => [
    `Released ${counted(stages, "stage")} and ${counted(files, "file")} as ${folder}.`,
    ...wrapped(`Commit ${folder}/${MANIFEST_FILE}. "demersus export ${name} FILE.zip" gives a copy to keep or send.`),
  ]);
}
