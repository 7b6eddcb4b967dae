import { z } from "zod";
import { finalRows, POOLED } from "../../../src/ecology/closures/projections.ts";
import { sameName } from "../../../src/ecology/colony.ts";
import { type ColonyFit, lastYearOf } from "../../../src/ecology/population/lead/fit.ts";
import { immigrationIn } from "../../../src/ecology/population/lead/parameters.ts";
import type { MultistateFit } from "../../../src/ecology/tags/multistate/posterior.ts";
import { within } from "../../../src/ecology/years.ts";
import { optional } from "../../../src/engine/stage.ts";
import { answers, type Block, figure, headed, list, paragraph, type Text } from "../../../src/report/blocks.ts";
import { amount, band, line, yearOf } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { fixed, inWords, spaced, withInterval } from "../../../src/report/words.ts";
import { asPercent, percentRange, roughly } from "../../closures/wording.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { adultSurvival, answersInWords, type Evidence } from "../wording.ts";

function inLargeType({ trends, survival, closure }: Evidence): Block[] {
  const signed = (text: string): string => (/^[−0]/.test(text) ? text : `+${text}`);
  const answer = (label: string, values: number[], write: (value: number) => string) => {
    const [value, lower, upper] = values.map(write);
    return { value: value!, interval: `${lower} to ${upper}`, label };
  };
  const { change, from, to } = trends.fits[0]!;
  const adults = survival.converged && adultSurvival(survival);
  const { ratio, year } = finalRows(closure)[0]!;
  const given = [
    answer(`Change in ${trends.unit}, ${from} to ${to}`, [change.estimate, change.lower, change.upper], (it) =>
      signed(`${fixed(it, 0)}%`),
    ),
    adults && answer("Adults that survive a year", [adults.mean, adults.q5, adults.q95], (it) => fixed(it, 2)),
    closure.converged &&
      answer(
        `Pairs at ${closure.colony} in ${year}, closed against open`,
        [ratio.median, ratio.lower, ratio.upper],
        (it) => signed(asPercent(it)),
      ),
  ];
  return answers(
    given.flatMap((it) => it || []),
    { from: ["trends", "survival", "closure"] },
  );
}

function overview(evidence: Evidence): Block[] {
  const { trends, survival, closure } = evidence;
  const fit = trends.fits[0]!;
  const colony = survival.colonies.find((it) => sameName(it, closure.colony)) ?? survival.colonies[0];
  const lead = closure.rows[0]!;
  const gain = (ratio: number): number => 100 * (ratio - 1);
  const rows = [
    ...fit.total
      .filter(({ projected }) => !projected)
      .map(({ year, estimate, lower, upper }) => ({ panel: `All ${trends.unit}`, year, estimate, lower, upper })),
    ...survival.rates
      .filter((it) => it.parameter === "phi_ad" && !it.flag && it.colony === colony)
      .map((it) => ({
        panel: `Adult survival, ${colony}`,
        year: it.year,
        estimate: it.mean,
        lower: it.q5,
        upper: it.q95,
      })),
    ...closure.rows
      .filter((it) => it.prey === lead.prey && it.gain === lead.gain && it.effect === lead.effect)
      .map(({ year, ratio }) => ({
        panel: "Extra pairs if closed (%)",
        year,
        estimate: gain(ratio.median),
        lower: gain(ratio.lower),
        upper: gain(ratio.upper),
      })),
  ];
  const x = { ...yearOf("year", null), axis: { format: "d", tickMinStep: 1, tickCount: 3 } };
  const y = amount("estimate", null);
  return figure({
    id: "outlook",
    ...plot(rows, [band(x, y), line(x, y)], { wrap: ["panel", 3], height: 140, free: ["x", "y"] }),
    caption:
      `The ${trends.unit} at all colonies (95% interval), the share of adults that survive each year (90%), and how ` +
      `many more pairs ${closure.colony} would have if closed (80% of trajectories). Chicks take years to breed, so the benefit comes late.`,
    alt: "Three panels by year: the total of pairs, adult survival, and the extra pairs that a closure is projected to give.",
    from: ["trends", "survival", "closure"],
  });
}

