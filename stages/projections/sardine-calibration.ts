import { z } from "zod";
import { DataError } from "../../src/ecology/data-error.ts";
import {
  type Calibration,
  type CalibrationCase,
  calibrate,
  calibrated,
  sharesBelow,
} from "../../src/ecology/projections/calibration.ts";
import { sardineHistory } from "../../src/ecology/projections/futures.ts";
import { type HarvestSituation, NO_FISHING } from "../../src/ecology/projections/harvest-rule.ts";
import { underRule } from "../../src/ecology/projections/rule-options.ts";
import { spanLabel } from "../../src/ecology/years.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { IllConditionedError } from "../../src/numerics/linear/least-squares.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { horizon, positive, share, year, yearSpan } from "../settings.ts";
import { harvestRule, sardineSettings } from "./sardine-settings.ts";

const settings = sardineSettings.pick({ western: true, wholeRegion: true, model: true, lastTac: true }).extend({
  rule: harvestRule.describe("The harvest rule under which the targets were found."),
  lastYear: year.describe("The last survey before the targets' own projections, so that later surveys change nothing."),
  years: horizon.default(10).describe("The years to simulate."),
  threshold: positive.default(0.25).describe("A shortage is a western survey below this share of the largest."),
  targets: z
    .array(z.strictObject({ distribution: yearSpan, fished: share, unfished: share }))
    .min(2)
    .describe("For each distribution, the share of projected surveys that show a shortage, fished and unfished."),
  draws: z.int().min(500).max(1_000_000).default(4000).describe("The number of simulated futures."),
});

/** Reports the values that best meet the targets beside those of `model`. It feeds nothing: the config has the say. */
export const sardineCalibration = defineStage({
  name: "sardine-calibration",
  about: "Finds the constants of the sardine model that best meet published risks of a shortage.",
  inputs: { indices: kinds.biomassIndices },
  settings,
  output: kinds.filesOnly,
  run({ inputs: { indices }, settings, seed, origin, warn }) {
    const { model, years, draws, rule } = settings;
    const { start, proportionsIn } = sardineHistory(indices, settings);
    const cases = settings.targets.flatMap(({ distribution, ...shares }) =>
      (["fished", "unfished"] as const).map((which) => ({
        distribution: spanLabel(distribution),
        rule: which === "fished" ? rule.name : NO_FISHING,
        share: shares[which],
        westernProportions: proportionsIn(distribution),
      })),
    );
    const casesUnder = (setTac: (situation: HarvestSituation) => number): CalibrationCase[] =>
      cases.map((it) => ({ ...it, setTac: it.rule === NO_FISHING ? () => 0 : setTac }));
    const setting = {
      model,
      start,
      years,
      draws,
      seed,
      thresholdTonnes: 1000 * settings.threshold * start.westernMaximum,
    };
    const configured = underRule(rule, (setTac) => sharesBelow(setting, casesUnder(setTac)));
    // The search owes nothing to the configured values: it starts from the largest western survey and round numbers.
    const guess = { ...model, capacity: start.westernMaximum, recruitmentSd: 0.5, catchMultiplier: 1 };
    let found: Calibration;
    try {
      found = underRule(rule, (setTac) => calibrate({ ...setting, model: guess }, casesUnder(setTac)));
    } catch (error) {
      if (!(error instanceof IllConditionedError)) throw error;
      throw new DataError(`These targets do not determine ${calibrated[error.columns[0]!]}. Check them and threshold.`);
    }
    if (!found.converged) warn("The calibration did not converge. Do not rely on it.");
    const labels = { converged: () => found.converged, origin: () => origin };
    const files = {
      "parameters.csv": toCsv(calibrated, {
        parameter: (name) => name,
        calibrated: (name) => found.model[name],
        configured: (name) => model[name],
        ...labels,
      }),
      "targets.csv": toCsv([...cases.entries()], {
        distribution: ([, row]) => row.distribution,
        rule: ([, row]) => row.rule,
        target: ([, row]) => row.share,
        calibrated: ([i]) => found.shares[i],
        configured: ([i]) => configured[i],
        ...labels,
      }),
    };
    const values = calibrated.map((name) => `${name} ${Number(found.model[name].toPrecision(3))}`).join(", ");
    return { value: null, files, summary: `${values}${found.converged ? "" : ", DID NOT CONVERGE"}` };
  },
});
