import { type Series, seriesOf } from "../../../src/report/marks.ts";
import { capitalised } from "../../report/wording.ts";

/** Model A has an effect for each year. Each model B has the biomass of one survey in its place. */
export const modelTitle = (model: string): string =>
  model === "A" ? "Year effects (A)" : `${capitalised(model.replace(/^B-/, ""))} survey (B)`;

/** For rows that have a `model_title`. */
export function modelsOf(fits: readonly { model: string }[]): Series {
  const titled = fits.map(({ model }) => ({ model_title: modelTitle(model) }));
  return seriesOf(titled, "model_title", "Model");
}
