import { existsSync } from "node:fs";
import { expect, inject, test } from "vitest";
import { releasedJson } from "../support/released.ts";
import { Study } from "../support/study.ts";

/** Each result file of 0.2.0, or column of one, that the study no longer has. */
function lostFrom(study, wanted = () => true) {
  return Object.entries(releasedJson("results.json"))
    .filter(([file]) => wanted(file))
    .flatMap(([file, header]) => {
      if (!existsSync(study.path(`artifacts/${file}`))) return file;
      const columns = header && study.read(`artifacts/${file}`).replace("\ufeff", "").split(/\r?\n/, 1)[0].split(",");
      return header
        .split(",")
        .flatMap((column) => (column === "" || columns.includes(column) ? [] : `${file}: ${column}`));
    });
}

test("the three configs of 0.2.0, unchanged, give every file and column that they gave", () => {
  expect(lostFrom(new Study(inject("released")))).toEqual([]);
});

// Its report is ordered and drawn anew, so its figures may differ.
test("the shipped study still has every stage, table and column that it had in 0.2.0", () => {
  expect(lostFrom(new Study(inject("robben")), (file) => !file.startsWith("report/figures/"))).toEqual([]);
});
