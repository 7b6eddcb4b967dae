import { BASELINE_NAME } from "../audit/reproduction/names.ts";
import { CONFIG_NAME, RAW_DATA } from "../engine/study/folder.ts";

interface Template {
  /** Its folder in the package. */
  folder: string;
  copied: string[];
  /** Raw files that it shares with the Robben Island study, so that the package holds each once. */
  borrowed?: string[];
  message(folder: string): string;
}

/** The studies that `init` can copy. */
export const templates: Record<"robben" | "colony" | "today", Template> = {
  robben: {
    folder: ".",
    copied: [RAW_DATA, CONFIG_NAME, "papers", BASELINE_NAME],
    message: (folder) => `Copied the Robben Island study to ${folder}. In that folder, type "demersus run".`,
  },
  colony: {
    folder: "studies/colony",
    copied: [RAW_DATA, CONFIG_NAME],
    message: (folder) =>
      `Made a study of one colony in ${folder}, with simulated rows. In that folder, type "demersus run". ` +
      `Then put your own rows in ${RAW_DATA}/nest-counts.csv and ${RAW_DATA}/prey-index.csv.`,
  },
  today: {
    folder: "studies/today",
    copied: [RAW_DATA, CONFIG_NAME, BASELINE_NAME],
    borrowed: ["moult-totals.csv", "nest-counts.csv", "oil-spills.csv", "survey-strata.csv", "tag-survival.csv"],
    message: (folder) =>
      `Copied today's assessment to ${folder}. Its data are other people's, and are not included. ` +
      'In that folder, type "demersus fetch" and then "demersus run".',
  },
};
