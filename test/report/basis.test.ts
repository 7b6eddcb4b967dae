import { expect, test } from "vitest";
import { basisInWords } from "../../stages/advice/section/basis.ts";

test("the brief names series of the same years together", () => {
  const data = ["moult counts of 1988-2011", "survival of 2002, 2004-2007", "pairs of 1988-2011", "the tag records"];
  expect(basisInWords("a model", data)).toBe(
    "The answer comes from a model, which was fitted to moult counts and pairs of 1988-2011, and to survival of " +
      "2002, 2004-2007, and to the tag records.",
  );
  expect(basisInWords("a model", [])).toBe("The answer comes from a model.");
});
