import { expect, test } from "vitest";
import { compareCells, scoreOf } from "../../src/ecology/reproduction/compare.ts";
import { errataEvidence, evidenceInWords } from "../../src/ecology/reproduction/errata.ts";
import * as stages from "../../stages/index.ts";
import { read } from "../support/stages.ts";

const HEADER = "source,quantity,value,decimals,tolerance,known,erratum,slip_tolerance,copy_of,should_be";

async function compare(rows, computed) {
  const { value } = await read(stages.readPrinted, `${HEADER}\n${rows.join("\n")}\n`);
  const cellOf = (quantity, it) => ({
    quantity,
    origin: "transcribed",
    ...(typeof it === "number" ? { value: it } : it),
  });
  return compareCells("p", value, new Map(Object.entries(computed).map(([name, it]) => [name, cellOf(name, it)])));
}

// The second row is the cell that a copy may name.
test.each([
  ["erratum,,,,", 0.819, "exact", null, /marked as an erratum, but it reproduces/],
  ["erratum,E1,,,", 0.819, "exact", null, /marked as an erratum, but it reproduces/],
  ["erratum,E1,,y,", 0.819, "exact", null, /marked as an erratum, but it reproduces/],
  ["erratum,E1,,,", undefined, "not-reproduced", "unchecked", /no stage computes it/],
  ["erratum,E1,,,", 0.5, "erratum", "unchecked", null],
  ["erratum,E1,,,", { value: 0.5, unproven: "stand-in" }, "not-reproduced", "unchecked", null],
  ["erratum,E1,,y,", 0.5, "erratum", "copy", null],
  ["erratum,E1,,y,", undefined, "erratum", "copy", null],
  ["erratum,E1,,z,", 0.5, "not-reproduced", "unchecked", /copy of z, which is printed as 0.83/],
  ["erratum,E1,,x,", 0.5, "not-reproduced", "unchecked", /no other printed cell/],
  ["erratum,E1,,,0.28", 0.281, "erratum", "correction", null],
  ["erratum,E1,,,0.28", 0.5, "not-reproduced", "unchecked", /it is 0.5, against 0.28/],
  ["erratum,E1,,,0.28", { value: 0.28, origin: "simulated" }, "not-reproduced", "unchecked", /no evidence/],
  ["erratum,E1,0,,0.28", { value: 0.5, withSlip: 0.28 }, "erratum", "correction", null],
])("0.82, marked %s and computed as %o, is %s with the evidence %s", async (mark, x, status, evidence, fault) => {
  const rows = [`T,x,0.82,2,,${mark}`, "T,y,0.82,2,,,,,,", "T,z,0.83,2,,,,,,"];
  const [cell] = await compare(rows, x === undefined ? {} : { x });
  expect(cell).toMatchObject({ status, evidence, fault: fault && expect.stringMatching(fault) });
});

test("a cell that is right by chance does not fail its erratum, and is not counted in it", async () => {
  const cells = await compare(["T,a,1,0,,erratum,E1,,,", "T,b,2,0,,erratum,E1,,,"], { a: 1, b: 5 });
  expect(cells).toMatchObject([
    { status: "exact", fault: null },
    { status: "erratum", fault: null },
  ]);
  expect(errataEvidence(cells).map(evidenceInWords)).toEqual(["1 of 2 remains unchecked"]);
});

test("a reprinted number counts once, and a tolerance as large as its value earns nothing", async () => {
  const rows = ["T1,a,1.0,1,,,,,,", "T2,a,1.0,1,,,,,,", "T1,b,1.0,1,,,,,,", "T2,b,3.0,1,,not-reproduced,,,,"];
  const loose = ["T1,c,-0.2,1,0.2,,,,,", "T1,d,0.2,1,0.19,,,,,", "T1,e,0.2,1,0.2,,,,,", "T1,f,0.2,1,0.2,,,,,"];
  const cells = await compare([...rows, ...loose], { a: 1, b: 1, c: -0.1, d: 0.1, e: 0.2, f: 0.5 });
  expect(scoreOf(cells)).toEqual({ numbers: 6, reproduced: 3, reprints: 2, tooLoose: 1 });
  expect(cells.filter(({ fault }) => fault).map(({ quantity }) => quantity)).toEqual(["f"]);
});
