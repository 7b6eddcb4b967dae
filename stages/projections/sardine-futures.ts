import { type SardineFutures, sardineHistory, scaleDoubt } from "../../src/ecology/projections/futures.ts";
import { type HarvestRule, NO_FISHING } from "../../src/ecology/projections/harvest-rule.ts";
import { underRule } from "../../src/ecology/projections/rule-options.ts";
import { simulateSardine, tacCurve } from "../../src/ecology/projections/sardine.ts";
import { envelopesOf, SECTIONS } from "../../src/ecology/projections/statistics.ts";
import { applyTrajectories, type GivenTrajectories } from "../../src/ecology/projections/trajectories.ts";
import { surveySeries } from "../../src/ecology/surveys/indices.ts";
import { spanLabel } from "../../src/ecology/years.ts";
import { defineBranchingStage, optional } from "../../src/engine/stage.ts";
import { inSinglePrecision } from "../../src/numerics/rounding.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { sardineSettings } from "./sardine-settings.ts";

interface Source {
  name: string;
  tac?: HarvestRule;
  options?: Record<string, number>;
  given?: GivenTrajectories;
}

/** A file's scenarios take the order of any rules of the same names, since the first rule is the one advised on. */
function fileSources(file: readonly GivenTrajectories[], rules: readonly Source[]): Source[] {
  const order = [...new Set([...rules.map(({ name }) => name.toLowerCase()), ...file.map((it) => it.scenario)])];
  const rank = (name: string): number => (name === NO_FISHING ? order.length : order.indexOf(name));
  return file.map((given) => ({ name: given.scenario, given })).sort((a, b) => rank(a.name) - rank(b.name));
}

/** One branch for each harvest rule and distribution. All use the stage's seed, so they can be compared in pairs. */
export const sardineFutures = defineBranchingStage({
  name: "sardine-futures",
  about: "Simulates future sardine surveys under each harvest rule, or takes them from a file of trajectories.",
  inputs: { indices: kinds.biomassIndices, trajectories: optional(kinds.sardineTrajectories) },
  settings: sardineSettings,
  output: kinds.sardineFutures,
  split({ inputs: { indices, trajectories }, settings, seed, warn }) {
    const { model, years, rules, singlePrecision } = settings;
    const { start, proportionsIn } = sardineHistory(indices, settings, warn);
    const sources: Source[] = trajectories ? fileSources(trajectories, rules) : [...rules, { name: NO_FISHING }];
    const inFile = trajectories?.[0]?.tonnes[0]?.length;
    if (inFile && inFile < 5 * SECTIONS)
      warn(`The file has only ${inFile} sardine trajectories for each scenario, so Monte Carlo errors are rough.`);
    const unused = rules.filter((rule) => !sources.some(({ name }) => name.toLowerCase() === rule.name.toLowerCase()));
    for (const { name } of unused)
      warn(`Rule ${name} is not projected: the file of trajectories has no such scenario.`);
    const items = settings.distributions.flatMap((span) => {
      const [distribution, proportions] = [spanLabel(span), proportionsIn(span)];
      return sources.map((source) => ({
        key: `${distribution} ${source.name}`,
        item: { source, distribution, proportions },
      }));
    });
    const draws = inFile ? inFile * Math.ceil(settings.draws / inFile) : settings.draws;
    return { shared: { model, start, years, draws, seed, singlePrecision }, items };
  },
  branch({ shared, item: { source, distribution, proportions } }) {
    const { name, tac, options = {}, given } = source;
    const simulation = { ...shared, westernProportions: proportions };
    const draws = tac
      ? underRule({ name, tac, options }, (setTac) => ({
          ...simulateSardine(simulation, setTac),
          tacCurve: tacCurve(simulation, setTac),
        }))
      : { ...(given ? applyTrajectories(given, simulation) : simulateSardine(simulation, () => 0)), tacCurve: [] };
    if (shared.singlePrecision && !given) draws.westernTonnes = inSinglePrecision(draws.westernTonnes);
    const paths = draws.annual.map((_, i) => draws.westernTonnes.subarray(i * shared.draws, (i + 1) * shared.draws));
    const envelopes = envelopesOf(paths, shared.start.year + 1);
    return { rule: name, distribution, ...draws, envelopes };
  },
  gather({ inputs, settings: { western, wholeRegion, model, singlePrecision }, branches, origin, warn }) {
    const { annual, westernTonnes } = branches[0]!.value;
    const draws = westernTonnes.length / annual.length;
    const surveys = [...surveySeries(inputs.indices, western)].flatMap(([year, tonnes]) =>
      year < annual[0]!.year ? [{ year, tonnes }] : [],
    );
    const source = inputs.trajectories ? "file" : "built-in";
    const wholeStock = [...surveySeries(inputs.indices, { ...western, region: wholeRegion }).values()];
    const doubt = scaleDoubt(source, 1000 * (inputs.trajectories ? annual[0]!.biomass : model.capacity), wholeStock);
    if (doubt) warn(doubt);
    const value: SardineFutures = {
      source,
      doubt,
      singlePrecision,
      series: western,
      surveys,
      draws,
      scenarios: branches.map((it) => it.value),
    };
    const rows = value.scenarios.flatMap(({ rule, distribution, annual, envelopes }) =>
      envelopes.map((envelope, i) => ({ rule, distribution, ...annual[i]!, ...envelope })),
    );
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
      summary: `${draws} draws of ${annual.length} years, from the ${inputs.trajectories ? "file" : "built-in model"}`,
    };
  },
});
