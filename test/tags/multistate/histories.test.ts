// Each expected history is worked out by hand from the rules in docs/multistate.md.
import { expect, test } from "vitest";
import { adultHistories } from "../../../stages/tags/multistate/adult-histories.ts";
import { multistateHistories } from "../../../stages/tags/multistate/multistate-histories.ts";
import { readEncounters } from "../../../stages/tags/multistate/read-encounters.ts";
import { readHandReared } from "../../../stages/tags/multistate/read-hand-reared.ts";
import { read, runStage } from "../../support/stages.ts";
import { only, tableOf } from "../../support/tables.ts";

const HEADER = "primary_id,date,site,type,age,loc,activity";
/** These two birds put both colonies, and the years 2010 to 2013, into every table. */
const FRAME = ["x,2010-06-01,West,M,C,,", "y,2013-06-01,East,M,C,,"];

async function build(lines, settings = {}, { header = HEADER, reared } = {}) {
  const encounters = (await read(readEncounters, [header, ...lines].join("\n"))).value;
  const handReared = reared && (await read(readHandReared, reared)).value;
  return runStage(
    multistateHistories,
    { encounters, handReared },
    { colonies: ["West", "East"], listBirds: true, ...settings },
  );
}

/** A record is `YY-MM[-DD] colony event [age [place [activity]]]`, with _ for a blank. */
const linesOf = (band, records) =>
  records.split("; ").map((record) => {
    const [date, ...rest] = record.split(" ");
    const cells = Array.from({ length: 5 }, (_, i) => (rest[i] ?? "").replace(/^_$/, "").replace("_", " "));
    return [band, `20${date.padEnd(8, "-15")}`, ...cells].join();
  });

async function statesOf(records, settings) {
  const bird = tableOf(await build([...FRAME, ...linesOf("b", records)], settings), "birds.csv").find(
    (it) => it.band === "b",
  );
  return bird ? [2010, 2011, 2012, 2013].map((year) => bird[`yr${year}`]).join("") : "dropped";
}

test.each([
  ["a chick ages to 2 and stays there", "10-06 West M C; 11-06 West GR; 12-06 East GR; 13-06 East GR", "1266"],
  ["a fledgling is a chick", "11-06 East M B; 13-06 West HR", "0403"],
  ["other colonies' records are dropped", "10-06 West M A; 11-06 Far GR", "3000"],
  ["a bird marked at another colony has no marking", "10-06 Far M A; 11-06 West GR", "dropped"],
  ["an adult marked in rehabilitation is dropped", "10-06 West M A Rehab_TV; 11-06 West GR", "dropped"],
  ["so is one marked there again", "10-06 West M C; 12-06 West M A Rehab_TV", "dropped"],
  ["a chick marked in rehabilitation is kept", "10-06 West M C Rehab_TV; 11-06 West GR", "1200"],
  ["an adult that is only seen there is kept", "10-06 West M A; 11-06 West HR A Rehab_TV", "3300"],
  ["a marking of unknown age is no record", "10-06 West M U; 11-06 West M A; 12-06 West M J", "0300"],
  ["years before the marking are dropped", "10-06 West GR; 11-06 West M A", "0300"],
  ["a later marking is a sighting, in any month", "10-06 West M C; 11-12 East M A", "1500"],
  [
    "sightings count from March to October",
    "10-01 West M A; 11-02-28 West GR; 12-03-01 West GR; 13-10-31 West GR",
    "3033",
  ],
  ["not in November", "10-01 West M A; 11-11-01 West GR", "3000"],
  ["a dead bird is not a sighting", "10-06 West M A; 11-06 West dead", "3000"],
  [
    "breeding settles a year",
    "10-06 West M A; 11-05 West GR; 11-06 East GR; 12-06 West GR; 13-06 East HR _ _ at_nest",
    "3636",
  ],
  ["but not out of season", "10-06 West M A; 11-05 East GR; 11-06 West GR; 13-12 East HR _ _ breeding", "3300"],
  ["nor at both colonies", "10-06 East M A _ breeding; 11-05 West HR _ _ breeding; 11-06 East GR", "6600"],
  ["years count, not records", "10-06 East M A; 11-04 West GR; 11-05 West GR; 11-06 West GR; 11-07 East GR", "6600"],
  ["a tie in years settles nothing", "10-06 West M A; 11-05 East GR; 11-06 West GR; 12-06 East GR", "3660"],
  ["then the earliest record, even in the marking year", "10-05 East GR; 10-06 West M A", "6000"],
  ["then the first colony listed", "10-06 East M A; 10-06 West GR", "3000"],
])("%s", async (_, records, expected) => {
  expect(await statesOf(records)).toBe(expected);
});

