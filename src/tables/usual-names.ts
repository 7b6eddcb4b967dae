// What field teams call the columns that readers ask for. A usual name is only ever suggested, never taken unasked.
import { nearMiss } from "./problems.ts";
import { headerKey } from "./source.ts";

const COUNTS = "count counts n number numbers value abundance";

const USUAL: Record<string, string> = {
  colony: "site island location locality loc place area population sitename colonyname isle station subcolony",
  date: "when datum fecha datetime timestamp",
  year: "yr season jaar",
  band: "ring tag id ringno bandno tagid bird birdid individual transponder pit",
  event: "type status action",
  adults: `ad ads adult ${COUNTS}`,
  juveniles: "juv juvs juvenile imm immature immatures young",
  pairs: `nests breedingpairs ${COUNTS}`,
  exclude: "omit ignore discard drop reject",
  cv: "coefficientofvariation",
};

/** Columns whose usual names are telling even as one word of a header, as in `breeding_site`. */
const TELLING = ["colony", "juveniles"];

export function isUsualName(name: string, header: string): boolean {
  const key = headerKey(header);
  return key === headerKey(name) || (Object.hasOwn(USUAL, name) ? USUAL[name]! : COUNTS).split(" ").includes(key);
}

/** Of the headers at these positions, the one that looks like a slip for `name`, or is a usual name for it. */
export function likeliestFor(name: string, headers: readonly string[], among: readonly number[]): number | undefined {
  const key = headerKey(name);
  const keys = among.map((i) => headerKey(headers[i]!));
  const words = (header: string): string[] => header.split(/[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})/u);
  const isAlike = (it: string): boolean =>
    (key.length > 3 && it.includes(key)) || (it.length > 2 && key.length > 5 && key.startsWith(it));
  return (
    among[keys.indexOf(nearMiss(key, keys) ?? keys.find(isAlike) ?? "\0")] ??
    among.find((i) => Object.hasOwn(USUAL, name) && isUsualName(name, headers[i]!)) ??
    among.find((i) => TELLING.includes(name) && words(headers[i]!).some((word) => isUsualName(name, word)))
  );
}

/** Free text and the circumstances of a count, which no reader misses. */
export const isRemark = (header: string): boolean =>
  /note|comment|remark|observer|counter|recorder|weather|source|reference|^(time|start|end|by|wind|tide|temp\w*)$/.test(
    headerKey(header),
  );

/** A header under which one table may hold the counts of several places or species. */
export const isDivision = (header: string): boolean =>
  /^(species|beach|section|sector|stretch|shore|zone|transect|plot|subcolony)(name|id|no|code)?$/.test(
    headerKey(header),
  );
