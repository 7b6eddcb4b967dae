import { groupBy } from "../../ecology/group-by.ts";
import { seasonLabel } from "../../ecology/moult/season.ts";
import type { PopulationFit } from "../../ecology/population/fit.ts";
import { NO_FISHING } from "../../ecology/projection/harvest-rule.ts";
import type { Projection } from "../../ecology/projection/statistics.ts";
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

function basisOf({ parameters, annual, data }: PopulationFit): string {
  const years = listYears(annual.map(({ year }) => year));
  return estimatedParameters({ parameters }).length > 0
    ? `Fitted to the moult series of ${years}${data.tags ? " and the tag records" : ", without tag records"}.`
    : `Parameters held at given estimates, with annual effects fitted to the moult series of ${years}.`;
}

function card(scenarios: readonly Projection[], { fits }: Assessment): Card {
  const { fit, rule, envelopes } = scenarios[0]!;
  const fitted = fits.find(({ name }) => name === fit);
  const error = Math.max(...scenarios.map(({ toNoFishing }) => toNoFishing.mcse));
  return {
    title: `Rule ${rule}, fit “${fit}”`,
    figures: scenarios.map(({ toNoFishing: { ratio }, distribution }) => ({
      value: fixed(ratio, 2),
      label: `${effectInWords(ratio)} if sardine are distributed as in ${distribution}`,
    })),
    note: `${fitted ? basisOf(fitted.value) : ""} Projected from ${envelopes[0]!.year} to ${envelopes.at(-1)!.year}, with a Monte Carlo error of up to ${fixed(error, 3)}.`,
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

function modelCaveats({ projections, fits }: Assessment): string[] {
  const caveats = [
    "Monte Carlo errors measure only the number of draws. These projections start from point estimates, so they carry no uncertainty in the parameters.",
  ];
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
  const { projections } = assessment;
  const headlines = groupBy(
    projections.filter(({ ownSigma, rule }) => ownSigma && rule !== NO_FISHING),
    ({ fit, rule }) => [fit, rule],
  );
  const cards = headlines
    .map((scenarios) => card(scenarios, assessment))
    .sort((a, b) => a.cautions.length - b.cautions.length);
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
