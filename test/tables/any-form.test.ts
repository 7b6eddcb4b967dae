// Seeded property tests: however a table is saved, it reads back as itself or stops at a named ambiguity.
import fc from "fast-check";
import { expect, test } from "vitest";
import { nameKey } from "../../src/ecology/colony.ts";
import * as cell from "../../src/tables/cells.ts";
import { dateConvention } from "../../src/tables/dates.ts";
import { readTable } from "../../src/tables/read-table.ts";
import { workbook } from "../support/workbook.ts";

const schema = {
  columns: {
    band: cell.identifier,
    date: cell.date,
    season: cell.season,
    colony: cell.text,
    event: cell.code(["banded", "sighted"]),
    birds: cell.orMissing(cell.count),
    catch_tonnes: cell.orMissing(cell.amount),
  },
  names: { colony: nameKey },
  key: ["band"],
};
const names = Object.keys(schema.columns);
const read = async (bytes, format) => (await readTable({ path: "table", bytes }, schema, () => {}, format)).rows;

const oneOf = fc.constantFrom;
const row = fc.record({
  band: fc.oneof(fc.stringMatching(/^\d{1,19}$/), oneOf("1E5", "A-17", "007123", "7123")),
  date: fc
    .tuple(
      fc.integer({ min: 1975, max: 2040 }),
      fc.integer({ min: 0, max: 11 }),
      fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 31 })),
    )
    .map((parts) => new Date(Date.UTC(...parts)).toISOString().slice(0, 10)),
  season: fc.integer({ min: 1975, max: 2040 }),
  colony: oneOf("Robben", "St Croix", "Île aux Oiseaux", "Seal’s Rock; north, upper"),
  event: oneOf("banded", "sighted"),
  birds: fc.option(fc.oneof(fc.nat(999), fc.nat(20_000), fc.nat(3_000_000))),
  catch_tonnes: fc.option(
    fc.tuple(fc.oneof(fc.nat(9999), fc.nat(99_999_999)), oneOf(1, 10, 1000)).map(([n, scale]) => n / scale),
  ),
});

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const dateForms = {
  iso: (y, m, d) => `${y}-${m}-${d}`,
  slashes: (y, m, d) => `${y}/${m}/${d}`,
  named: (y, m, d) => `${Number(d)}-${MONTHS[m - 1]}-${y.slice(2)}`,
  "day-first": (y, m, d) => `${d}/${m}/${y}`,
  "day-first dots": (y, m, d) => `${d}.${m}.${y}`,
  "day-first short": (y, m, d) => `${d}/${m}/${y.slice(2)}`,
  "month-first": (y, m, d) => `${Number(m)}/${Number(d)}/${y}`,
};
const encodings = {
  utf8: (text) => Buffer.from(text),
  bom: (text) => Buffer.from(`\ufeff${text}`),
  utf16le: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  utf16be: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  windows: (text) => Buffer.from(text.replaceAll("’", "\x92"), "latin1"),
};
const recased = oneOf(
  String,
  (text) => text.toUpperCase(),
  (text) => ` ${text.toLowerCase().replaceAll(" ", "  ")} `,
);

const form = fc.record({
  saved: oneOf(...Object.keys(encodings), "xlsx", "xlsx text"),
  delimiter: oneOf(",", ";", "\t"),
  ends: fc.array(oneOf("\n", "\r\n", "\r", "\r\n\r\n"), { minLength: 1, maxLength: 3 }),
  sepLine: fc.boolean(),
  titles: oneOf([], [["Field records, 2011; all colonies"], []], [["Exported", "by date"]]),
  quoteAll: fc.boolean(),
  trailing: fc.boolean(),
  columns: fc.shuffledSubarray([...names, "notes"], { minLength: names.length + 1 }),
  reversed: fc.boolean(),
  header: oneOf(
    String,
    (name) => name.toUpperCase(),
    (name) => ` ${name.replace("_", " ")} `,
  ),
  words: recased,
  numbers: oneOf([".", ""], [".", " "], [".", ","], [",", ""], [",", " "], [",", "\u00a0"]),
  dates: oneOf(...Object.keys(dateForms)),
  time: oneOf("", " 00:00", " 14:05:59", " 11:30:00 PM", "T23:30:00+02:00", "T00:15:00.000-0500", "T08:00:00Z"),
  shortSeasons: fc.boolean(),
  missing: oneOf("", "NA"),
});

