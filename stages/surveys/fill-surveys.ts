import { placesOf } from "../../src/ecology/surveys/strata.ts";
import { listYears } from "../../src/ecology/years.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";

export const fillSurveys = defineStage({
  name: "fill-surveys",
  about: "Fills the gaps in a table of surveys from a second source, and keeps the first wherever both have a value.",
  inputs: { strata: kinds.surveyStrata, otherwise: kinds.surveyStrata },
  output: kinds.surveyStrata,
  run({ inputs: { strata, otherwise } }) {
    const surveyed = new Set(strata.filter(({ tonnes }) => tonnes !== null).flatMap(placesOf));
    const added = otherwise.filter((row) => row.tonnes !== null && !placesOf(row).some((it) => surveyed.has(it)));
    const filled = new Set(added.flatMap(placesOf));
    const value = [...strata.filter((row) => !placesOf(row).some((it) => filled.has(it))), ...added];
    return { value, summary: `${listYears(added.map((row) => row.year)) || "no year"} from the second source` };
  },
});
