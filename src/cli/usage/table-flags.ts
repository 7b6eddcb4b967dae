import { type Command, InvalidArgumentError, Option } from "commander";
import { positiveInteger } from "./arguments.ts";

function aSpread(text: string): { names: string; values: string } {
  const [, names, values] = /^(\w+)=(\w+)$/.exec(text) ?? [];
  if (names && values) return { names, values };
  throw new InvalidArgumentError("Name the headers' column and then the cells', as in colony=adults.");
}

/** A flag that may be repeated. Each use adds the parts that the pattern captures. */
function repeated(flags: string, description: string, pattern: RegExp): Option {
  return new Option(flags, description).argParser((text, earlier: string[][] = []) => {
    const parts = pattern.exec(text)?.slice(1);
    if (parts) return [...earlier, parts];
    throw new InvalidArgumentError(`Write it as ${flags.split(" ")[1]!.slice(1, -1)}.`);
  });
}

export function withTableFlags(command: Command): Command {
  return command
    .option("--out <dir>", "also write every result table to this folder")
    .optionsGroup("Reading a table (the first six may be repeated):")
    .addOption(repeated("--column <NAME=HEADER>", "the file's header for a column", /^(\w+)=(.+)$/))
    .addOption(repeated("--code <NAME:CODE=MEANING>", "what a code stands for in a column", /^(\w+):(.*)=(.*)$/))
    .addOption(repeated("--fill <NAME=VALUE>", "the one value of a column that the file lacks", /^(\w+)=(.*)$/))
    .addOption(repeated("--skip <HEADER=VALUE>", "leave out the rows that have this value", /^(.+?)=(.*)$/))
    .addOption(repeated("--missing <TEXT>", "what else stands for a missing value", /^(.+)$/))
    .addOption(repeated("--sum-over <HEADER>", "add up the rows of one count that differ in this", /^(.+)$/))
    .option("--wide <NAME=NAME>", "what a wide table's headers and cells are, as in colony=adults", aSpread)
    .option("--sheet <sheet>", "a workbook's sheet or an R workspace's table, by name or number")
    .option("--header-line <line>", "the header's line; what is above it is left out", positiveInteger)
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices(["point", "comma"]))
    .addOption(
      new Option("--date-order <order>", "the order within dates").choices(["day-first", "month-first", "year-first"]),
    )
    .option("--utc-offset <+HH:MM>", "the colony's time, for times that have a zone");
}
