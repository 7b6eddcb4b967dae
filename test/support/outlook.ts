// Invented results of earlier stages, simple enough for their consequences to be worked by hand.
import { range } from "../../src/numerics/summaries.ts";
import { assumptionFields } from "../../stages/population/lead/settings.ts";

export const rates = { mortality: 0.24, reproduction: 0.9, share: 0.8, gain: 30, females: [300, 250, 200, 150, 900] };

/** A fit of Dyer Island to 2023 with a single draw. Prey were plentiful until 2020, and were last surveyed in 2022. */
export function certainFit(changes = {}) {
  const draw = {
    ...{
      alpha: 0.2,
      beta: 0.2,
      gamma: 0.5,
      delta: 0.05,
      sigma_m: 0,
      eta: 0.5,
      sigma_h: 0,
      immigration_2012: rates.gain,
    },
    ...{ share: rates.share, sigma_share: 0, rho_share: 0.5, drift_mean: 0, drift_variance: 0 },
    ...{ last_prey: 0.3, prey_median: 0.3, rho_prey: 0.5, sigma_prey: 0.5 },
    ...Object.fromEntries(rates.females.map((number, i) => [`final_females_${i + 1}`, number])),
    ...changes,
  };
  const years = range(2010, 2023).map((year) => ({ year, prey: year > 2022 ? null : year > 2020 ? 0.1 : 1 }));
  return {
    data: { colony: "Dyer", years, sardine: { species: "sardine" } },
    assumptions: assumptionFields.parse({ immigrationYears: [{ from: 2012, to: 2099 }] }),
    draws: Object.fromEntries(Object.entries(draw).map(([name, value]) => [name, Float64Array.of(value)])),
    summaries: [{ name: "immigration_2012", median: rates.gain, q5: 4, q95: 123 }],
    faults: [],
  };
}

export function effectsOf({ se, pooled = 0.06, colony = "Dyer", open = 0.6 }) {
  const row = (name, estimate, levels) => ({
    response: "chick_survival",
    colony: name,
    effect: { estimate, se },
    fault: "",
    open: Object.entries(levels).map(([colony, value]) => ({ colony, value })),
  });
  return [
    row("Bird", 0.2, { Bird: 0.9 }),
    row(colony, -0.02, { [colony]: 0.5 }),
    { ...row("All colonies", pooled, { Bird: 0.8, [colony]: open }), pooled: true },
  ];
}
