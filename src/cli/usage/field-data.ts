import { type Command, InvalidArgumentError, Option } from "commander";
import { positiveInteger } from "./arguments.ts";
import { withMultistateFlags } from "./multistate.ts";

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

export function fieldDataCommands(program: Command): void {
  program
    .command("check")
    .description("list every problem in the raw data")
    .action(async (_, command) => (await import("../commands/check.ts")).check(command.optsWithGlobals()));

  const moult = program
    .command("moult")
    .description("estimate season totals from one file of counts, with no study")
    .argument("<file>", "a table of date and adults; and colony, juveniles and exclude if it has them")
    .addOption(
      new Option("--components <n>", "normal curves in a season, or qaic to choose (default: 2)").choices([
        "1",
        "2",
        "qaic",
      ]),
    )
    .option("--priors", "use priors on peaks and widths from the colony's other seasons")
    .option("--shedding-days <days>", "how long a bird is seen moulting (default: 12.7)", aNumber)
    .option("--finished-by <MM-DD>", "a season whose counts stop before this is in progress (default: 03-01)")
    .option("--long-gap-days <days>", "a longer gap between counts may get a warning (default: 35)", aNumber)
    .option("--figure <file.svg>", "also draw every season's counts and curve");
  withTableFlags(moult).action(async (file, _, command) =>
    (await import("../commands/moult.ts")).moult(file, command.optsWithGlobals()),
  );

  const survival = program
    .command("survival")
    .description("fit survival models to one file, with no study")
    .argument("<file>", "tag records, a table of capture histories, or a MARK .inp file")
    .option("--first-year <year>", "the year of the first occasion", positiveInteger)
    .option("--no-effort <occasions>", "occasions on which nobody looked for marked birds", wholeNumbers)
    .option("--intervals <times>", "the time from each occasion to the next, as in 1,2,0.5", (text) =>
      aList(text).map(aNumber),
    )
    .option("--c-hat <value>", "the overdispersion (default: from the tests of fit)", aNumber);
  withTableFlags(survival)
    .optionsGroup("For tag records:")
    .option("--colony <name>", "the study colony (default: the one with most records)")
    .option("--months <months>", "the months of an occasion; 11-2 is one summer (default: 4-9)", wholeNumbers)
    .option("--banding-in-any-month", "a banding outside those months still counts")
    .option("--banded-as <ages>", "the ages at banding that are kept (default: adult)", aList)
    .option("--most-away <share>", "the most of a bird's records that may be elsewhere (default: 0.5)", aNumber)
    .option("--keep-recoveries", "a bird found dead counts as encountered")
    .option("--inp <file>", "also write the filtered histories as a MARK file")
    .optionsGroup("For capture histories:")
    .option("--groups <n>", "how many of a MARK file's columns are frequencies", positiveInteger)
    .option("--by-group", "analyse each group apart (default: pooled)")
    .option("--live-only", "the histories are not live/dead pairs, though they look so");
  withMultistateFlags(survival).action(async (file, { multistate }, command) =>
    multistate
      ? (await import("../commands/multistate.ts")).multistate(file, command.optsWithGlobals())
      : (await import("../commands/survival.ts")).survival(file, command.optsWithGlobals()),
  );
}
