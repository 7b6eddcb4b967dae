import type { Advice } from "../../../src/ecology/advice/headlines.ts";
import { groupBy } from "../../../src/ecology/group-by.ts";
import { seasonLabel } from "../../../src/ecology/moult/season.ts";
import { surveySeries } from "../../../src/ecology/surveys/indices.ts";
import { listYears } from "../../../src/ecology/years.ts";
import type { Assessment } from "../../report/assessment.ts";
import { inWords, quoted, whole } from "../../report/wording.ts";

function dataCaveats({ histories, series, indices, fits }: Assessment): string[] {
  const caveats: string[] = [];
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
  const fitsAmong = (among: typeof stated): string[] => [...new Set(among.map(({ fit }) => quoted(fit)))];
  return groupBy(stated, ({ caveat }) => caveat).map((same) => {
    const fits = fitsAmong(same);
    return `${fits.length < fitsAmong(stated).length ? `For ${inWords(fits)}. ` : ""}${same[0]!.caveat}`;
  });
}

function modelCaveats({ projections, fits, advice }: Assessment): string[] {
  if (advice) return adviceCaveats(advice);
  if (projections.length === 0) return [];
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

export function caveatsOf(assessment: Assessment): string[] {
  return [...dataCaveats(assessment), ...modelCaveats(assessment)];
}

/** Which data are simulated, which fits rest on them, and which do not. */
export function simulationNote({
  totals,
  histories,
  indices,
  glms,
  closures,
  fits,
  posteriors,
  projections,
}: Assessment): string[] {
  const data = Object.entries({
    "the moult counts": totals,
    "the tag records": histories,
    "the surveys": indices,
    "the data of the regressions": glms,
    "the closure responses": closures,
  }).flatMap(([name, input]) => (input?.simulated ? [name] : []));
  const all = [
    ...fits,
    ...posteriors,
    ...projections.map(({ fit, origin }) => ({ name: fit, simulated: origin === "simulated" })),
  ];
  const affected = new Set(all.filter(({ simulated }) => simulated).map(({ name }) => quoted(name)));
  const free = [...new Set(all.map(({ name }) => quoted(name)))].filter((name) => !affected.has(name));
  if (data.length === 0 && affected.size === 0) return [];
  return [
    `Some input is simulated${data.length > 0 ? `: ${inWords(data)}` : ""}.`,
    "Every figure and table that rests on it is marked, and is no evidence about real penguins.",
    ...(affected.size > 0 ? [`That includes the results from ${inWords([...affected])}.`] : []),
    ...(free.length > 0 ? [`The results from ${inWords(free)} rest on none of it.`] : []),
  ];
}
