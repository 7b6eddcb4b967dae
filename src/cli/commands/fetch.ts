import { fetchFiles } from "../../engine/fetch/fetch-files.ts";
import { ignoreWithheldFiles } from "../../engine/fetch/git-files.ts";
import { DATA_PACKAGE, RawData } from "../../engine/study/raw-data.ts";
import { fetchProgress } from "../fetch-progress.ts";
import { type CommonOptions, studyFolder } from "../open-study.ts";
import { exitStatus, printError, printJson, printResult, printWarning, wrapped } from "../terminal.ts";

export async function fetchRawFiles(options: CommonOptions & { from?: string }): Promise<void> {
  const rawData = new RawData(studyFolder(options).root);
  const wanted = rawData.published();
  // This comes first, so that there is no moment at which git would take a file.
  ignoreWithheldFiles(rawData);
  const progress = fetchProgress();
  const reports = await fetchFiles(rawData.root, wanted, { from: options.from, ...progress }).finally(progress.stop);
  const files = wanted.map((file, i) => {
    const { credit, terms } = rawData.entryOf(file.path);
    return { ...file, ...reports[i]!, credit, terms };
  });

  for (const { path, outcome, reason } of files) {
    if (outcome === "failed") printError(`${path}: ${reason}.`);
    if (outcome === "differs") {
      printWarning(
        `${path} is not the file that ${DATA_PACKAGE} describes. It was left as it is, and a run will use it. ` +
          "For the published file, move yours away and fetch again.",
      );
    }
  }
  const failed = files.filter(({ outcome }) => outcome === "failed").length;
  if (failed > 0) process.exitCode = exitStatus.failed;
  if (options.json) return printJson({ files });

  const arrived = files.filter(({ outcome }) => outcome === "downloaded" || outcome === "copied");
  const credits = arrived.map(({ credit, terms }) => [credit, terms].filter((it) => typeof it === "string").join(" "));
  const lines = [...new Set(credits)].flatMap((credit) => (credit ? wrapped(credit, "- ") : []));
  const ending =
    files.length === 0
      ? `There is nothing to fetch: ${DATA_PACKAGE} gives no file an address.`
      : failed > 0
        ? `${failed} of ${files.length} files could not be fetched. Their addresses are in ${DATA_PACKAGE}. ` +
          'If you can get them in another way, type "demersus fetch --from DIR".'
        : 'Every file is here. Now type "demersus run".';
  printResult([...(lines.length > 0 ? ["Credit and terms:", ...lines] : []), ...wrapped(ending)].join("\n"));
}
