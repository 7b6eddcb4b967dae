import fc from "fast-check";
import { expect, test } from "vitest";
import { readMarkFile, toMarkFile } from "../../src/tables/mark-file.ts";

function read(text, format = {}) {
  const warnings = [];
  return { ...readMarkFile({ path: "f.inp", bytes: Buffer.from(text) }, format, (it) => warnings.push(it)), warnings };
}

test("comments, labels, groups, losses on capture and covariates are read", () => {
  const text = `proc title A study;\r\nglabel(1)=Old males;\r\n/* over two lines; 111 1 0;\r\n Group 2=Females */
    /* bird 7 */ 101 2 0 12.5;\t011 0 3 9;\n101 -1 1\n 1e1 ;\n101/* no space */1 0 3.0;\n\x1a`;
  const { occasions, groups, warnings } = read(text);
  expect(occasions).toBe(3);
  expect(groups).toEqual([
    {
      name: "Old males",
      histories: [
        { history: "101", count: 3 },
        { history: "101", count: -1 },
      ],
    },
    {
      name: "Females",
      histories: [
        { history: "011", count: 3 },
        { history: "101", count: 1 },
      ],
    },
  ]);
  expect(warnings).toEqual([expect.stringContaining("column 4 is taken as a covariate")]);
});

const histories = "1111 1010 1100 0110 0111 0101 1000 0100".split(" ");
const common = [12, 9, 30, 14, 8, 5, 40, 33];
const file = (...columns) => histories.map((it, i) => `${it} ${columns.map((of) => of[i]).join(" ")};`).join("\n");

test.each([
  [
    "masses in grams",
    [common, [2937, 2974, 3011, 3048, 3085, 3122, 3159, 3196]],
    1,
    /column 3 is taken as a covariate/,
  ],
  ["ages, with one animal on each line", [common.map(() => 1), [1, 7, 0, 2, 3, 1, 1, 4]], 1, /--groups 2/],
  ["codes for sex", [common, [1, 2, 2, 1, 1, 2, 1, 2]], 2, /column 3 .* may be a covariate.*--groups 1/],
  ["a second group, whose common histories are the same", [common, [25, 14, 66, 30, 11, 9, 85, 59]], 2, /^$/],
  [
    "a group that has histories of its own",
    [
      [1, 0, 1, 0, 1, 1, 0, 0],
      [0, 1, 0, 1, 0, 0, 1, 1],
    ],
    2,
    /^$/,
  ],
  [
    "two groups and a mass",
    [[1, 0, 1, 0, 1, 1, 0, 0], [0, 1, 0, 1, 0, 0, 1, 1], common],
    2,
    /column 4 is taken as a covariate/,
  ],
])("whole numbers after the frequency that are %s", (_, columns, groups, warning) => {
  const found = read(file(...columns));
  expect([found.groups.length, found.warnings.join()]).toEqual([groups, expect.stringMatching(warning)]);
});

test("the setting groups, or the file's own comment, settles how many groups there are", () => {
  const text = file(common, [1, 2, 2, 1, 1, 2, 1, 2]);
  expect(read(text, { groups: 1 }).groups).toHaveLength(1);
  expect(read(text, { groups: 2 }).warnings).toEqual([]);
  expect(read(`/* GROUPS=2 */ ${text}`).warnings).toEqual([]);
  expect(() => read(text, { groups: 3 })).toThrow(/too few for 3 groups/);
});

test.each([
  ["Group 1=Adult males, Group 2=Young females", ["Adult males", "Young females"]],
  ["Group 1 = Old males Group 2 = Old females, 4 occasions", ["Old males", "Old females"]],
  ["group 1: St. Croix birds\n group 2: Bird Island. Ringed by the club", ["St. Croix birds", "Bird Island"]],
  [
    "Group 1=male, adult and Group 2=female, young",
    ["male", "female"].map((it, i) => `${it}, ${["adult", "young"][i]}`),
  ],
  ["Group\u00a01=Adult\u00a0males, Group  2=Young females", ["Adult males", "Young females"]],
  ["Group 1=Adult males; Group 2=Adult females;", ["Adult males", "Adult females"]],
])("the labels of %j stay whole", (comment, names) => {
  expect(read(`/* ${comment} */ 101 1 0;\n110 0 1;`).groups.map(({ name }) => name)).toEqual(names);
});

