import { seasonTotal } from "../../src/ecology/moult/curve.ts";
import { dayOfSeason, seasonLength } from "../../src/ecology/moult/season.ts";
import { simulateSeason } from "../../src/ecology/moult/simulate.ts";
import { fitCandidates, type MoultSettings, type SeasonCounts, totalsFrom } from "../../src/ecology/moult/totals.ts";
import { type Random, randomStream } from "../../src/numerics/random.ts";
import { mean, quantiles, range } from "../../src/numerics/summaries.ts";

const COLONIES = 15;
const FULL_SEASONS = 8;
const SEASONS_OF_EACH_KIND = 4;
const defaults: MoultSettings = {
  sheddingDays: 12.7,
  pulseSd: { least: 5, most: 120 },
  finishedBy: "03-01",
  longGapDays: 35,
  components: 2,
  priors: false,
};

const kinds = {
  "24 counts": { visits: 24, gap: 0, shift: 0 },
  "12 counts": { visits: 12, gap: 0, shift: 0 },
  "a gap of 40 days at the peak": { visits: 24, gap: 40, shift: 0 },
  "a gap of 70 days at the peak": { visits: 24, gap: 70, shift: 0 },
  "that gap, in a moult 30 days late": { visits: 24, gap: 70, shift: 30 },
};
const methods: Record<string, Partial<MoultSettings>> = {
  default: {},
  "quasi-AIC": { components: "qaic" },
  priors: { priors: true },
  both: { components: "qaic", priors: true },
};

type Kind = keyof typeof kinds;

/** Shapes vary between seasons about as those of Robben Island's adults do. */
function simulate(season: number, kind: Kind, random: Random): SeasonCounts & { truth: number; kind: Kind } {
  const { visits, gap, shift } = kinds[kind];
  const vary = (value: number, cv: number): number => value * Math.exp(cv * random.normal());
  const peak = 160 + shift + 8 * random.normal();
  const curve = [
    { n: vary(60_000, 0.3), peak, sd: vary(20, 0.2) },
    { n: vary(20_000, 0.4), peak: peak + 30 + 10 * random.normal(), sd: vary(57, 0.15) },
  ] as const;
  const counts = simulateSeason(
    { season, visits, curves: { adult: curve, juvenile: curve }, dispersion: { adult: 4, juvenile: 1 } },
    random,
  )
    .map(({ date, adults }) => ({ day: dayOfSeason(season, date), count: adults }))
    .filter(({ day }) => Math.abs(day - peak) >= gap / 2);
  const truth = Number(seasonTotal(curve, seasonLength(season), defaults.sheddingDays));
  return { colony: "simulated", season, plumage: "adult", visits: counts, simulated: true, truth, kind };
}

/** The two refinements of the moult curve, on simulated seasons with known totals. It measures accuracy, not time. */
export default function moult(): string[] {
  const names = Object.keys(kinds) as Kind[];
  const plan = names.flatMap((kind, i) => Array<Kind>(i === 0 ? FULL_SEASONS : SEASONS_OF_EACH_KIND).fill(kind));
  const results = range(1, COLONIES).flatMap((colony) => {
    const random = randomStream("moult refinements", colony);
    const seasons = plan.map((kind, i) => simulate(2000 + i, kind, random));
    const fitted = seasons.map((season) => fitCandidates(season, { ...defaults, components: "qaic" }));
    return Object.entries(methods).flatMap(([method, choices]) => {
      const candidates = fitted.map((it) => ({ ...it, fits: it.fits.slice(choices.components ? 0 : 1) }));
      return totalsFrom(candidates, { ...defaults, ...choices }).map(({ total, cv, doubts }, i) => {
        const error = total ? Math.abs(Math.log(total / seasons[i]!.truth)) : Number.POSITIVE_INFINITY;
        return { method, kind: plan[i], error, covered: error <= 1.96 * (cv ?? 0), warned: doubts.length > 0 };
      });
    });
  });
  const percent = (share: number): string => (Number.isFinite(share) ? `${Math.round(100 * share)}%` : "no total");
  const cell = (kind: Kind, method: string): string => {
    const own = results.filter((it) => it.kind === kind && it.method === method);
    const errors = quantiles(
      own.map(({ error }) => error),
      [0.5, 0.9],
    ).map(Math.expm1);
    return [...errors, mean(own.map(({ covered }) => Number(covered)))].map(percent).join(" / ");
  };
  const wrong = results.filter(({ error }) => error > Math.log(1.25));
  return [
    "Median error of the total / its 90th percentile / coverage of the 95% interval.",
    "",
    `| simulated season | ${Object.keys(methods).join(" | ")} |`,
    "|---|---|---|---|---|",
    ...names.map(
      (kind) =>
        `| ${kind} | ${Object.keys(methods)
          .map((method) => cell(kind, method))
          .join(" | ")} |`,
    ),
    "",
    `Of the ${wrong.length} totals that are more than 25% out, ${wrong.filter(({ warned }) => warned).length} have a warning, and ` +
      `${wrong.filter(({ warned, covered }) => !warned && covered).length} more have an interval that covers the truth.`,
  ];
}
