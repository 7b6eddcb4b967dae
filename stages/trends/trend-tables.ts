import { nameKey } from "../../src/ecology/colony.ts";
import { censusTitle } from "../../src/ecology/trends/census.ts";
import type { TrendFit, Trends } from "../../src/ecology/trends/fit-trend.ts";
import { categoryNames } from "../../src/ecology/trends/red-list.ts";
import type { Origin } from "../../src/engine/origin.ts";
import { type Row, tidy } from "../tidy.ts";

/** Its name holds no year, so that `diff` follows it from one release to the next. */
function changeHeadline(fit: TrendFit, i: number): Row {
  const suffix = fit.ahead > 0 ? `_ahead_${fit.ahead}` : i > 0 ? `_in_${nameKey(fit.region)}` : "";
  const { estimate, lower, upper, mcse } = fit.change;
  return {
    quantity: `change${suffix}`,
    estimate,
    lower,
    upper,
    mcse,
    interval: "95%",
    label: `% change, ${censusTitle(fit)}`,
    words: `% change in 3 generations, ${censusTitle(fit)}`,
    lead: i === 0,
    first_year: fit.from,
    last_year: fit.to,
    caveats: fit.caveats.join(" | "),
  };
}

function totalHeadline({ fits, unit }: Trends): Row {
  const { year, estimate, lower, upper, mcse } = fits[0]!.total.findLast(({ projected }) => !projected)!;
  const words = `Latest total of ${unit}`;
  const span = { first_year: year, last_year: year };
  return {
    quantity: "latest_total",
    estimate,
    lower,
    upper,
    mcse,
    interval: "95%",
    label: words,
    words,
    lead: false,
    ...span,
  };
}

export function trendTables(trends: Trends, origin: Origin): Record<string, string> {
  const { fits } = trends;
  const withOrigin = (): Row => ({ origin });
  const byFit = tidy(fits, ({ region }) => ({ region }), withOrigin);
  const byColony = tidy(fits[0]!.colonies, ({ colony }) => ({ colony }), withOrigin);
  const whole = tidy([trends], () => ({}), withOrigin);
  return {
    "decline.csv": byFit(({ from, to, change, shares, ...fit }) => [
      {
        from,
        to,
        change: change.estimate,
        lower: change.lower,
        upper: change.upper,
        critical: shares.critical,
        endangered: shares.endangered,
        vulnerable: shares.vulnerable,
        category: categoryNames[fit.category],
        projected_years: to - fit.lastYear,
        colonies: fit.colonyCount,
        mcse: change.mcse,
        growth: fit.growth.estimate,
        process_sd: fit.processSd.estimate,
        observation_sd: fit.observationSd.estimate,
        caveats: fit.caveats.join(" | "),
      },
    ]),
    "totals.csv": byFit(({ ahead, total }) =>
      total.map(({ year, estimate, lower, upper, mcse, projected }) => ({
        ahead,
        year,
        estimate,
        lower,
        upper,
        mcse,
        projected,
      })),
    ),
    "colonies.csv": byColony(({ change, drift }) => [
      {
        from: fits[0]!.from,
        to: fits[0]!.to,
        change: change.estimate,
        lower: change.lower,
        upper: change.upper,
        drift: drift.estimate,
        drift_lower: drift.lower,
        drift_upper: drift.upper,
      },
    ]),
    "trajectories.csv": byColony(({ years }) =>
      years.map(({ year, count, estimate, lower, upper, projected }) => ({
        year,
        count,
        estimate,
        lower,
        upper,
        projected,
      })),
    ),
    "headlines.csv": whole(() => [...fits.map(changeHeadline), totalHeadline(trends)]),
  };
}
