import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { answersInWords } from "./wording.ts";

export const outlook = defineStage({
  name: "outlook",
  about: "Puts into words the answers with which a run ends: the decline, survival, and what a closure buys.",
  inputs: { trends: kinds.trends, survival: kinds.multistateSurvival, closure: kinds.closureProjections },
  output: kinds.outlook,
  run({ inputs, origin }) {
    const label = origin === "simulated" ? ["This rests on simulated input."] : [];
    const value = `${[...label, ...answersInWords(inputs)].join("\n")}\n`;
    return { value, files: { "answer.txt": value } };
  },
});
