import { isMissing } from "./cells.ts";
import { type Convention, likeliestWays, meanings, type Readings } from "./convention.ts";
import { type DateOrder, dateOrders, setting, type TableFormat } from "./format.ts";
import { quoted } from "./problems.ts";
import { type RawCell, tidy, ZONE_UNKNOWN } from "./source.ts";

const MONTHS = "january february march april may june july august september october november december".split(" ");
/** A year of two digits is in the 1900s from this one on. */
const PIVOT = 50;
const LONGEST = 60;
/** A time in UTC from this hour on is already the next day in Africa's easternmost zone. */
const LATE_HOUR = 20;

const COARSE = /^\d{4}(-\d\d)?$/;
const DAY =
  /^(\d{1,4}|[a-z]{3,9})([-/.]|\.? )(\d{1,2}|[a-z]{3,9})(?:\2|[.,]? )(\d{4}|\d\d?)(?!\d)|^(\d{4})(\d\d)(\d\d)(?!\d)/;
const TIME =
  /^(?:t|,? )([01]?\d|2[0-3])[:h]([0-5]\d)(?::[0-6]\d(?:[.,]\d+)?)?(?: ?([ap])m)? ?(z|[a-z]{3,4})? ?(?:([+-])(\d\d?):?([0-5]\d)?)?$/;

interface Stamp {
  days: Readings<DateOrder>;
  /** Its form fixes the order of day and month, whatever the column's. */
  selfEvident: boolean;
  /** Both in minutes. */
  zoned?: { time: number; offset: number };
}

const wholeYear = (year: string): string =>
  /^\d\d?$/.test(year) ? String(Number(year) + (Number(year) < PIVOT ? 2000 : 1900)) : year;

function isoDate(year: string, month: string | number, day: string): string | undefined {
  if (!/^(\d\d){1,2}$/.test(year) || !/^\d\d?$/.test(day) || !/^\d\d?$/.test(String(month))) return undefined;
  const date = `${wholeYear(year)}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}`;
  return new Date(date).toJSON()?.startsWith(date) ? date : undefined;
}

const monthNamed = (name: string): number => MONTHS.findIndex((month) => month.startsWith(name)) + 1;

function parseStamp(text: string): Stamp | undefined {
  const plain = text.length > LONGEST ? "" : text.replace(ZONE_UNKNOWN, "Z").toLowerCase().replace(/\s+/g, " ");
  const day = DAY.exec(plain);
  const rest = plain.slice(day?.[0].length);
  const time = TIME.exec(rest);
  if (!day || (rest && !time)) return undefined;
  const [a, b, c] = (day[1] ? [day[1], day[3], day[4]] : day.slice(5)) as [string, string, string];

  const [, hour, minute, half, zone, sign, zoneHours, zoneMinutes] = time ?? [];
  const hours = half ? (Number(hour) % 12) + (half === "p" ? 12 : 0) : Number(hour);
  const offset = sign ? Number(`${sign}1`) * (60 * Number(zoneHours) + Number(zoneMinutes ?? 0)) : 0;
  const zoned = sign || /^(z|utc|gmt)$/.test(zone ?? "") ? { time: 60 * hours + Number(minute), offset } : undefined;

  const evident = (date: string | undefined): Stamp => ({
    days: Object.fromEntries(dateOrders.map((order) => [order, date])),
    selfEvident: true,
    zoned,
  });
  if (/^\d{4}$/.test(a)) return evident(isoDate(a, monthNamed(b) || b, c));
  if (monthNamed(a)) return evident(isoDate(c, monthNamed(a), b));
  // 30-Nov-12 is Excel's own form, and always has the day first.
  if (monthNamed(b)) return evident(isoDate(c, monthNamed(b), a));
  const days = { "day-first": isoDate(c, b, a), "month-first": isoDate(c, a, b), "year-first": isoDate(a, b, c) };
  return { days, selfEvident: false, zoned };
}

export const looksLikeDate = (text: string): boolean => meanings(parseStamp(text)?.days ?? {}, dateOrders).length > 0;

