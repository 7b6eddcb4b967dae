// A database's records in its own codes, and what the settings say that those codes mean.
import { nameKey, warnOfNearMisses } from "../../colony.ts";
import { DataError, type Warn } from "../../data-error.ts";

/** One array for each column, sorted by band and then date. */
export interface Encounters {
  band: string[];
  date: string[];
  colony: string[];
  event: string[];
  age: (string | null)[];
  /** Where the bird was handled, if that is not the colony that the record belongs to. */
  place: (string | null)[];
  activity: (string | null)[];
}

export interface CodeRules {
  colonies: string[];
  markings: string[];
  sightings: string[];
  ignored: string[];
  chickAges: string[];
  adultAges: string[];
  /** How the names of rehabilitation centres begin. */
  rehabilitation: string[];
  breeding: string[];
}

/** Ages are 0, 1, and this for all older birds. */
export const ADULT = 2;

/** For each record. `colony` counts from 1, with 0 for one that is not listed; `age` is −1 if it is unusable. */
export type Meanings = Record<"colony" | "marking" | "ignored" | "age" | "inRehabilitation" | "breeding", Int8Array>;

const MOST_NAMED = 10;
const folded = (code: string): string => code.normalize("NFKC").toLowerCase();
const among = (codes: readonly string[], code: string): boolean => codes.map(folded).includes(folded(code));

function listed(codes: Iterable<string | null>): string {
  const distinct = [...new Set(codes)].map((code) => (code === null ? "a blank" : `"${code}"`)).sort();
  return distinct.slice(0, MOST_NAMED).join(", ") + (distinct.length > MOST_NAMED ? " and more" : "");
}

/** Each distinct code is looked up once. */
function decoded(column: readonly (string | null)[], meaning: (code: string) => number | boolean): Int8Array {
  const known = new Map([...new Set(column)].map((code) => [code, Number(meaning(code ?? ""))]));
  return new Int8Array(column.length).map((_, i) => known.get(column[i] as string)!);
}

function checkColonies(found: ReadonlySet<string>, colonies: readonly string[], warn: Warn): void {
  const keys = [...found].map(nameKey);
  const lacking = colonies.find((colony) => !keys.includes(nameKey(colony)));
  if (lacking !== undefined) {
    const remedy = found.size > 0 ? `Their colonies are ${listed(found)}.` : "The table has no rows.";
    throw new DataError(`No record is at the colony "${lacking}". ${remedy}`);
  }
  const others = [...found].filter((name) => !colonies.map(nameKey).includes(nameKey(name)));
  for (const colony of colonies) warnOfNearMisses(colony, others, "the encounters", warn);
}

/** A code that no setting names would otherwise change the histories unseen. */
function checkCodes({ event, age }: Encounters, is: Meanings, rules: CodeRules, warn: Warn): void {
  const events = event.filter((_, i) => is.colony[i]! > 0);
  const ages = age.filter((_, i) => is.colony[i]! > 0 && is.marking[i]);
  if (ages.length === 0) {
    throw new DataError(
      `No record is a marking: the events are ${listed(events)}. Name the code in the setting markings (--markings).`,
    );
  }
  const named = [...rules.markings, ...rules.sightings, ...rules.ignored];
  const unnamed = [...new Set(events)].filter((code) => !among(named, code));
  if (unnamed.length > 0) {
    warn(
      `Records with the event ${listed(unnamed)} count as sightings of live birds. If that is right, name the codes ` +
        "in the setting sightings (--sightings). If not, name them in ignored (--ignored).",
    );
  }
  const unusable = age.filter((_, i) => is.colony[i]! > 0 && is.marking[i] && is.age[i]! < 0);
  if (unusable.length > ages.length / 10) {
    warn(
      `${unusable.length} of ${ages.length} markings are dropped, because their age is ${listed(unusable)}. The ` +
        "settings chickAges (--chick-ages) and adultAges (--adult-ages) name the ages that are used.",
    );
  }
}

export function meaningsOf(encounters: Encounters, rules: CodeRules, warn: Warn): Meanings {
  const { colony, event, age, place, activity } = encounters;
  checkColonies(new Set(colony), rules.colonies, warn);
  const keys = rules.colonies.map(nameKey);
  const meanings = {
    colony: decoded(colony, (name) => keys.indexOf(nameKey(name)) + 1),
    marking: decoded(event, (code) => among(rules.markings, code)),
    ignored: decoded(event, (code) => among(rules.ignored, code)),
    age: decoded(age, (code) => (among(rules.chickAges, code) ? 0 : among(rules.adultAges, code) ? ADULT : -1)),
    inRehabilitation: decoded(place, (name) => rules.rehabilitation.some((it) => folded(name).startsWith(folded(it)))),
    breeding: decoded(activity, (code) => among(rules.breeding, code)),
  };
  checkCodes(encounters, meanings, rules, warn);
  return meanings;
}
