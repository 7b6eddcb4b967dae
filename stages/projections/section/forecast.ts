import { dataInWords } from "../../../src/ecology/advice/lead.ts";
import { hasPrey } from "../../../src/ecology/population/lead/data.ts";
import { figure, headed, list } from "../../../src/report/blocks.ts";
import { amount, band, line, points, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { basisInWords } from "../../advice/section/basis.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { sentenceCase } from "../../report/wording.ts";
import { birdsOf, forecastAnswer } from "../forecast-answer.ts";

export const forecastSection = defineSection({
  name: "section-forecast",
  about: "Writes the report's section on the colony's next years, with the counts that lead up to them.",
  inputs: { fit: kinds.populationPosterior, forecast: kinds.forecast },
  write({ inputs: { fit, forecast } }) {
    const { series } = forecast.change;
    const counts = fit.checks.find((it) => it.series === series)?.years ?? [];
    const rows = [
      ...counts.map(({ year, observed }) => ({ year, counted: observed, median: null, lower: null, upper: null })),
      ...forecast.years
        .filter((it) => it.series === series)
        .map(({ year, counted, median, q10, q90 }) => ({ year, counted, median, lower: q10, upper: q90 })),
    ];
    const y = amount("median", sentenceCase(birdsOf(forecast)));
    return {
      title: "What comes next for the colony?",
      finding: forecast.converged ? forecastAnswer(forecast) : "There is no forecast: the fit did not converge.",
      blocks: forecast.converged && [
        figure({
          id: "forecast",
          ...plot(rows, [band(year, y), line(year, y), points(year, { ...y, field: "counted" })], { height: 200 }),
          caption:
            "The counts (points), and the forecast of later counts (line). The band holds 80% of the projected futures.",
          alt: "The counts of each year as points, and then the forecast as a line in a band.",
        }),
        headed(
          "What this rests on",
          list([
            basisInWords("a model of the colony", dataInWords(fit)),
            ...(hasPrey(fit.data) ? ["In years without a survey, the prey vary as they did in the fitted years."] : []),
            "The forecast assumes that fishing does not change and that no oil is spilt. Its error grows with each year.",
          ]),
        ),
      ],
    };
  },
});
