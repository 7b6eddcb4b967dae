import type { Projection } from "../../../src/ecology/projections/projection.ts";
import { groupBy } from "../../../src/numerics/group-by.ts";
import { type Titles, titleOf } from "../../report/labelled.ts";
import { inWords, quoted } from "../../report/wording.ts";
import { type Advice, ratiosOf } from "./advised.ts";

/** Any more would push the brief over its page. */
const CAVEATS_IN_BRIEF = 4;

/** The first caveats of the fit that leads, which the advice lists in order of importance. */
export function mainCaveats(advice: Advice): string[] {
  const own = ratiosOf(advice).filter(({ basis }) => basis.fit === advice.own && basis.converged);
  return [...new Set(own.flatMap(({ caveats }) => caveats))].slice(0, CAVEATS_IN_BRIEF);
}

/** Each caveat once, with the fits that it applies to unless that is all of them. Those `said` of the lead are not said again. */
export function caveatsOf(advice: Advice, titles: Titles, said: readonly string[] = []): string[] {
  const stated = advice.headlines.flatMap(({ basis: { fit }, caveats }) => caveats.map((caveat) => ({ fit, caveat })));
  const fitsAmong = (among: typeof stated): string[] => [
    ...new Set(among.map(({ fit }) => quoted(titleOf(fit, titles)))),
  ];
  const all = new Set(advice.headlines.map(({ basis }) => basis.fit));
  const caveats = groupBy(stated, ({ caveat }) => caveat)
    .filter(([first]) => !said.includes(first!.caveat))
    .map((same) => ({ caveat: same[0]!.caveat, fits: fitsAmong(same) }));
  return groupBy(caveats, ({ fits }) => fits).flatMap((same) => {
    const [{ fits }, texts] = [same[0]!, same.map(({ caveat }) => caveat)];
    return fits.length < all.size ? `For ${inWords(fits)}: ${texts.join(" ")}` : texts;
  });
}

/** For a study that projects, but has no stage of advice to say these. */
export function projectionCaveats({ fromPosterior, sardineSource }: Projection): string[] {
  return [
    !fromPosterior && "It starts from point estimates, so its intervals leave out the uncertainty of the parameters.",
    sardineSource === "built-in" &&
      "Future sardine come from a built-in model that only approximates the fishery's own.",
  ].filter((caveat) => caveat !== false);
}
