import {
  AUTOREGRESSION,
  type ClosureProjections,
  type ClosureYear,
  POOLED,
} from "../../src/ecology/closures/projections.ts";
import { spanLabel } from "../../src/ecology/years.ts";
import { type Block, figure, paragraph, table } from "../../src/report/blocks.ts";
import { amount, fan, guide, seriesOf, year } from "../../src/report/marks.ts";
import { plot } from "../../src/report/panels.ts";
import { fixed, inWords, spaced, withInterval } from "../../src/report/words.ts";
import * as kinds from "../kinds.ts";
import { defineSection } from "../report/define-section.ts";
import { closureAnswer, roughly } from "./wording.ts";

const effectName = (effect: string, { colony }: ClosureProjections): string =>
  effect === POOLED ? "Pooled effect" : `${colony}'s own effect`;

function scenarioName({ prey, gain }: ClosureYear, { preyYears, rows }: ClosureProjections): string {
  const food =
    prey === AUTOREGRESSION ? "Prey as fitted" : `Prey as in ${spanLabel(preyYears.find((it) => it.name === prey)!)}`;
  return rows.some((row) => row.gain === "continues") ? `${food}, gain ${gain}` : food;
}

function method(closure: ClosureProjections): Block {
  const factors = closure.factors.map(
    ({ effect, mean, sd }) =>
      `${fixed(mean, 3)} (standard error ${fixed(sd, 3)}) with ${effect === POOLED ? "the pooled" : "the colony's own"} effect`,
  );
  const gain = closure.rows.some((row) => row.gain === "continues")
    ? " The gain is the birds that the fit adds each year to match the counts."
    : "";
  return paragraph(
    `Each trajectory is run twice with the same random numbers. In the closed run, the young of every year from ` +
      `${closure.firstYear} are multiplied by closed over open ${spaced(closure.response)}, which is ${inWords(factors)}. ` +
      `The fitted years count as open. Future prey are drawn from past surveys, or vary as the model has fitted them.${gain}`,
  );
}

function pathsFigure(closure: ClosureProjections): Block[] {
  const lead = closure.rows[0]!;
  const leading = closure.rows.filter(({ prey, gain }) => prey === lead.prey && gain === lead.gain);
  const rows = leading.map(({ effect, year, ratio: { median, lower, upper } }) => ({
    effect: effectName(effect, closure),
    year,
    median,
    lower,
    upper,
  }));
  const y = amount("median", "Pairs, closed over open", { scale: { zero: false } });
  return figure({
    id: "closure-ratios",
    ...plot(rows, [guide("y", y, 1), fan(year, y, seriesOf(rows, "effect"))], { height: 190 }),
    caption: `The pairs with a closure over the pairs without one, in the scenario “${scenarioName(lead, closure)}”. Thick lines are the medians, and 80% of the trajectories lie between the thin lines.`,
    alt: "The ratio of closed to open pairs in each projected year, for each estimate of the effect.",
  });
}

function scenarioTable(closure: ClosureProjections): Block[] {
  const { rows, factors, reportedYears } = closure;
  const reported = rows.filter((row) => reportedYears.includes(row.year));
  return table({
    caption:
      "The pairs if the colony is left open, and closed over open, as medians with the central 80% of trajectories.",
    columns: ["Scenario", "Year", "Pairs, open", ...factors.map(({ effect }) => effectName(effect, closure))],
    rows: reported
      .filter(({ effect }) => effect === factors[0]!.effect)
      .map((row) => [
        scenarioName(row, closure),
        String(row.year),
        `${roughly(row.open.median)} (${roughly(row.open.lower)} to ${roughly(row.open.upper)})`,
        ...reported
          .filter(({ prey, gain, year }) => prey === row.prey && gain === row.gain && year === row.year)
          .map(({ ratio }) => withInterval(ratio.median, ratio.lower, ratio.upper, 2)),
      ]),
  });
}

export const closureProjectionSection = defineSection({
  name: "section-closure-projections",
  about: "Writes the report's section on the pairs that a closure would add.",
  inputs: { closure: kinds.closureProjections },
  write: ({ inputs: { closure } }) => ({
    title: "What a closure buys",
    finding: closureAnswer(closure),
    blocks: [method(closure), pathsFigure(closure), scenarioTable(closure)],
  }),
});
