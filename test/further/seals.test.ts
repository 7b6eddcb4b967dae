import { expect, test } from "vitest";
import { analyseFile } from "../support/analysis.ts";
import { externalFile } from "../support/further.ts";
import { readCsv } from "../support/tables.ts";

// No totals are published. The yardstick is the trapezoid rule on the censuses, between the first and the last.
test.for([[[]], [["--finished-by", "01-01"]], [["--finished-by", "01-01", "--components", "qaic", "--priors"]]])(
  "each season of the unedited elephant-seal censuses is near its counts or has a warning, with %j",
  ([flags], context) => {
    const file = externalFile(context, "seal-haulout-counts/elephant_seals_1997_2017.csv");
    const { totals, warnings } = analyseFile(
      "moult",
      file,
      "--column",
      "date=census_date_start",
      "--column",
      "adults=ad_female_count",
      ...flags,
    );
    expect(totals).toHaveLength(18);
    expect(totals.some(({ warning }) => warning === null)).toBe(true);
    const censuses = readCsv(file).filter((row) => row.ad_female_count !== "");
    for (const { season, total, cv, warning } of totals) {
      const own = censuses.filter((row) => row.season_name.startsWith(season.slice(0, 4)));
      const [days, counts] = [
        own.map((row) => Date.parse(row.census_date_start) / 864e5),
        own.map((row) => Number(row.ad_female_count)),
      ];
      const seen =
        days.slice(1).reduce((area, day, i) => area + ((day - days[i]) * (counts[i] + counts[i + 1])) / 2, 0) / 12.7;
      if (warning) expect(warnings).toContainEqual(expect.stringContaining(season));
      else expect(Math.abs(Math.log(total / seen)), season).toBeLessThan(Math.min(0.3, 2 * cv));
      // Even with a warning, no total is absurd.
      expect(total ?? 0, season).toBeLessThan(10 * seen);
    }
  },
);
