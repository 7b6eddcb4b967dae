import { keyed, optional } from "../../../src/engine/stage.ts";
import { total } from "../../../src/numerics/summaries.ts";
import { type Block, figure, paragraph, table } from "../../../src/report/blocks.ts";
import { amount, band, distinct, line, points, seriesOf, year } from "../../../src/report/marks.ts";
import { type Plot, plot } from "../../../src/report/panels.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { named, titleSettings } from "../../report/labelled.ts";
import { fixed, JUVENILES, MOULTERS, quoted, SURVIVAL, sentences, whole, withInterval } from "../../report/wording.ts";
import { isAnnual, priorFigure, traceFigure } from "./draws.ts";
import { fitCautions, type NamedPosterior, parameterTitle } from "./fits.ts";

function summaryTable(posteriors: readonly NamedPosterior[]): Block[] {
  const names = distinct(
    posteriors.flatMap(({ value }) => value.summaries),
    "name",
  ).filter((name) => !isAnnual(name));
  const describe = ({ value: { summaries, held } }: NamedPosterior, name: string): string => {
    const found = summaries.find((summary) => summary.name === name);
    if (found) return withInterval(found.median, found.q5, found.q95, 3);
    return name in held ? `${fixed(held[name]!, 3)} (held)` : "–";
  };
  return table({
    caption: "Posterior medians, with 90% intervals.",
    columns: ["Parameter", ...posteriors.map(({ title }) => title)],
    rows: names.map((name) => [
      parameterTitle(
        name,
        posteriors.find(({ value }) => value.summaries.some((it) => it.name === name))!.value.structure,
      ),
      ...posteriors.map((posterior) => describe(posterior, name)),
    ]),
    textColumns: 1,
    cautions: fitCautions(posteriors),
  });
}

function samplingTable(posteriors: readonly NamedPosterior[]): Block[] {
  return table({
    caption:
      "How well the chains mixed. R-hat should be near 1, and ESS is the number of independent draws that they are worth. " +
      "A transition is cut short when it reaches the sampler's limit on steps, which only slows the mixing. " +
      "The last column is the chance that replicated moult counts, and juvenile proportions, fit worse than the real ones.",
    columns: ["Posterior", "Worst R-hat", "Least bulk ESS", "Least tail ESS", "Divergent", "Cut short", "Predictive p"],
    rows: posteriors.map(({ title, value: { summaries, chains, checks } }) => [
      title,
      fixed(Math.max(...summaries.map(({ rhat }) => rhat)), 3),
      whole(Math.min(...summaries.map(({ essBulk }) => essBulk))),
      whole(Math.min(...summaries.map(({ essTail }) => essTail))),
      `${whole(total(chains.map((it) => it.divergences)))} of ${whole(total(chains.map((it) => it.transitions)))}`,
      whole(total(chains.map((it) => it.treeDepthHits))),
      checks.map(({ p }) => fixed(p, 2)).join(", "),
    ]),
    textColumns: 1,
    cautions: fitCautions(posteriors),
  });
}

type BandRow = Record<"posterior" | "fit_title" | "series", string> &
  Record<"year" | "median" | "lower" | "upper", number> & { observed: number | null };

function bands(rows: BandRow[]): Plot {
  const [median, fits] = [amount("median", null), seriesOf(rows, "fit_title")];
  const layers = [band(year, median, fits), line(year, median, fits), points(year, amount("observed", null))];
  return plot(rows, layers, { column: "series", height: 180, free: ["y"] });
}

function stateFigure(posteriors: readonly NamedPosterior[]): Block[] {
  const rows = posteriors.flatMap(({ name: posterior, title, value: { data, summaries } }) =>
    Object.entries({ moulters: MOULTERS, survival: SURVIVAL }).flatMap(([state, series]) =>
      data.years.map(({ year, females }) => {
        const { median, q5, q95 } = summaries.find(({ name }) => name === `${state}_${year}`)!;
        return {
          posterior,
          fit_title: title,
          series,
          year,
          median,
          lower: q5,
          upper: q95,
          observed: state === "moulters" ? females : null,
        };
      }),
    ),
  );
  return figure({
    id: "posterior-states",
    ...bands(rows),
    cautions: fitCautions(posteriors),
    caption: "Posterior medians and 90% intervals of the modelled moulters and of survival, with the counts (points).",
    alt: "Adult females and adult survival by year, with their posterior intervals.",
    from: ["posteriors"],
  });
}

function predictiveFigure(posteriors: readonly NamedPosterior[]): Block[] {
  const titles = { moult: MOULTERS, juvenile: JUVENILES };
  const rows = posteriors.flatMap(({ name: posterior, title, value }) =>
    value.checks.flatMap(({ series, years }) =>
      years.map(({ q5, q95, ...year }) => ({
        posterior,
        fit_title: title,
        series: titles[series],
        ...year,
        lower: q5,
        upper: q95,
      })),
    ),
  );
  return figure({
    id: "posterior-predictive",
    ...bands(rows),
    cautions: fitCautions(posteriors),
    caption: "Observations (points) against the median and 90% interval of data replicated from each posterior.",
    alt: "Moult counts and juvenile proportions by year, beside their posterior predictive intervals.",
    from: ["posteriors"],
  });
}

function verdictOf({ title, value: { faults, summaries } }: NamedPosterior): string {
  if (faults.length > 0) return `${quoted(title)} did not converge: ${faults.join("; ")}. Do not rely on its numbers.`;
  const [threshold, variability] = ["gamma", "sigma_tilde"].map((name) => {
    const found = summaries.find((it) => it.name === name);
    return found && withInterval(found.median, found.q5, found.q95, 2);
  });
  const estimates = [
    threshold && `the sardine threshold at ${threshold} of the peak`,
    variability && `mortality's variability at ${variability}`,
  ];
  const found = estimates.filter(Boolean).join(", and ");
  return `${quoted(title)} converged${found && `, and puts ${found}`}.`;
}

export const thesisPosteriorSection = defineSection({
  name: "section-thesis-posterior",
  about:
    "Writes the report's section on the posteriors of the model of Robinson (2013), and on how well they were sampled.",
  inputs: { posteriors: optional(keyed(kinds.posterior)) },
  settings: titleSettings,
  ownMarks: true,
  write(context) {
    const posteriors = named(context, "posteriors");
    return {
      title: "The model's full uncertainty",
      finding: { text: sentences(posteriors.map(verdictOf)), cautions: fitCautions(posteriors) },
      blocks: posteriors[0] && [
        paragraph(
          "A Bayesian fit gives a posterior: the range of parameters that agree with the data, each as often as it is " +
            "likely. It is found by drawing chains of samples. Its intervals here hold 90%.",
        ),
        [stateFigure, predictiveFigure, summaryTable].map((part) => part(posteriors)),
        priorFigure(posteriors[0]),
        [samplingTable, traceFigure].map((part) => part(posteriors)),
      ],
    };
  },
});
