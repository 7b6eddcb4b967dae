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
  expect(warnings).toEqual([expect.stringContaining("covariates")]);
});

test("columns of whole numbers are groups unless the setting says otherwise", () => {
  const text = "101 1 57;\n110 1 63;\n011 1 48;";
  expect(read(text).groups).toHaveLength(2);
  expect(read(text).warnings).toEqual([expect.stringContaining("--groups")]);
  expect(read(text, { groups: 1 }).groups.map(({ histories }) => histories.length)).toEqual([3]);
  expect(() => read(text, { groups: 3 })).toThrow(/too few for 3 groups/);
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
  ["time intervals=1 2 1;\n1010 1;", /line 1.*intervals of one unit/],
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
