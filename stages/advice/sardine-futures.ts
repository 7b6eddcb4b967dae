import { DataError } from "../../src/ecology/data-error.ts";
import { type SardineFutures, westernProportions } from "../../src/ecology/projection/futures.ts";
import { type HarvestRule, NO_FISHING } from "../../src/ecology/projection/harvest-rule.ts";
import { simulateSardine } from "../../src/ecology/projection/sardine.ts";
import { envelopesOf } from "../../src/ecology/projection/statistics.ts";
import { surveySeries } from "../../src/ecology/surveys/indices.ts";
import { spanLabel } from "../../src/ecology/years.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import { range } from "../../src/numerics/summaries.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { sardineSettings } from "./sardine-settings.ts";

const unfished: { name: string; tac?: HarvestRule; options: Record<string, number> } = {
  name: NO_FISHING,
  options: {},
};

/** One branch for each harvest rule and distribution. All use the stage's seed, so they can be compared in pairs. */
export const sardineFutures = defineBranchingStage({
  name: "sardine-futures",
  inputs: { indices: kinds.biomassIndices },
  settings: sardineSettings,
  output: kinds.sardineFutures,
  split({ inputs: { indices }, settings, seed }) {
    const { model, years, draws, lastTac } = settings;
    const western = surveySeries(indices, settings.western);
    const whole = surveySeries(indices, { ...settings.western, region: settings.wholeRegion });
    const year = Math.max(...western.keys());
    if (!whole.has(year)) {
      throw new DataError(
        `The sardine futures start from the whole stock in ${year}, but region ${settings.wholeRegion} is incomplete ` +
          "in that survey. Add its other strata to survey-strata.csv.",
      );
    }
    const start = { year, survey: whole.get(year)! / 1000, westernSurvey: western.get(year)! / 1000, tac: lastTac };
    const items = settings.distributions.flatMap((span) => {
      const proportions = westernProportions(western, whole, range(span.from, span.to));
      const distribution = spanLabel(span);
      return [...settings.rules, unfished].map((rule) => ({
        key: `${distribution} ${rule.name}`,
        item: { rule, distribution, proportions },
      }));
    });
    return { shared: { model, start, years, draws, seed }, items };
  },
  branch({ shared, item: { rule, distribution, proportions } }) {
    const { name, tac, options } = rule;
    const draws = simulateSardine({ ...shared, westernProportions: proportions }, (situation) =>
      tac ? tac(situation, options) : 0,
    );
    return { rule: name, distribution, ...draws };
  },
  gather({ inputs, settings: { western, draws, years }, branches, origin }) {
    const surveys = [...surveySeries(inputs.indices, western)].map(([year, tonnes]) => ({ year, tonnes }));
    const value: SardineFutures = {
      source: "built-in",
      series: western,
      surveys,
      draws,
      scenarios: branches.map((it) => it.value),
    };
    const rows = value.scenarios.flatMap(({ rule, distribution, annual, westernTonnes }) => {
      const paths = annual.map((_, i) => westernTonnes.subarray(i * draws, (i + 1) * draws));
      return envelopesOf(paths, annual[0]!.year).map((envelope, i) => ({
        rule,
        distribution,
        ...annual[i]!,
        ...envelope,
      }));
    });
    const futures = toCsv(rows, {
      distribution: (row) => row.distribution,
      rule: (row) => row.rule,
      year: (row) => row.year,
      mean_biomass_tonnes: (row) => 1000 * row.biomass,
      mean_catch_tonnes: (row) => 1000 * row.catch,
      western_tonnes_median: (row) => row.median,
      western_tonnes_q10: (row) => row.lower,
      western_tonnes_q90: (row) => row.upper,
      sardine_source: () => value.source,
      origin: () => origin,
    });
    return {
      value,
      files: { "futures.csv": futures },
      summary: `${draws} draws of ${years} years, from the built-in model`,
    };
  },
});
