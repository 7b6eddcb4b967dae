import { describe, expect, test } from "vitest";
import * as cell from "../../src/tables/cells.ts";
import { readTable } from "../../src/tables/read-table.ts";

/** Reads the texts as one quoted column, in their order. */
async function column(schema, texts, { delimiter = ",", ...format } = {}) {
  const warnings = [];
  const bytes = Buffer.from([`row${delimiter}x`, ...texts.map((text, i) => `${i}${delimiter}"${text}"`)].join("\n"));
  const table = await readTable(
    { path: "f", bytes },
    { columns: { row: cell.count, x: schema }, key: ["row"] },
    (it) => warnings.push(it),
    format,
  );
  return { values: table.columns.x, warnings };
}

describe("numbers", () => {
  test.each([
    [["1,234", "0,5"], {}, [1.234, 0.5]],
    [["1,234", "2.5"], {}, [1234, 2.5]],
    [["1,234", "1,234,567"], {}, [1234, 1234567]],
    [["1.234", "12"], {}, [1.234, 12]],
    [["1.234", "1.234,5"], { delimiter: ";" }, [1234, 1234.5]],
    [["1 234,5", "1\u202f000", "1,5E3"], {}, [1234.5, 1000, 1500]],
    [["1,234", "12"], { decimal: "comma" }, [1.234, 12]],
    [["1,234", "12"], { decimal: "point" }, [1234, 12]],
    [["", "NA", "NULL", "0", "-9999"], { missing: ["-9999"] }, [null, null, null, 0, null]],
  ])("%j with %j", async (texts, format, values) => {
    expect((await column(cell.orMissing(cell.amount), texts, format)).values).toEqual(values);
  });

  test.each([
    [["1,234", "12"], {}, /line 2, column 2 \(x\): "1,234" is ambiguous.*decimal: "point" \(--decimal point\)/],
    [["1.234", "12"], { delimiter: ";" }, /"1.234" is ambiguous/],
    [["1,5", "2.5"], {}, /both decimal points and decimal commas/],
    [["1.5", "2.5", "3,5"], {}, /line 4.*"3,5" is not a number with a decimal point, as the rest/],
    [["1.5"], { decimal: "comma" }, /as the setting decimal says/],
    [["12 34"], {}, /is not a number/],
    [["1,23,456"], {}, /is not a number/],
  ])("%j with %j is refused", async (texts, format, message) => {
    await expect(column(cell.amount, texts, format)).rejects.toThrow(message);
  });

  test("among plain counts 1,234 is a thousand and more, and alone it is ambiguous", async () => {
    expect((await column(cell.count, ["1,234", "812"])).values).toEqual([1234, 812]);
    await expect(column(cell.count, ["12,500", "13,000"])).rejects.toThrow(/ambiguous/);
  });
});

describe("dates", () => {
  test.each([
    "2012/11/30",
    "30/11/2012",
    "11/30/2012 1:05 PM",
    "30-Nov-12",
    "30 November 2012",
    "Nov 30, 2012",
    "20121130",
    "2012-11-30 00:00:00 SAST",
    "2012-11-30T00:30:00+02:00",
    "2012-11-30T23:30:00.123-08:00",
  ])("%s is the day that is written", async (text) => {
    expect(await column(cell.date, [text])).toEqual({ values: ["2012-11-30"], warnings: [] });
  });

  test("one day past the 12th settles the column, and otherwise the setting does", async () => {
    expect((await column(cell.date, ["03/04/2021", "13/04/2021"])).values[0]).toBe("2021-04-03");
    expect((await column(cell.date, ["03/04/2021", "04/13/2021"])).values[0]).toBe("2021-03-04");
    expect((await column(cell.date, ["03/04/2021"], { dateOrder: "month-first" })).values).toEqual(["2021-03-04"]);
    expect((await column(cell.date, ["1-Jul-98", "1-Jul-49"])).values).toEqual(["1998-07-01", "2049-07-01"]);
  });

  test.each([
    [["03/04/2021", "2021-04-20"], {}, /line 2.*ambiguous.*dateOrder: "day-first" \(--date-order day-first\)/],
    [["12/11/30"], {}, /ambiguous.*year-first/],
    [["13/04/2021", "04/13/2021"], {}, /line 2.*another order.*Likewise line 3/],
    [["13/04/2021"], { dateOrder: "month-first" }, /another order than the setting/],
    [["31/02/2021"], {}, /is not a date/],
    [["2021-04-03 25:00"], {}, /is not a date/],
    [["41243"], {}, /spreadsheet's day number/],
  ])("%j with %j is refused", async (texts, format, message) => {
    await expect(column(cell.date, texts, format)).rejects.toThrow(message);
  });

  test("local midnight that a database gave in UTC is pointed out, and utcOffset restores the day", async () => {
    const texts = ["2012-11-29T22:00:00Z", "2012-11-29 23:00", "2012-11-29T18:00:00-05:00"];
    expect((await column(cell.date, texts)).warnings).toEqual([expect.stringContaining('utcOffset: "+02:00"')]);
    expect(await column(cell.date, texts, { utcOffset: "+02:00" })).toEqual({
      values: ["2012-11-30", "2012-11-29", "2012-11-30"],
      warnings: [],
    });
  });

  test("a column in which a spreadsheet converted only the days up to the 12th is pointed out", async () => {
    const texts = ["2021-03-04", "2021-10-04", "2021-01-05", "17/04/2021", "24/04/2021", "15/05/2021"];
    expect((await column(cell.date, texts)).warnings).toEqual([expect.stringContaining("swapped day and month")]);
  });
});

test.each(["3.77E+14", "3,77E+14", "1e+05", "9.82E14"])("the identifier %s is refused as mangled", async (text) => {
  await expect(column(cell.identifier, [text])).rejects.toThrow(/spreadsheet has turned into a number/);
});

test("a bare year among months is refused, since no filter of months could judge it", async () => {
  await expect(column(cell.dateOrYear, ["2010-05", "2011"])).rejects.toThrow(/line 3, .*"2011" has no month/);
});
