// What the population model's priors contribute to its parameters and to the advice.
import type { Lead } from "../../../src/ecology/advice/lead.ts";
import { FEWEST_DRAWS } from "../../../src/ecology/advice/prior-shifts.ts";
import type { ColonyFit } from "../../../src/ecology/population/lead/fit.ts";
import { parametersOf } from "../../../src/ecology/population/lead/parameters.ts";
import { centreOf, fromScale, type PriorName } from "../../../src/ecology/population/lead/priors.ts";
import { spanLabel } from "../../../src/ecology/years.ts";
import { groupBy } from "../../../src/numerics/group-by.ts";
import { type Block, type Blocks, paragraph, table } from "../../../src/report/blocks.ts";
import { birdsWithInterval, fixed, sardineAsIn, withInterval } from "../../report/wording.ts";

/** The 95% point of the standard normal distribution. */
const Z_95 = 1.644854;

/** Each with its symbol, if the section's equations have one. */
const titles: Record<PriorName, string> = {
  n_start: "Females in the first year",
  lambda: "Fall in numbers with age, in the first year",
  alpha: "Mortality when prey are plentiful, α",
  beta: "Mortality when prey are scarce, β",
  gamma: "Prey index at which mortality turns, γ",
  delta: "Width of the turn in mortality, δ",
  sigma_m: "Spread of mortality between years, σₘ",
  eta: "Breeding success, as a share of the most possible, η",
  sigma_h: "Spread of breeding success between years, σₕ",
  sigma_add: "Extra error of a moult count",
  sigma_survival: "Extra error of published survival",
  share: "Share of mature females counted as pairs, s",
  sigma_share: "Spread of the share counted as pairs, σₛ",
  rho_share: "Persistence of the share counted as pairs, ρₛ",
  sigma_count: "Error of a count of pairs",
  prey_median: "Usual prey index, b",
  sigma_prey: "Spread of the prey between years, σₚ",
  rho_prey: "Persistence of the prey, ρₚ",
  immigration: "Immigrant females a year",
  transient: "Share of newly tagged birds that leave",
  resighting: "Chance of seeing a tagged bird",
};

/** Immigration and transience have a parameter for each span of years, whose number or first year ends its name. */
function parameterTitle({ data }: ColonyFit, name: string, prior: PriorName): string {
  const [, series, last] = name.match(/^[a-z]+_(?:(.+)_)?(\d+)$/s) ?? [];
  if (prior === "immigration") return `${titles[prior]}, from ${last}`;
  if (prior !== "transient") return titles[prior];
  const spans = data.tags.find((it) => it.name === series)!.transienceYears;
  const span = spans[Number(last) - 2];
  return `${titles[prior]}: ${series} tags${span ? `, ${spanLabel(span)}` : spans.length > 0 ? ", other years" : ""}`;
}

export function priorTable(fit: ColonyFit): Blocks {
  const shown = (median: number, lower: number, upper: number): string =>
    median < 10 ? withInterval(median, lower, upper, 2) : birdsWithInterval(median, lower, upper);
  const rows = parametersOf(fit)
    .filter(({ prior }) => prior !== "resighting")
    .map(({ name, prior: family }) => {
      const prior = fit.priors[family];
      const at = (z: number): number => fromScale(prior.scale, centreOf(prior) + z * prior.sd) as number;
      const { median, q5, q95 } = fit.summaries.find((it) => it.name === name)!;
      return [parameterTitle(fit, name, family), shown(at(0), at(-Z_95), at(Z_95)), shown(median, q5, q95)];
    });
  return [
    paragraph([
      "A prior is what the model assumes of a parameter before it sees the data. To change one, look up its setting with ",
      { code: "demersus describe fitPopulation" },
      ".",
    ]),
    table({
      caption:
        "Each parameter before the data (its prior) and after them (its posterior), as medians with 90% intervals. " +
        "Where the two are alike, the data say little.",
      columns: ["Parameter", "Prior", "Posterior"],
      rows,
      textColumns: 1,
      from: ["fit"],
    }),
  ];
}

export function shiftTable({ priors }: Lead): Block[] {
  if (priors.length === 0) return [];
  const distributions = [...new Set(priors.map((it) => it.distribution))];
  const rows = groupBy(priors, ({ prior }) => prior).map((own) => [
    titles[own[0]!.prior],
    ...distributions.map((distribution) =>
      own
        .filter((it) => it.distribution === distribution)
        .map((it) => (it.effectiveDraws >= FEWEST_DRAWS ? fixed(it.fishingRatio, 2) : "–"))
        .join(", "),
    ),
  ]);
  const untold = priors.some(({ effectiveDraws }) => !(effectiveDraws >= FEWEST_DRAWS));
  return table({
    caption:
      "The fishing ratio when one prior is moved down, and then up, by one standard deviation. The draws are " +
      `reweighted and not sampled again.${untold ? " A dash marks a move that leaves too few draws to tell." : ""}`,
    columns: ["Prior", ...distributions.map(sardineAsIn)],
    rows,
    textColumns: 1,
    from: ["advice"],
  });
}
