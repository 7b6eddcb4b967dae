import { capitalised, sentenceCase, spaced } from "../../report/wording.ts";

const titles: Record<string, string> = {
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

export function parameterTitle(name: string): string {
  const [, from, to] = name.match(/^share_(.+)_to_(.+)$/) ?? [];
  if (from && to) return `Emigrants' share, ${capitalised(from)} to ${capitalised(to)}`;
  const [, prefix, place] = name.match(/^(initial|emigration|q)_(.+)$/) ?? [];
  return prefix && place ? `${prefixes[prefix]}, ${capitalised(place)}` : (titles[name] ?? sentenceCase(spaced(name)));
}

/** A term of the likelihood: an area's series, or a term of the whole model. */
export function termTitle(name: string): string {
  const [, area, series] = name.match(/^(.+)_(moulters|breeders|juvenile_share)$/) ?? [];
  return `−ln L, ${area && series ? `${capitalised(area)} ${spaced(series)}` : spaced(name)}`;
}