function catchLimit(fit: ColonyFit): Text {
  const prey = fit.data.sardine?.species ?? "prey";
  const surveyed = fit.data.years.findLast((it) => it.prey !== null)?.year;
  const reason =
    surveyed === undefined || surveyed >= lastYearOf(fit)
      ? "No catch or harvest rule is projected."
      : `The ${prey} surveys here end in ${surveyed}. If you have later ones, add them as rows and run again.`;
  return [{ strong: "This is no advice on today's catch. " }, reason];
}

function gainLimit(fit: ColonyFit): Text[] {
  const gain = fit.summaries.find(({ name }) => name === immigrationIn(lastYearOf(fit), fit.assumptions));
  if (!gain) return [];
  const { from } = fit.assumptions.immigrationYears.find((span) => within(lastYearOf(fit), span))!;
  return [
    [
      { strong: "The counts need a gain of birds that the data cannot explain. " },
      `Since ${from} the model adds about ${roughly(gain.median)} females a year at ${fit.data.colony} ` +
        `(90% interval: ${roughly(gain.q5)} to ${roughly(gain.q95)}). They may be immigrants, or chicks that did better than it assumes.`,
    ],
  ];
}

function survivalLimit(extended: MultistateFit | undefined): Text {
  const adults = extended?.converged && adultSurvival(extended);
  const { transience, trapDependence, handRearing } = extended?.extensions ?? {};
  const allowed = [transience && "visitors", trapDependence && "uneven detection", handRearing && "hand-rearing"];
  const reasons = allowed.flatMap((it) => it || []);
  return [
    { strong: "A bird that leaves these colonies counts as dead. " },
    adults && reasons.length > 0
      ? `Allowing for ${inWords(reasons)}, ${handRearing ? "wild adults'" : "adult"} survival is ${withInterval(adults.mean, adults.q5, adults.q95, 2)}.`
      : "True survival may be higher.",
  ];
}

function closureLimits({ closure }: Evidence): Text[] {
  const final = finalRows(closure);
  const lead = final[0]!;
  const scenarios = final.filter(({ effect }) => effect === lead.effect);
  const extent = (values: number[], write: (value: number) => string): string =>
    [...new Set([Math.min(...values), Math.max(...values)].map(write))].join(" to ");
  const pairs = extent(
    scenarios.map(({ open }) => open.median),
    roughly,
  );
  const gains = extent(
    scenarios.map(({ ratio }) => ratio.median),
    asPercent,
  );
  const own = lead.effect === POOLED && final.find(({ effect }) => effect !== POOLED);
  return [
    [
      { strong: "Ratios deserve more trust than numbers. " },
      `Over the scenarios, ${closure.colony} left open has ${pairs} pairs in ${lead.year}, while closure adds ${gains}.`,
    ],
    [
      { strong: `Only ${spaced(closure.response)} responds to closure. ` },
      "Any benefit to adults or to fledged young is left out." +
        (own
          ? ` From ${closure.colony}'s own data alone, closure adds ${asPercent(own.ratio.median)} (${percentRange(own.ratio)}).`
          : ""),
    ],
  ];
}

export const outlookBrief = defineSection({
  name: "section-outlook",
  about: "Writes a report's first page: the decline, survival and what a closure buys, with what they cannot tell.",
  inputs: {
    trends: kinds.trends,
    survival: kinds.multistateSurvival,
    closure: kinds.closureProjections,
    fit: kinds.populationPosterior,
    extended: optional(kinds.multistateSurvival),
  },
  settings: z.strictObject({
    credit: z.string().min(1).optional().describe("Whose data and methods the answers rest on, to end the page."),
  }),
  write: ({ inputs, settings }) => ({
    title: "How fast are the birds declining, how well do they survive, and what does a closure buy?",
    finding: { text: answersInWords(inputs).join(" "), from: ["trends", "survival", "closure"] },
    blocks: [
      inLargeType(inputs),
      overview(inputs),
      headed(
        "What these answers cannot tell",
        list([
          catchLimit(inputs.fit),
          ...(inputs.closure.converged ? [...gainLimit(inputs.fit), ...closureLimits(inputs)] : []),
          survivalLimit(inputs.extended),
        ]),
      ),
      settings.credit !== undefined && headed("Whose work this rests on", paragraph(settings.credit)),
    ],
  }),
});
