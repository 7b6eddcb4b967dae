import { fitClosedModel } from "../../src/ecology/closed-model/fit.ts";
import { fishIndices } from "../../src/ecology/closed-model/model.ts";
import { isAnnual, rateNames } from "../../src/ecology/closed-model/names.ts";
import { listYears } from "../../src/ecology/years.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { closedSettings } from "./closed-settings.ts";

export const closedMode = defineStage({
  name: "closed-mode",
  about: "Fits the model of Robinson and Butterworth (2010) at its joint mode.",
  inputs: { data: kinds.modelData },
  settings: closedSettings,
  output: kinds.closedFit,
  run({ inputs: { data }, settings, origin, warn }) {
    const fit = fitClosedModel(data, settings);
    const { parameters, derived, components, objective, rivals, verdict } = fit;
    if (!verdict.converged) warn(`The fit did not converge: ${verdict.reason}. Do not rely on it.`);
    const bounded = parameters.filter(({ atBound }) => atBound).map(({ name }) => name);
    if (bounded.length > 0) warn(`On a bound, and held there for the standard errors: ${bounded.join(", ")}.`);

    const labels = { converged: () => verdict.converged, origin: () => origin };
    const summarised = Object.entries(derived)
      .filter(([name]) => !isAnnual(name) && !parameters.some((parameter) => parameter.name === name))
      // A quantity has no variance only if all that it depends on is held on a bound.
      .map(([name, { estimate, se }]) => ({ name, estimate, se: se || null, atBound: se === 0, random: false }));
    const [sardine, anchovy] = rateNames.map((rate) => fishIndices(data, rate));
    const annual = [...rateNames, "moulters", "juvenile_proportion"].flatMap((name) => [
      [name, ([, { year }]: Row) => derived[`${name}_${year}`]!.estimate],
      [`${name}_se`, ([, { year }]: Row) => derived[`${name}_${year}`]!.se],
    ]);
    type Row = [number, (typeof data.years)[number]];
    const files = {
      "parameters.csv": toCsv([...summarised, ...parameters], {
        parameter: (row) => row.name,
        estimate: (row) => row.estimate,
        se: (row) => row.se,
        at_bound: (row) => row.atBound,
        random: (row) => row.random,
        ...labels,
      }),
      "components.csv": toCsv(Object.entries({ ...components, total: objective }), {
        component: ([name]) => name,
        value: ([, value]) => value,
        ...labels,
      }),
      "annual.csv": toCsv([...data.years.entries()], {
        year: ([, row]: Row) => row.year,
        ...Object.fromEntries(annual),
        expected_survival: ([, { year }]) => derived[`expected_survival_${year}`]!.estimate,
        expected_reproduction: ([, { year }]) => derived[`expected_reproduction_${year}`]!.estimate,
        sardine_index: ([i]) => sardine![i],
        anchovy_index: ([i]) => anchovy![i],
        observed_moulters: ([, row]) => row.females,
        observed_juvenile_proportion: ([, row]) => row.juvenileProportion,
        ...labels,
      }),
      "minima.csv": toCsv([{ objective, slope: derived.mu_survival!.estimate }, ...rivals], {
        objective: (row) => row.objective,
        mu_survival: (row) => row.slope,
        ...labels,
      }),
    };
    const years = listYears(data.years.map(({ year }) => year));
    const outcome = verdict.converged ? "converged" : "DID NOT CONVERGE";
    const rival = rivals[0] ? `; another minimum at ${rivals[0].objective.toFixed(2)}` : "";
    return { value: fit, files, summary: `${years}, objective ${objective.toFixed(2)}, ${outcome}${rival}` };
  },
});
