// The fits of the thesis's model as its sections show them.
import type { PopulationFit } from "../../../src/ecology/population/fit.ts";
import type { PopulationPosterior } from "../../../src/ecology/population/posterior/posterior.ts";
import type { ModelStructure } from "../../../src/ecology/population/structure.ts";
import { spanLabel } from "../../../src/ecology/years.ts";
import { type Series, seriesOf } from "../../../src/report/marks.ts";
import type { Named } from "../../report/labelled.ts";
import { cautionsAmong, spaced } from "../../report/wording.ts";

export type NamedFit = Named<PopulationFit>;
export type NamedPosterior = Named<PopulationPosterior>;

/** A figure's data name each fit as the config does, and its legend gives the title. */
export const fitColumns = ({ name, title }: Named<unknown>): { fit: string; fit_title: string } => ({
  fit: name,
  fit_title: title,
});
export const byFit = (rows: readonly { fit_title: string }[]): Series => seriesOf(rows, "fit_title");

export function fitCautions(fits: readonly (NamedFit | NamedPosterior)[]): string[] {
  return cautionsAmong(
    fits.map(({ title, simulated, value }) => ({
      name: title,
      simulated,
      converged: "verdict" in value ? value.verdict.converged : value.faults.length === 0,
    })),
  );
}

const titles: Record<string, string> = {
  ln_n0: "Log of first size, ln N₀",
  lambda: "Fall with age at first, λ",
  sigma_add: "Extra error of counts",
  sigma_tilde: "Mortality's variability, σ̃",
  eta: "Mean breeding success, η",
  mu: "Effect of anchovy, μ",
  alpha: "Mortality in plenty, α",
  beta: "Mortality in scarcity, β",
  gamma: "Sardine threshold, γ",
  delta: "Threshold's width, δ",
  b_star: "Sardine threshold, B*",
  u: "Mortality in plenty, U",
  v: "Its rise in scarcity, V",
  transience_1: "Transience, other years",
};

const annualTitles: Record<string, string> = {
  x: "Mortality effect",
  logit_h: "Breeding success, logit",
  h: "Breeding success",
  final_females: "Final females of age",
  ln_immigration: "Log immigrants, period",
  transience: "Transience, group",
  resighting: "Re-sighting",
};

export function parameterTitle(name: string, structure?: ModelStructure): string {
  const [, family = name, number] = name.match(/^(.*)_(\d+)$/) ?? [];
  if (name in titles) return titles[name]!;
  const immigration = family === "ln_immigration" && structure?.immigrationYears[Number(number) - 1];
  if (immigration) return `Log immigrants, ${spanLabel(immigration)}`;
  const transience = family === "transience" && structure?.transienceYears[Number(number) - 2];
  if (transience) return `Transience, ${spanLabel(transience)}`;
  const words = annualTitles[family] ?? spaced(family).replace(/^./, (letter) => letter.toUpperCase());
  return number ? `${words} ${number}` : words;
}
