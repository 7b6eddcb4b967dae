import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { Study } from "../support/study.ts";
import { repository } from "../support/tables.ts";

test("the README's headline is the answer that the study prints", () => {
  const [quoted] = /^>.*(\n>.*)*/m.exec(readFileSync(join(repository, "README.md"), "utf8").replaceAll("\r", ""));
  const answer = new Study(inject("robben")).read("artifacts/advice/answer.txt");
  expect(quoted.replaceAll(/\n?> /g, " ").trim()).toBe(answer.trim());
});
