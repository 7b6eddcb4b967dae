// A date is a number whose cell has a date's format (ECMA-376, part 1, sections 18.8.30 and 18.8.31).
import { isoDay, type RawCell } from "../source.ts";
import { walk } from "./xml.ts";

/** How a number is shown: as a day, as a time of day, padded with zeros to so many digits, or plainly. */
export type Shown = "date" | "time" | { digits: number } | "number";

/** Formats that a file need not spell out. Those from 27 on are East Asian and Thai. */
function builtIn(id: number): Shown {
  const within = (...ranges: [number, number][]): boolean => ranges.some(([from, to]) => id >= from && id <= to);
  if (within([18, 21], [32, 33], [45, 47], [75, 76], [78, 80])) return "time";
  return within([14, 22], [27, 36], [50, 58], [71, 81]) ? "date" : "number";
}

function shownBy(code: string): Shown {
  const first = code.split(";")[0]!.replace(/^\[[^\]]*\]/, "");
  if (/^0{2,}$/.test(first)) return { digits: first.length };
  // What is left of it without literal text, padding, colours, conditions and locales.
  const tokens = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard|am\/pm|a\/p/gi, "");
  if (/[0#?]/.test(tokens.replace(/s\.0+/gi, "s")) && !/yy|dd|mmm/i.test(tokens)) return "number";
  if (/[yd]|mmm/i.test(tokens)) return "date";
  if (/[hs]|\[m/i.test(tokens)) return "time";
  return /m/i.test(tokens) ? "date" : "number";
}

/** For each of a workbook's cell styles. Named styles and conditional ones have formats too, which no cell refers to. */
export function stylesIn(xml: string): Shown[] {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let list = "";
  walk(xml, {
    open(name, attribute) {
      if (name === "numFmts" || name === "cellXfs") list = name;
      if (name === "numFmt" && list === "numFmts")
        codes.set(Number(attribute("numFmtId")), attribute("formatCode")?.slice(0, 255) ?? "");
      if (name === "xf" && list === "cellXfs") ids.push(Number(attribute("numFmtId") ?? 0));
    },
    close(name) {
      if (name === list) list = "";
    },
  });
  return ids.map((id) => (codes.has(id) ? shownBy(codes.get(id)!) : builtIn(id)));
}

/** The day numbers of 1 January 1970. */
const EPOCH = { 1900: 25_569, 1904: 24_107 } as const;
/** The 1900 system counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;

export function cellOfNumber(value: number, shown: Shown, system: 1900 | 1904): RawCell {
  if (shown === "date" || (shown === "time" && value > FALSE_LEAP_DAY)) {
    // A date is stored as a fraction of days, which can fall a moment short of midnight.
    const day = Math.floor(value + 0.5 / 86_400);
    const isEarly = system === 1900 && day <= FALSE_LEAP_DAY;
    if (day < 0 || (isEarly && day % FALSE_LEAP_DAY === 0)) return "#DATE!";
    return isoDay(day - EPOCH[system] + Number(isEarly));
  }
  if (shown === "time") {
    const minutes = Math.round(1440 * value);
    return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
  }
  // A formula's 28.999999999999996 is shown as 29, since a spreadsheet keeps to 15 digits.
  const seen = Number.isInteger(value) ? value : Number(value.toPrecision(15));
  if (!Number.isInteger(seen)) return value;
  // A format of zeros is how a spreadsheet shows the band 007123, and how it saves it as CSV.
  const isPadded = typeof shown === "object" && seen >= 0 && String(seen).length < Math.min(shown.digits, 16);
  return isPadded ? String(seen).padStart(shown.digits, "0") : seen;
}
