import { z } from "zod";
import { dataUpTo } from "../../../src/ecology/population/data.ts";
import { attempt, diagnosis } from "../../../src/ecology/population/diagnostics/refit.ts";
import {
  hindcastSkill,
  hindcastsFrom,
  mohnsRho,
  type Retrospective,
} from "../../../src/ecology/population/diagnostics/retrospective.ts";
import { fitPopulation, settingsOf } from "../../../src/ecology/population/fit.ts";
import { defineBranchingStage } from "../../../src/engine/stage.ts";
import { toCsv } from "../../../src/tables/write-csv.ts";
import * as kinds from "../../kinds.ts";
import { labelsFor } from "./labels.ts";

/** Each peel is a branch that sees nothing from after its last year, and starts from the ordinary starting values. */
export const retrospective = defineBranchingStage({
  name: "retrospective",
  about: "Refits with the last years removed one by one, and gives Mohn's rho and the skill of the hindcasts.",
  inputs: { mode: kinds.populationFit },
  settings: z.strictObject({ peels: z.int().min(1).default(5).describe("The most years to remove.") }),
  output: kinds.retrospective,
  split({ inputs: { mode }, settings: { peels }, warn }) {
    const lastYears = mode.annual.slice(1, -1).reverse().slice(0, peels);
    if (lastYears.length < peels) warn(`The series is long enough for ${lastYears.length} peels only.`);
    return {
      shared: settingsOf(mode),
      items: lastYears.map(({ year }) => ({ key: String(year), item: dataUpTo(mode.data, year) })),
    };
  },
  branch: ({ item, shared }) => attempt(() => fitPopulation(item, shared)),
  gather({ inputs: { mode }, branches, origin, warn }) {
    const peels = branches.map(({ key, value: { fit, fault } }) => ({
      lastYear: Number(key),
      fault,
      annual: fit?.annual ?? [],
    }));
    for (const { lastYear, fault } of peels) if (fault) warn(`The peel to ${lastYear} is left out: ${fault}.`);
    const hindcasts = branches.flatMap(({ key, value: { fit, fault } }) =>
      fit && !fault ? hindcastsFrom(fit, mode.data.years.find(({ year }) => year === Number(key) + 1)!) : [],
    );
    const value: Retrospective = {
      base: mode.annual,
      peels,
      rho: mohnsRho(mode.annual, peels),
      hindcasts,
      mase: hindcastSkill(hindcasts),
    };

    const labels = labelsFor(mode, origin, warn);
    const lastYear = mode.annual.at(-1)!.year;
    const fits = [{ lastYear, fault: mode.verdict.reason, annual: mode.annual }, ...peels];
    const statistics = [
      ...value.rho.map((row) => ({ ...row, statistic: "mohns_rho" })),
      ...value.mase.map((row) => ({ ...row, statistic: "mase", quantity: row.series })),
    ];
    const files = {
      "peels.csv": toCsv(
        fits.flatMap((fit) => fit.annual.map((row) => ({ ...fit, ...row }))),
        {
          peel: (row) => lastYear - row.lastYear,
          last_year: (row) => row.lastYear,
          year: (row) => row.year,
          moulters: (row) => row.moulters,
          survival: (row) => row.survival,
          reproduction: (row) => row.reproduction,
          converged: (row) => row.fault === "",
          ...labels,
        },
      ),
      "hindcasts.csv": toCsv(hindcasts, {
        series: (row) => row.series,
        year: (row) => row.year,
        observed: (row) => row.observed,
        predicted: (row) => row.predicted,
        naive: (row) => row.naive,
        ...labels,
      }),
      "summary.csv": toCsv(statistics, {
        statistic: (row) => row.statistic,
        quantity: (row) => row.quantity,
        value: (row) => row.value,
        peels: (row) => row.peels,
        ...labels,
      }),
    };
    const [rho] = value.rho;
    return {
      value: diagnosis(mode, value),
      files,
      summary:
        rho!.peels > 0 ? `Mohn's rho ${rho!.value.toFixed(2)} in moulters, from ${rho!.peels} peels` : "no usable peel",
    };
  },
});
