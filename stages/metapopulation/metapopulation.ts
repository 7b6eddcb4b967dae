import { DataError } from "../../src/ecology/data-error.ts";
import { type FittedCase, riseIn } from "../../src/ecology/metapopulation/comparison.ts";
import { fitMetapopulation } from "../../src/ecology/metapopulation/fit.ts";
import { problemOf } from "../../src/ecology/metapopulation/problem.ts";
import { defineBranchingStage, keyed } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { metapopulationSettings } from "./metapopulation-settings.ts";
import { metapopulationTables } from "./metapopulation-tables.ts";

function inCase<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DataError ? new DataError(`Case "${name}": ${error.message}`) : error;
  }
}

/** Each case is a branch. */
export const metapopulation = defineBranchingStage({
  name: "metapopulation",
  about: "Fits the model of linked colonies of Plagányi and Butterworth (2007), once for each case.",
  inputs: { tables: keyed(kinds.yearlySeries) },
  settings: metapopulationSettings,
  output: kinds.metapopulation,
  split({ inputs: { tables }, settings, warn }) {
    const warnings = new Set<string>();
    const items = settings.cases.map(({ name, figure: _figure, printed: _printed, ...chosen }) => ({
      key: name,
      item: inCase(name, () => problemOf(settings, chosen, Object.values(tables).flat(), (it) => warnings.add(it))),
    }));
    for (const { name } of settings.areas) {
      if (items.some(({ item }) => item.areas.some((area) => area.name === name))) continue;
      warnings.add(`No case includes the area ${name}. Add a case that lists it, or one without the setting areas.`);
    }
    for (const warning of warnings) warn(warning);
    return { items };
  },
  branch: ({ key, item, seed }) => inCase(key, () => fitMetapopulation(item, seed)),
  gather({ settings: { cases: chosen, trend = null }, branches, origin, warn }) {
    const cases = chosen.map(({ name, figure = null, printed = null }): FittedCase => {
      const fit = branches.find(({ key }) => key === name)!.value;
      const stray = Object.keys(printed ?? {}).find((it) => !fit.components.some(({ component }) => component === it));
      if (stray) throw new DataError(`Case "${name}" has no component ${stray}. Correct its setting printed.`);
      if (!fit.verdict.converged) warn(`Case "${name}" did not converge: ${fit.verdict.reason}. Do not rely on it.`);
      return { ...fit, name, figure, printed, rise: trend && riseIn(fit, trend) };
    });
    const failed = cases.filter(({ verdict }) => !verdict.converged).length;
    return {
      value: { cases, trend },
      files: metapopulationTables({ cases, trend }, origin),
      summary: `${cases.length} cases${failed > 0 ? `, of which ${failed} DID NOT CONVERGE` : ""}`,
    };
  },
});
