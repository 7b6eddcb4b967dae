// Rows of totals in tables that are neither wide nor added up.
import { expect, test } from "vitest";
import * as stages from "../../stages/index.ts";
import { readEncounters } from "../../stages/tags/multistate/read-encounters.ts";
import { readHandReared } from "../../stages/tags/multistate/read-hand-reared.ts";
import { read } from "../support/stages.ts";

test.each([
  [readHandReared, "band,hand_reared\nA1,1\nA2,0\nTotal,1"],
  [readHandReared, "band,hand_reared\nA1,1\nA2,1\nGrand total,2"],
  [readHandReared, "band,hand_reared\nA1,1\nA2,0\nSum,1"],
  [readEncounters, "band,date,colony,event,age\nA1,2010-06-01,West,M,C\nA2,2010-06-01,West,M,C\nTOTAL,2,,,"],
  [stages.readTagRecords, "band,date,colony,event,age\nA1,2010,R,banded,adult\nA2,2010,R,banded,adult\nTotal,,,2,"],
])("a row of totals is no bird (%#)", async (reader, content) => {
  const { value, warnings } = await read(reader, content);
  expect(value.band).toEqual(["A1", "A2"]);
  expect(warnings).toEqual([
    expect.stringMatching(/line 4, column 1 \(band\): .* row of totals, and left out.*--skip/),
  ]);
});

test("a band that only resembles a total is a bird", async () => {
  const { value, warnings } = await read(readHandReared, "band,hand_reared\nALL,1\nSUM,0\nSum-12,1");
  expect([value.band, warnings]).toEqual([["ALL", "SUM", "Sum-12"], []]);
});

test.each([
  [stages.readClosureResponses, "response,year,colony,closed,value\nmass,2010,Dyer,1,5\nmass,2010,Total,1,9"],
  [stages.readMoultCounts, "date,colony,adults,juveniles\n2011-11-30,Dyer,5,1\n2011-11-30,Total,9,1"],
  [stages.readResponse, "year,colony,value\n2010,Dyer,5\n2010,Total,9"],
])("a total among colonies is named, with the setting that leaves it out (%#)", async (reader, content) => {
  const { value, warnings } = await read(reader, content);
  expect(value).toHaveLength(2);
  expect(warnings).toEqual([expect.stringMatching(/line 3, .*"Total" is read as a colony.*--skip colony=Total/)]);
  expect(await read(reader, content, { skip: { colony: ["Total"] } })).toMatchObject({ value: [{}], warnings: [] });
});

test("a table that holds only a total draws no warning", async () => {
  expect((await read(stages.readResponse, "year,colony,value\n2010,All colonies,9")).warnings).toEqual([]);
});
