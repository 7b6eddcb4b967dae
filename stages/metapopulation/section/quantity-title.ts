import type { Titles } from "../../report/labelled.ts";
import { capitalised, sentenceCase, spaced } from "../../report/wording.ts";

const parameterTitles: Record<string, string> = {
  survival_multiplier: "Adult survival after its fall, over before",
  reduced_adult_survival: "Adult survival after its fall",
  fledging_alpha: "Shape of the fledging curve, α",
  steepness: "Steepness of the fledging curve",
};

/** Each is followed by an area or a movement. */
const prefixes: Record<string, string> = {
  initial: "Starting females",
  emigration: "Emigration rate",
  q: "Share of moulters seen",
};

export const areaTitle = (area: string, titles: Titles): string =>
  Object.hasOwn(titles, area) ? titles[area]! : capitalised(area);

export function parameterTitle(name: string, titles: Titles): string {
  const [, from, to] = name.match(/^share_(.+)_to_(.+)$/) ?? [];
  if (from && to) return `Emigrants' share, ${areaTitle(from, titles)} to ${areaTitle(to, titles)}`;
  const [, prefix, place] = name.match(/^(initial|emigration|q)_(.+)$/) ?? [];
  return prefix && place
    ? `${prefixes[prefix]}, ${areaTitle(place, titles)}`
    : (parameterTitles[name] ?? sentenceCase(spaced(name)));
}

/** A term of the likelihood: an area's series, or a term of the whole model. */
export function termTitle(name: string, titles: Titles): string {
  const [, area, series] = name.match(/^(.+)_(moulters|breeders|juvenile_share)$/) ?? [];
  return `−ln L, ${area && series ? `${areaTitle(area, titles)} ${spaced(series)}` : spaced(name)}`;
}
