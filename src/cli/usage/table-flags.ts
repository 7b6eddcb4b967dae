// The flags of every command that reads one file.
import { type Command, InvalidArgumentError, Option } from "commander";
import { positiveInteger } from "./arguments.ts";

export function aNumber(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number, with a decimal point.");
}

export const aList = (text: string): string[] => text.split(",").map((item) => item.trim().toLowerCase());

/** `4-9`, `2015,2020` or, for months across the new year, `11-2`. */
export function wholeNumbers(text: string): number[] {
  return aList(text).flatMap((item) => {
    const [, from, to = from] = (/^(\d{1,4})(?:-(\d{1,4}))?$/.exec(item) ?? []).map(
      (part) => part && Number(part),
    ) as number[];
    if (!from || !to || (to < from && from > 12))
      throw new InvalidArgumentError("Give numbers or ranges, as in 4-9 or 2015,2020.");
    const length = to - from + 1 + (to < from ? 12 : 0);
    return Array.from({ length }, (_, i) => (to < from ? ((from + i - 1) % 12) + 1 : from + i));
  });
}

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
