import type { Advice } from "../../ecology/advice/headlines.ts";
import { groupBy } from "../../ecology/group-by.ts";
import { seasonLabel } from "../../ecology/moult/season.ts";
import { NO_FISHING } from "../../ecology/projection/harvest-rule.ts";
import { mainProjections, type Projection } from "../../ecology/projection/projection.ts";
import { surveySeries } from "../../ecology/surveys/indices.ts";
import { listYears } from "../../ecology/years.ts";
import { estimatedParameters } from "../../numerics/model/fit.ts";
import type { Assessment } from "../assessment.ts";
import { type Card, list, paragraph, type Section } from "../blocks.ts";
import { cautionsOf, fixed, inWords, percent, whole } from "../wording.ts";
import { standingOf } from "./projections.ts";

function effectInWords(ratio: number): string {
  const change = percent(Math.abs(1 - ratio));
  if (!Number.isFinite(ratio)) return "undefined, as the colony dies out without fishing too";
  return change === "0%" ? "as many penguins" : `${change} ${ratio < 1 ? "fewer" : "more"} penguins`;
}

function basisOf({ fit, fromPosterior }: Projection, { fits }: Assessment): string {
  if (fromPosterior) return "Each trajectory starts from its own draw of the posterior.";
  const fitted = fits.find(({ name }) => name === fit)?.value;
  if (!fitted) return "";
  const years = listYears(fitted.annual.map(({ year }) => year));
  return estimatedParameters(fitted).length > 0
    ? `Fitted to the moult series of ${years}${fitted.data.tags ? " and the tag records" : ", without tag records"}.`
    : `Parameters held at given estimates, with annual effects fitted to the moult series of ${years}.`;
}

function card(scenarios: readonly Projection[], assessment: Assessment): Card {
  const { fit, rule, envelopes } = scenarios[0]!;
  const { advice } = assessment;
  const error = Math.max(...scenarios.map(({ toNoFishing }) => toNoFishing.mcse));
  const role = !advice ? "fit" : fit === advice.own ? "the study's own fit," : "for comparison,";
  return {
    title: `Rule ${rule}, ${role} “${fit}”`,
    figures: scenarios.map(({ toNoFishing: { ratio, lower, upper }, distribution }) => ({
      value: fixed(ratio, 2),
      label: `${effectInWords(ratio)} if sardine are distributed as in ${distribution} (80% of trajectories: ${fixed(lower!, 2)} to ${fixed(upper!, 2)})`,
    })),
    note: `${basisOf(scenarios[0]!, assessment)} Projected from ${envelopes[0]!.year} to ${envelopes.at(-1)!.year}, with a Monte Carlo error of up to ${fixed(error, 3)}.`,
    cautions: cautionsOf(standingOf(scenarios[0]!)),
  };
}

function dataCaveats({ totals, histories, series, indices, fits }: Assessment): string[] {
  const caveats: string[] = [];
  const simulated = [
    totals?.simulated && "the moult counts",
    histories?.simulated && "the tag records",
    indices?.simulated && "the surveys",
  ];
  if (simulated.some(Boolean)) {
    caveats.push(
      `Some input is simulated: ${inWords(simulated.filter((it) => typeof it === "string"))}. ` +
        "What rests on it is marked, and is no evidence about real penguins.",
    );
  }
  const lastYear = Math.max(...fits.map(({ value }) => value.annual.at(-1)!.year));
  for (const { season, reason } of series?.value.unusable ?? [])
    caveats.push(`Season ${seasonLabel(season)} is left out: ${reason}.`);
  for (const { season, doubts } of series?.value.seasons ?? []) {
    if (fits.length > 0 && season > lastYear)
      caveats.push(`Season ${seasonLabel(season)} is in no fit: the last fitted year is ${lastYear}.`);
    else if (doubts.length > 0) caveats.push(`Season ${seasonLabel(season)} is used, though ${doubts.join("; ")}.`);
  }
  const laterOccasions =
    fits.length > 0 ? (histories?.value.occasions.filter((year) => year > lastYear + 1) ?? []) : [];
  if (laterOccasions.length > 0)
    caveats.push(`The tag occasions of ${listYears(laterOccasions)} are beyond the fit, and are left out.`);

  for (const { name, value } of fits) {
    const { verdict, data } = value;
    if (!verdict.converged)
      caveats.push(`The fit “${name}” did not converge: ${verdict.reason}. Do not rely on its numbers.`);
    const maximum = indices && Math.max(...surveySeries(indices.value, data.sardine).values());
    if (maximum === undefined || maximum === data.indexScale) continue;
    caveats.push(
      `The sardine index is rescaled to the series' maximum of ${whole(maximum)} t. The fit “${name}” keeps its own ` +
        `scale of ${whole(data.indexScale)} t, so its γ and δ are not comparable with those of a fit on the new scale.`,
    );
  }
  return caveats;
}

/** Each caveat once, with the fit that it applies to unless that is all of them. */
function adviceCaveats({ headlines }: Advice): string[] {
  const stated = headlines.flatMap(({ basis: { fit }, caveats }) => caveats.map((caveat) => ({ fit, caveat })));
  const fitsAmong = (among: typeof stated): string[] => [...new Set(among.map(({ fit }) => `“${fit}”`))];
  return groupBy(stated, ({ caveat }) => caveat).map((same) => {
    const fits = fitsAmong(same);
    return `${fits.length < fitsAmong(stated).length ? `For ${inWords(fits)}. ` : ""}${same[0]!.caveat}`;
  });
}

function modelCaveats({ projections, fits, advice }: Assessment): string[] {
  if (advice) return adviceCaveats(advice);
  const caveats = ["Monte Carlo errors measure only the number of draws."];
  if (projections.some(({ fromPosterior }) => !fromPosterior))
    caveats.push("Projections that start from point estimates carry no uncertainty in the parameters.");
  if (projections.some(({ sardineSource }) => sardineSource === "built-in")) {
    caveats.push(
      "Future sardine come from a simple built-in model, which only approximates the fishery's own operating model.",
    );
  }
  if (fits.some(({ value }) => value.structure.mortalitySpread === "printed")) {
    caveats.push(
      "Mortality varies between years by equation 4.9 of Robinson (2013) as printed. That makes it far more variable when " +
        "sardine are plentiful than the thesis's text intends, and it lowers the projected numbers with and without fishing.",
    );
  }
  return caveats;
}

export function adviceSection(assessment: Assessment): Section {
  const { projections, advice } = assessment;
  const fished = mainProjections(projections).filter(({ rule }) => rule !== NO_FISHING);
  const advised = advice?.headlines
    .filter(({ statistic }) => statistic === "fishing_ratio")
    .flatMap(({ basis }) =>
      fished.filter((it) => it.fit === basis.fit && it.rule === basis.rule && it.distribution === basis.distribution),
    );
  const cards = groupBy(advised ?? fished, ({ fit, rule }) => [fit, rule]).map((scenarios) =>
    card(scenarios, assessment),
  );
  const blocks =
    cards.length > 0
      ? [
          paragraph(
            `The fishing to no-fishing ratio is the median change in adult penguins over ${projections[0]!.horizon} years ` +
              "with the sardine fishery, divided by the same without it. Below 1, fishing costs the colony.",
          ),
          { type: "cards", cards } as const,
          ...list([...dataCaveats(assessment), ...modelCaveats(assessment)]),
        ]
      : [
          paragraph("This report has no projection under a harvest rule, so it gives no fishing to no-fishing ratio."),
          ...list(dataCaveats(assessment)),
        ];
  return { id: "advice", title: "The effect of fishing", blocks };
}