/** One cell from the year, month and day, or the first of them, that have a column each. */
export function joinDate(parts: readonly RawCell[]): string {
  const texts = parts.map((part) => tidy(part).replace(/^(\d+)[.,]0*$|\.$/, "$1"));
  if (texts.every(isMissing)) return "";
  const [year, month, day] = texts as [string, ...(string | undefined)[]];
  const named = month && month.length > 2 ? monthNamed(month.toLowerCase()) : 0;
  const rest = [named || month, day].filter((part) => part !== undefined);
  return [wholeYear(year), ...rest.map((part) => String(part).replace(/^\d$/, "0$&"))].join("-");
}

/** A date is the day that is written, unless `utcOffset` asks for the day on which a time with a zone fell there. */
export function dateConvention(
  texts: readonly string[],
  { dateOrder, utcOffset }: TableFormat,
  doubt: (message: string) => void,
): Convention {
  // Whether a column may have only years or months is for its schema to say.
  const isCoarse = texts.every((text) => COARSE.test(text) || !/^\d/.test(text));
  const hasMonths = isCoarse && texts.some((text) => /^\d{4}-\d\d$/.test(text));
  const stamps = new Map(texts.map((text) => [text, parseStamp(text)]));
  const dates = [...stamps.values()]
    .filter((stamp) => stamp !== undefined)
    .filter(({ days }) => meanings(days, dateOrders).length > 0);
  const ways = dateOrder
    ? [dateOrder]
    : likeliestWays(
        dateOrders,
        dates.map(({ days }) => days),
      );
  const mixed =
    ways.length > 1 && dates.some(({ days }) => ways.some((way) => !days[way]) && ways.some((way) => days[way]));
  const local =
    utcOffset && Number(`${utcOffset[0]}1`) * (60 * Number(utcOffset.slice(1, 3)) + Number(utcOffset.slice(4)));

  const late = texts.find(
    (text) => stamps.get(text)?.zoned?.offset === 0 && stamps.get(text)!.zoned!.time >= 60 * LATE_HOUR,
  );
  if (!utcOffset && texts.some((text) => text.endsWith(ZONE_UNKNOWN))) {
    doubt(
      `R saved these times without their zone, so each day is taken in UTC, and may be a day from the one that R shows. To take the colony's day, set ${setting("utcOffset", "+02:00")}.`,
    );
  } else if (late && !utcOffset) {
    doubt(
      `${quoted(late)} is in UTC, and may be the next day at the colony. The day is taken as written. To take the local day, set ${setting("utcOffset", "+02:00")}.`,
    );
  }
  if (looksHalfSwapped(dates, ways[0]!)) {
    doubt(
      "Days up to the 12th are written in one form and later days in another, as when a spreadsheet has swapped day and month wherever it could. Check the dates against the original records.",
    );
  }

  return {
    standard(text) {
      const stamp = stamps.get(text);
      if (!stamp || meanings(stamp.days, dateOrders).length === 0) {
        if (COARSE.test(text) && !isCoarse) return { fault: "is not a date. Write year-month-day, as in 2012-11-30." };
        if (hasMonths && /^\d{4}$/.test(text))
          return { fault: "has no month, and others of its column have. Give every row its month, as in 2012-11." };
        return /^\d{5}([.,]\d+)?$/.test(text)
          ? { fault: "looks like a spreadsheet's day number. Format the column as dates, and save it again." }
          : text;
      }
      const [date, other] = meanings(stamp.days, ways);
      if (!date || (mixed && ways.some((way) => !stamp.days[way]))) {
        const reason = dateOrder ? "the setting dateOrder" : "other dates of its column";
        return { fault: `has its day, month and year in another order than ${reason}. Write them all in one way.` };
      }
      if (other) {
        return {
          fault: `is ambiguous: no date of its column settles the order of day, month and year. Set ${ways.map((way) => setting("dateOrder", way)).join(" or ")}.`,
        };
      }
      if (!stamp.zoned || typeof local !== "number") return date;
      return new Date(Date.parse(date) + 60_000 * (stamp.zoned.time - stamp.zoned.offset + local))
        .toJSON()
        .slice(0, 10);
    },
  };
}

function looksHalfSwapped(dates: readonly Stamp[], order: DateOrder): boolean {
  const early = ({ days }: Stamp): boolean => Number(days[order]?.slice(8)) <= 12;
  const converted = dates.filter(({ selfEvident }) => selfEvident).length;
  return converted >= 3 && dates.length - converted >= 3 && dates.every((stamp) => early(stamp) === stamp.selfEvident);
}
