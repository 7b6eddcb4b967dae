import { chanceInWords } from "../../../src/ecology/chance.ts";
import { censusTitle } from "../../../src/ecology/trends/census.ts";
import type { TrendFit, Trends } from "../../../src/ecology/trends/fit-trend.ts";
import { categoryNames } from "../../../src/ecology/trends/red-list.ts";
import { type Block, equation, headed, notice, paragraph, table } from "../../../src/report/blocks.ts";
import { counted, fixed, percent, withInterval } from "../../../src/report/words.ts";
import { defineSection } from "../../report/define-section.ts";
import { withSymbols } from "../../report/wording.ts";
import * as kinds from "../kinds.ts";
import { changeFigure, coloniesFigure, totalFigure } from "./figures.ts";

function finding({ fits, unit }: Trends): string {
  const { change, from, to, lastYear, category, shares } = fits[0]!;
  const falls = change.estimate < 0;
  const verb = to > lastYear ? `is projected to ${falls ? "fall" : "rise"}` : falls ? "fell" : "rose";
  const [least, most] = falls ? [-change.upper, -change.lower] : [change.lower, change.upper];
  const meets =
    category === "lesser"
      ? "That meets no Red List threshold for a decline"
      : `That meets the Red List threshold for ${categoryNames[category]}`;
  return (
    `The number of ${unit} ${verb} by ${fixed(Math.abs(change.estimate), 0)}% between ${from} and ${to} ` +
    `(95% interval ${fixed(least, 0)}% to ${fixed(most, 0)}%). ${meets}. The chance that the decline ` +
    `is 80% or more, which is the threshold for ${categoryNames.critical}, is ${chanceInWords(shares.critical)}.`
  );
}

/** A listing may rest on a window that ends in the future (criterion A4), so a graver category there is said too. */
function graverAhead({ fits }: Trends): string {
  const [now, ...others] = fits;
  const order = Object.keys(categoryNames);
  const ahead = others.find((it) => it.ahead > 0 && order.indexOf(it.category) < order.indexOf(now!.category));
  if (!ahead) return "";
  return (
    ` Projected to ${ahead.to}, the decline is ${fixed(-ahead.change.estimate, 0)}%, which meets the threshold for ` +
    `${categoryNames[ahead.category]}.`
  );
}

function declineTable(fits: readonly TrendFit[]): Block[] {
  return table({
    caption:
      "The change over three generations, with its 95% interval, and the probability of each Red List category: " +
      `Critically Endangered (CR), Endangered (EN) and Vulnerable (VU).${fits.length > 1 ? " Each row is a separate fit." : ""}`,
    columns: ["Colonies", "Years", "Change (%)", "CR", "EN", "VU"],
    rows: fits.map(({ from, to, change, shares, ...fit }) => [
      censusTitle(fit),
      `${from}–${to}`,
      withInterval(change.estimate, change.lower, change.upper, 1),
      ...[shares.critical, shares.endangered, shares.vulnerable].map(percent),
    ]),
  });
}

function method({ fits, generation }: Trends): Block[] {
  const { processSd, observationSd, colonyCount, from, to } = fits[0]!;
  return headed("How this was estimated", [
    paragraph(
      withSymbols(
        `The model is that of JARA (Winker, Pacoureau and Sherley), fitted to ${counted(colonyCount, "colony", "colonies")}. ` +
          "The logarithm $x_t$ of a colony's true number drifts by its own amount $d$ each year, and the logarithm " +
          "$y_t$ of a count scatters round it:",
      ),
    ),
    equation(String.raw`x_{t+1} \sim N(x_t + d,\ \sigma^2), \qquad y_t \sim N(x_t,\ s^2)`),
    paragraph([
      "Here ",
      { math: "\\sigma" },
      ` is ${fixed(processSd.estimate, 2)} and `,
      { math: "s" },
      ` is ${fixed(observationSd.estimate, 2)}. A generation is ${generation} year${generation === 1 ? "" : "s"}. ` +
        `The change compares the median total of the three years round ${to} with that of the three years round ` +
        `${from}, so it always includes at least one projected year. A place on the Red List depends on other criteria too.`,
    ]),
  ]);
}

export const trendsSection = defineSection({
  name: "section-trends",
  about: "Writes the report's section on the trend in numbers and its Red List category.",
  inputs: { trends: kinds.trends },
  write: ({ inputs: { trends } }) => ({
    title: "The trend in numbers",
    finding: finding(trends) + graverAhead(trends),
    blocks: [
      trends.fits.flatMap(({ caveats }) => caveats.map(notice)),
      totalFigure(trends),
      declineTable(trends.fits),
      changeFigure(trends),
      method(trends),
      headed("Each colony", coloniesFigure(trends)),
    ],
  }),
});
