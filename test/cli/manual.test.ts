import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { demersus } from "../support/study.ts";
import { repository } from "../support/tables.ts";

const parts = readFileSync(join(repository, "docs/commands.md"), "utf8").split(/^#+ /m);
const flagsIn = (cells) => [...new Set(cells.flatMap((cell) => cell.match(/(?<![\w-])--?[a-zA-Z][\w-]*/g)))].sort();
const documented = (...titles) =>
  flagsIn(titles.flatMap((title) => parts.find((it) => it.startsWith(`${title}\n`)).match(/^\| `-[^|]*/gm) ?? []));

test("the manual gives each command exactly the flags that its help gives", () => {
  const commands = demersus(["--help"]).stdout.match(/(?<=^ {2})(?!help|demersus)[a-z]+/gm);
  expect(parts.flatMap((it) => it.match(/^[a-z]+(?=\n)/) ?? []).sort()).toEqual(commands.sort());
  for (const command of commands) {
    const help = demersus([command, "--help"]).stdout;
    const shared = ["What all commands share", ...(help.includes("Reading a table") ? ["Reading a table"] : [])];
    expect(documented(command, ...shared), command).toEqual(flagsIn(help.match(/^ {2}(-\w, )?--[\w-]+/gm)));
  }
});
