// The files in r-files/ were written by R, with write.R.
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { randomStream } from "../../src/numerics/random.ts";
import * as cell from "../../src/tables/cells.ts";
import { readCells } from "../../src/tables/open.ts";
import * as stages from "../../stages/index.ts";
import { read } from "../support/stages.ts";
import { KINDS, kindsIn, rFile, table } from "./reading.ts";

const counts = (bytes, format) => read(stages.readMoultCounts, bytes, format);
const CSV = "date,colony,adults,juveniles\n2020-10-14,Robben,5,\n2020-11-03,Robben,40,";
const column = (name, schema, format) =>
  table(rFile("kinds.rds"), { columns: { id: cell.count, [name]: schema }, key: ["id"] }, format);

test("every kind of column reads as R prints it", async () => {
  expect(await kindsIn(rFile("kinds.rds"), expect.unreachable)).toEqual(KINDS);
  expect((await column("big", cell.orMissing(cell.identifier))).rows).toEqual([
    "1 9007199254740993",
    "2 ",
    "3 7",
    "4 8",
  ]);
});

test("a time that R saved without its zone draws a warning, and utcOffset gives the colony's day", async () => {
  expect(await column("zoneless", cell.date)).toMatchObject({ warnings: [expect.stringContaining("--utc-offset")] });
  const { rows, warnings } = await column("zoneless", cell.date, { utcOffset: "+02:00" });
  expect([rows[0], warnings]).toEqual(["1 2020-10-14", []]);
});

test("a list column is refused only if it is wanted, and a bad cell is named by its row in R", async () => {
  await expect(column("nested", cell.text)).rejects.toThrow(/column 16 \(nested\): This column is a list/);
  await expect(column("integer", cell.orMissing(cell.count))).rejects.toThrow(/^f, line 1, column 5 \(integer\): "-7"/);
});

test.each(["counts-bzip2.rds", "counts-xz.rds", "counts-text.rds"])(
  "%s gives the rows of the CSV file",
  async (name) => {
    expect(await counts(rFile(name))).toEqual(await counts(CSV));
  },
);

test("a workspace's code and models are passed over, and its other tables are named", async () => {
  const { value, warnings } = await counts(rFile("workspace.RData"));
  expect(value).toEqual((await counts(CSV)).value);
  expect(warnings).toEqual([expect.stringMatching(/table "counts" is read.*"sites" is not.*--sheet counts/)]);
  await expect(counts(rFile("two.RData"))).rejects.toThrow(/"draft", "counts" all have these columns.*--sheet/);
  expect(await counts(rFile("two.RData"), { sheet: "counts" })).toEqual(await counts(CSV));
});

test("what is no data frame is refused, with what it is", async () => {
  await expect(counts(rFile("matrix.rds"))).rejects.toThrow(/holds a matrix or array, and no data frame/);
});

const words = (...integers) => Buffer.from(Int32Array.from(integers).buffer).swap32();
const rds = (...parts) => Buffer.concat([Buffer.from("X\n"), words(2, 0, 0), ...parts]);

test.each([
  ["a vector longer than its file", () => rds(words(14, 2 ** 31 - 1)), /damaged/],
  ["strings that are not there", () => rds(words(16, 2 ** 30)), /damaged/],
  ["lists within lists, without end", () => rds(Buffer.alloc(800_000).fill(words(19, 1))), /too many objects/],
  ["a later format", () => Buffer.concat([Buffer.from("X\n"), words(9, 0, 0, 254)]), /format is unknown/],
  ["zstd", () => Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0]), /compress = "gzip"/],
  [
    "zeros that unpack past the limit",
    () => Buffer.concat(Array(260).fill(gzipSync(Buffer.alloc(1e6)))),
    /limit of 250 MB/,
  ],
])("%s is refused", async (_, bytes, message) => {
  await expect(counts(bytes())).rejects.toThrow(message);
});

test("a frame that claims two billion rows is refused before any is made", async () => {
  const bytes = gunzipSync(rFile("kinds.rds"));
  words(-2e9).copy(bytes, bytes.indexOf(words(-(2 ** 31), -4)) + 4);
  await expect(counts(bytes)).rejects.toThrow(/limit of 5 000 000 rows/);
});

test.each(["kinds.rds", "counts-bzip2.rds", "counts-xz.rds"])(
  "%s is refused wherever it is cut short",
  async (name) => {
    const bytes = rFile(name);
    for (let length = 12; length < bytes.length; length += 7)
      await expect(counts(bytes.subarray(0, length)), `${length}`).rejects.toThrow(/damaged or cut short/);
  },
);

test("damaged files are read or refused, and never crash the reader", async () => {
  const random = randomStream("damaged R files");
  const below = (n) => Math.floor(random.uniform() * n);
  const sound = ["kinds.rds", "workspace.RData", "counts-text.rds"].map((name) => gunzipSync(rFile(name)));
  const outcomes = { read: 0, refused: 0 };
  for (let trial = 0; trial < 900; trial++) {
    const bytes = Buffer.from(sound[trial % 3]);
    bytes[10 + below(bytes.length - 10)] = [0, 1, 255, 254, 238, below(256)][below(6)];
    try {
      await readCells({ path: "f", bytes }, { sheet: 1 }, () => {});
      outcomes.read++;
    } catch (error) {
      if (error.name !== "TableError") throw error;
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
});
