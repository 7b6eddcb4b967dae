// What shows only when tables are set side by side. Any stage's rows take part if they have a year, season or date.
import * as kinds from "../../../stages/kinds.ts";
import { yearOf } from "../../ecology/calendar.ts";
import { isNearMiss, sameName } from "../../ecology/colony.ts";
import { seasonOf } from "../../ecology/moult/season.ts";
import { listYears } from "../../ecology/years.ts";
import { groupBy } from "../../numerics/group-by.ts";
import { range } from "../../numerics/summaries.ts";
import type { Finding, Reading } from "./read-all.ts";

export interface Coverage {
  file: string;
  kind: string;
  years: Set<number>;
  /** The years of each colony, survey, species or measure. */
  series: Map<string, Set<number>>;
  colonies: Set<string>;
}

const SERIES_FIELDS = ["colony", "survey", "species", "measure"];
/** A series with less of its span than this is a list of events, such as oil spills, and has no gaps. */
const DENSE = 0.75;

/** Tables that a model pairs year by year: each of the first kinds needs one of the second. */
const moult = [kinds.moultCounts.kind, kinds.listedTotals.kind];
const pairings = [
  {
    of: moult,
    needs: [kinds.surveyStrata.kind],
    otherwise: "The population model estimates a missing survey, and the thesis's model stops at it.",
  },
  {
    of: [kinds.observations.kind],
    needs: [kinds.catches.kind],
    otherwise: "A year is fitted only when it is in both.",
  },
];

export function coverageOf({ file, result }: Reading): Coverage[] {
  if (!result) return [];
  const { kind, value } = result;
  const coverage: Coverage = { file, kind, years: new Set(), series: new Map(), colonies: new Set() };
  const note = (row: Record<string, unknown>, series: string): void => {
    const ofDate = kind === kinds.moultCounts.kind ? seasonOf : yearOf;
    const year = row.year ?? row.season ?? (typeof row.date === "string" ? ofDate(row.date) : undefined);
    if (typeof row.colony === "string") coverage.colonies.add(row.colony);
    if (typeof year !== "number" || !(year >= 1800 && year < 2200)) return;
    coverage.years.add(year);
    coverage.series.set(series, (coverage.series.get(series) ?? new Set<number>()).add(year));
  };
  const { date, colony } = (value ?? {}) as { date?: unknown; colony?: unknown[] };
  if (Array.isArray(date)) for (const [i, day] of date.entries()) note({ date: day, colony: colony?.[i] }, "");
  for (const row of Array.isArray(value) ? value : []) {
    if (row) note(row, SERIES_FIELDS.flatMap((field) => row[field] ?? []).join(" "));
  }
  return [coverage];
}

export function missingYears(tables: readonly Coverage[], allRead: boolean): Finding[] {
  const warning = (file: string, message: string): Finding => ({ severity: "warning", file, message });
  const gaps = tables.flatMap((table) => {
    const others = tables.filter(({ file }) => file !== table.file);
    const holes = [...table.series].flatMap(([name, years]) => {
      const span = range(Math.min(...years), Math.max(...years));
      const lacking = span.filter((year) => !years.has(year) && others.some((other) => other.years.has(year)));
      return lacking.length > 0 && years.size >= DENSE * span.length ? [{ name, lacking }] : [];
    });
    return groupBy(holes, ({ lacking }) => lacking).map((alike) => {
      const { lacking } = alike[0]!;
      const which = alike.length < table.series.size ? ` of ${alike.map(({ name }) => name).join(", ")}` : "";
      const has = (other: Coverage): number => lacking.filter((year) => other.years.has(year)).length;
      const witness = others.reduce((best, other) => (has(other) > has(best) ? other : best));
      return warning(
        table.file,
        `It has no rows${which} for ${listYears(lacking)}, though it has earlier and later ones and ${witness.file} has rows then. Add them if they exist.`,
      );
    });
  });
  // A file that was refused may be the one that has the years.
  const unpaired = (allRead ? pairings : []).flatMap(({ of, needs, otherwise }) => {
    const partners = tables.filter(({ kind }) => needs.includes(kind));
    const covered = new Set(partners.flatMap(({ years }) => [...years]));
    return tables.flatMap(({ file, kind, years }) => {
      const lacking = [...years].filter((year) => !covered.has(year));
      if (!of.includes(kind) || partners.length === 0 || lacking.length === 0) return [];
      const others = [...new Set(partners.map((it) => it.file))].join(" or ");
      return warning(file, `It has ${listYears(lacking)}, which is not in ${others}. ${otherwise}`);
    });
  });
  return [...gaps, ...unpaired];
}

/** Every text under a setting called `colony` or `colonies`, at any depth. */
export function coloniesIn(settings: unknown, named = false): string[] {
  if (typeof settings === "string") return named ? [settings] : [];
  if (Array.isArray(settings)) return settings.flatMap((item) => coloniesIn(item, named));
  if (typeof settings !== "object" || settings === null) return [];
  return Object.entries(settings).flatMap(([key, value]) => coloniesIn(value, key === "colony" || key === "colonies"));
}

/** A name that the config never mentions, and that is close to one that it does. */
export function misspeltColonies(tables: readonly Coverage[], known: readonly string[]): Finding[] {
  return tables.flatMap(({ file, colonies }) =>
    [...colonies].flatMap((name): Finding[] => {
      const meant = known.some((it) => sameName(it, name)) ? undefined : known.find((it) => isNearMiss(name, it));
      const message = `"${name}" is not a colony of this study. Did you mean "${meant}"? If so, correct it, or map it with the setting codes.`;
      return meant ? [{ severity: "warning", file, message }] : [];
    }),
  );
}