test("the times between occasions are read", () => {
  expect(read("time intervals = 1 2.5 1;\n1011 1;").intervals).toEqual([1, 2.5, 1]);
});

test("a dot is an occasion with no effort, unless other animals were seen on it", () => {
  expect(read("1.1 2;\n1.0 1;").groups[0].histories.map(({ history }) => history)).toEqual(["100", "101"]);
  expect(() => read("1.1 2;\n110 1;")).toThrow(/line 1.*dot on an occasion/);
});

test.each([
  ["1010 1;\n0110 1\n1100 1;\n1001 1;", /line 2.*missing value or semicolon/],
  ["1010 1;\n0110 1", /line 2.*does not end in a semicolon/],
  ["1010 1;\n0110 1.5;", /line 2, column 2: "1.5" is not a frequency/],
  ["1010;\n0110;", /has no frequency/],
  ["1010 1;\n/* lost its end\n0110 1;\n/* next */ 1100 1;", /line 2: This comment is never closed/],
  ["time intervals=1 2;\n1010 1;", /line 1.*4 occasions need 3 intervals/],
  [
    "recovery matrix group=1;\n7 4 1;\n8 5;\n10;\n99 88 153;",
    /^f.inp, line 1: This is a summary \(recovery matrix\)[^\n]*$/,
  ],
  ["7 4 1;\n8 5;\n10;\n99 88 153;", /^f.inp, line 1: This looks like a summary \(recovery matrix\)[^\n]*$/],
  ["known fate group=1;\n48 1;\n47 2;", /summary \(table of known fates\)/],
  ["1020 1;\n0110 1;", /line 1.*Multistate/],
  ["/* nothing */", /no histories/],
])("%j is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("histories that only look like live/dead pairs are read when the setting says so", () => {
  const text = "101000 4;\n110000 2;\n001011 1;";
  expect(() => read(text)).toThrow(/line 2.*live\/dead pairs/);
  expect(read(text, { liveOnly: true }).occasions).toBe(6);
  expect(read(`${text}\n010100 1;`).occasions).toBe(6);
});

test("written histories read back as they were", () => {
  const record = fc.record({
    history: fc.stringMatching(/^[01]{2}1[01]{2}$/),
    count: fc.integer({ min: -9, max: 900 }).filter(Boolean),
  });
  const property = fc.property(fc.uniqueArray(record, { selector: (it) => it.history, minLength: 1 }), (histories) => {
    expect(read(toMarkFile(histories, "note")).groups[0].histories).toEqual(
      histories.toSorted((a, b) => (a.history < b.history ? -1 : 1)),
    );
  });
  fc.assert(property, { seed: 2 });
});

test("any text is read or refused, and never crashes or hangs the parser", () => {
  const piece = fc.constantFrom(
    ..."101 011 1.1 000 1A0 1 -1 0 2.5 1e999 99999999999 ; ; ; /* */ / * glabel(9)=x proc time \0 é".split(" "),
    "101 1;",
    "110 -2;",
  );
  const sound = "/* a */ 101 1 0 2.5;\n110 -2 3 1;\n011 0 4 7;\n";
  const text = fc.oneof(
    fc.array(fc.tuple(piece, fc.constantFrom(" ", "\n", "")), { maxLength: 12 }).map((parts) => parts.flat().join("")),
    fc.string({ unit: "binary" }),
    fc
      .tuple(fc.nat(sound.length), fc.nat(3), piece)
      .map(([at, cut, it]) => sound.slice(0, at) + it + sound.slice(at + cut)),
  );
  let accepted = 0;
  const attempt = (content, groups) => {
    try {
      const { occasions, groups: found } = read(content, { groups });
      accepted++;
      for (const { history, count } of found.flatMap((group) => group.histories)) {
        expect([/^0*1[01]*$/.test(history), history.length, Number.isInteger(count)]).toEqual([true, occasions, true]);
      }
    } catch (error) {
      if (error.name !== "TableError") throw error;
    }
  };
  fc.assert(
    fc.property(text, fc.constantFrom(undefined, 1, 2), (...given) => void attempt(...given)),
    { seed: 3, numRuns: 5000 },
  );
  expect(accepted).toBeGreaterThan(100);
  for (const unit of ["/*", "/", "1", "1 ", ";", "/**/", "group1"])
    attempt(`101 ${`${unit.repeat(15_000)}\n`.repeat(10)};`);
});