function save(rows, how) {
  const native = how.saved === "xlsx";
  const [decimal, thousands] = how.numbers;
  const number = (value) => {
    if (value === null || native) return value ?? how.missing;
    const [whole, fraction] = String(value).split(".");
    return whole.replace(/\B(?=(\d{3})+$)/g, thousands) + (fraction ? decimal + fraction : "");
  };
  const cells = (it) => ({
    band: it.band,
    date: native ? new Date(it.date) : dateForms[how.dates](...it.date.split("-")) + how.time,
    season: `${it.season}/${String(it.season + 1).slice(how.shortSeasons ? 2 : 0)}`,
    colony: how.words(it.colony),
    event: how.words(it.event),
    birds: number(it.birds),
    catch_tonnes: number(it.catch_tonnes),
    notes: 'fog, "thick"\nthen sun',
  });
  const body = (how.reversed ? rows.toReversed() : rows).map((it) => how.columns.map((name) => cells(it)[name]));
  const table = [...how.titles, how.columns.map(how.header), ...body];
  if (how.saved.startsWith("xlsx")) return workbook({ About: [["Notes on the columns"]], Data: table });
  const quoted = (text) =>
    how.quoteAll || text.includes(how.delimiter) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const lines = table.map(
    (line, i) =>
      [...line.map(quoted), ...(how.trailing ? [""] : [])].join(how.delimiter) + how.ends[i % how.ends.length],
  );
  return encodings[how.saved]((how.sepLine ? `sep=${how.delimiter}\r\n` : "") + lines.join(""));
}

test("a table reads back the same from any form, or names the setting that then gives it", async () => {
  const outcomes = { same: 0, decimal: 0, dateOrder: 0 };
  const comparable = (rows) =>
    rows.map((it) => ({ ...it, colony: nameKey(it.colony) })).sort((a, b) => (a.band < b.band ? -1 : 1));
  const tables = fc.uniqueArray(row, { selector: ({ band }) => band, minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(tables, form, async (rows, how) => {
    const bytes = save(rows, how);
    const settings = { decimal: how.numbers[0] === "," ? "comma" : "point", dateOrder: how.dates.split(" ")[0] };
    const named = {};
    const found = await read(bytes).catch((error) => {
      for (const { message } of error.problems) {
        const name = /is ambiguous.* Set (decimal|dateOrder): /.exec(message)?.[1];
        expect(name, message).toBeDefined();
        named[name] = settings[name];
      }
      return read(bytes, named);
    });
    expect(comparable(found)).toEqual(comparable(rows));
    for (const name of Object.keys(named).length > 0 ? Object.keys(named) : ["same"]) outcomes[name]++;
  });
  await fc.assert(property, { seed: 6, numRuns: 800 });
  // All three outcomes are exercised, and most files need no setting.
  expect(Math.min(outcomes.decimal, outcomes.dateOrder)).toBeGreaterThan(20);
  expect(outcomes.same).toBeGreaterThan(500);
});

test("any bytes are read or refused, and never crash the reader", async () => {
  const sound = fc
    .sample(fc.tuple(fc.array(row, { minLength: 2 }), form), { seed: 1, numRuns: 30 })
    .map((it) => save(...it));
  const edits = fc.array(fc.tuple(fc.nat(2000), fc.oneof(fc.nat(255), oneOf(...Buffer.from('",;\n')))), {
    maxLength: 5,
  });
  const property = fc.asyncProperty(oneOf(...sound), edits, fc.nat(3000), async (original, changes, length) => {
    const bytes = Buffer.from(original.subarray(0, length));
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    await read(bytes).catch((error) => expect(error.name, error.stack).toBe("TableError"));
  });
  await fc.assert(property, { seed: 7, numRuns: 600 });
});

test("the date parser gives a real day, a fault or its text back, whatever it is given", () => {
  const pieces = oneOf(
    ..."0 1 02 12 13 29 30 31 99 2012 1900 0000 99999 feb Nov sept T Z am PM UTC +02:00 -99 : :00 - / . , é".split(" "),
    " ",
  );
  const text = fc.oneof(
    fc.array(pieces, { maxLength: 12 }).map((parts) => parts.join("")),
    fc.string({ unit: "binary" }),
    fc.tuple(pieces, oneOf("-", "/", " "), pieces, pieces).map(([a, mark, b, c]) => [a, b, c].join(mark)),
  );
  const format = fc.record({
    dateOrder: oneOf(undefined, "day-first", "year-first"),
    utcOffset: oneOf(undefined, "+14:00"),
  });
  let dates = 0;
  const property = fc.property(fc.array(text, { maxLength: 4 }), format, (texts, settings) => {
    const { standard } = dateConvention(texts, settings, () => {});
    for (const written of texts) {
      const result = standard(written);
      if (result === written || result.fault) continue;
      dates++;
      expect(new Date(result).toISOString().slice(0, 10)).toBe(result);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 5000 });
  expect(dates).toBeGreaterThan(50);
  const long = `1-1-2012 ${"1:".repeat(50_000)}`;
  expect(dateConvention([long], {}, () => {}).standard(long)).toBe(long);
});