test("another database's codes are settings, and codes that no setting names are reported", async () => {
  const lines = [
    "a,2010-06-01,West,ringed,pullus",
    "a,2011-06-01,East,read,",
    "a,2012-06-01,East,shot,",
    "b,2012-06-01,West,ringed,fg",
  ];
  const header = "band,date,colony,event,age";
  await expect(build(lines, {}, { header })).rejects.toThrow(/No record is a marking.*"ringed".*--markings/);
  const codes = { markings: ["Ringed"], chickAges: ["pullus"] };
  expect((await build(lines, codes, { header })).warnings).toEqual([
    expect.stringMatching(/"read", "shot" count as sightings/),
    expect.stringMatching(/1 of 2 markings are dropped, because their age is "fg"/),
  ]);
  const named = await build(lines, { ...codes, sightings: ["read"], ignored: ["shot"], adultAges: ["fg"] }, { header });
  expect([named.warnings, named.value.histories.map(({ at }) => at.join(""))]).toEqual([[], ["120", "001"]]);
});

test("a colony without records, and a mistyped year, are refused", async () => {
  await expect(build(FRAME, { colonies: ["West", "Easts"] })).rejects.toThrow(/"Easts".*"East", "West"/);
  const mistyped = [...FRAME, "z,1913-06-01,East,M,A,,"];
  await expect(build(mistyped)).rejects.toThrow(/from 1913 to 2013/);
  expect((await build(mistyped, { firstYear: 2010, lastYear: 2012 })).value.years).toEqual([2010]);
});

test("every bird and record is accounted for, and hand-rearing comes from its own table", async () => {
  const lines = [
    ...FRAME,
    ...linesOf("b", "10-06 West M C Rehab; 11-01 West GR; 12-06 Far GR"),
    ...linesOf("c", "11-06 East GR"),
  ];
  const result = await build(lines, {}, { reared: "primary_id,hr\nx,1\nb,0\n" });
  const removed = (rule) =>
    Object.values(only(tableOf(result, "removals.csv"), { rule }))
      .slice(1, 5)
      .join();
  expect(["other_colonies", "no_usable_marking", "months"].map(removed)).toEqual(["0,1,4,5", "1,1,3,4", "0,1,3,3"]);
  expect(tableOf(result, "birds.csv").map((it) => it.band + it.hand_reared)).toEqual(["bfalse", "xtrue", "yfalse"]);
  expect(result.warnings).toEqual([expect.stringMatching(/lacks 1 of the 3 birds \(the first is y\)/)]);
});

test("one colony's adults are encountered only when they are seen there", async () => {
  const birds = {
    a: "11-06 West M A; 12-06 East GR; 13-06 West GR",
    b: "11-06 West M A; 13-06 West GR",
    c: "11-06 East M A; 12-06 West GR",
    d: "11-06 West M C; 13-06 West GR",
  };
  const histories = (await build([...FRAME, ...Object.entries(birds).flatMap((it) => linesOf(...it))])).value;
  const { value } = await runStage(adultHistories, { histories }, { colony: "west" });
  expect(value).toMatchObject({ occasions: [2011, 2012, 2013], histories: [{ history: "101", count: 2 }] });
  expect(value.removals.map((it) => [it.birdsRemoved, it.recordsRemoved].join())).toEqual(["3,4", "1,2", "0,1"]);
});

test.each([[[11, 12, 1, 2]], [[1, 2, 11, 12]], [[7, 8, 9, 10, 11, 12, 1, 2, 3, 4, 5, 6]]])(
  "the months %j are refused, since calendar years would cut their season in two",
  async (months) => {
    await expect(build(FRAME, { months })).rejects.toThrow(/across the new year.*--months/);
  },
);
