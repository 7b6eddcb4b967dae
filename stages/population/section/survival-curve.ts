import type { PopulationFit } from "../../../src/ecology/population/fit.ts";
import { hasPrey } from "../../../src/ecology/population/lead/data.ts";
import type { ColonyFit } from "../../../src/ecology/population/lead/fit.ts";
import { preyMortality } from "../../../src/ecology/population/lead/rates.ts";
import { sardineMortality } from "../../../src/ecology/population/mortality.ts";
import { asNumber } from "../../../src/numerics/autodiff/scalar.ts";
import { lookupAt } from "../../../src/numerics/model/fit.ts";
import { quantiles, range } from "../../../src/numerics/summaries.ts";
import { type Block, figure } from "../../../src/report/blocks.ts";
import { amount, asShare, band, line, points, seriesOf } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { numberText, SURVIVAL, whole } from "../../report/wording.ts";

const STEPS = 50;

const scaleInWords = ({ preyScale, sardine }: ColonyFit["data"]): string =>
  sardine ? `${whole(preyScale)} t of ${sardine.species}` : `${numberText(preyScale)} in the units of the study's file`;

/** Survival against prey, with the thesis's curve on the same axes if it is given. */
export function survivalCurve(fit: ColonyFit, published: PopulationFit | undefined): Block[] {
  const { data, draws, assumptions, summaries } = fit;
  if (!hasPrey(data)) return [];
  const surveyed = data.years.filter(({ prey }) => prey !== null);
  const levels = range(1, STEPS).map((i) => (i / STEPS) * Math.max(...surveyed.map(({ prey }) => prey!)));
  const own = levels.map((prey) => {
    const survivals = draws.alpha!.map((_, draw) =>
      Math.exp(-assumptions.leastMortality - asNumber(preyMortality(prey, (name) => draws[name]![draw]!, assumptions))),
    );
    const [lower, median, upper] = quantiles(survivals, [0.05, 0.5, 0.95]);
    return { curve: "This model", prey, median, lower, upper };
  });
  const theirs = levels.flatMap((prey) => {
    if (!published) return [];
    // A record survey rescales this fit's index, and not the thesis's.
    const index = (prey * data.preyScale) / published.data.indexScale;
    const f = asNumber(sardineMortality(index, lookupAt(published), published.structure));
    return { curve: "The thesis's estimates", prey, median: Math.exp(-published.structure.leastMortality - f) };
  });
  const years = surveyed.map(({ year, prey }) => ({
    year,
    prey,
    annual: summaries.find(({ name }) => name === `survival_${year}`)!.median,
  }));
  const x = amount("prey", "Prey index");
  const y = amount("median", SURVIVAL, asShare);
  const curves = published && seriesOf([...own, ...theirs], "curve");
  return figure({
    id: "population-survival",
    ...plot([...own, ...theirs, ...years], [band(x, y), line(x, y, curves), points(x, { ...y, field: "annual" })]),
    caption:
      "Survival in a typical year at each level of prey, with its 90% interval. " +
      `The points are the fitted survival of each surveyed year, with any oiling. A prey index of 1 is ${scaleInWords(data)}.`,
    alt: "Adult survival against the prey index, as a curve with its interval and a point for each year.",
    from: published ? ["fit", "published"] : ["fit"],
  });
}
