import { type Command, Option } from "commander";
import { positiveInteger } from "./arguments.ts";
import { aList, aNumber, wholeNumbers, withTableFlags } from "./table-flags.ts";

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
    .argument("<file>", "tag records, or a MARK .inp file")
    .option("--first-year <year>", "the year of the first occasion", positiveInteger)
    .option("--no-effort <occasions>", "occasions on which nobody looked for marked birds", wholeNumbers)
    .option("--c-hat <value>", "the overdispersion (default: from the tests of fit)", aNumber);
  withTableFlags(survival)
    .optionsGroup("For tag records:")
    .option("--colony <name>", "the study colony (default: the one with most records)")
    .option("--months <months>", "the months of an occasion (default: 4-9)", wholeNumbers)
    .option("--banding-in-any-month", "a banding outside those months still counts")
    .option("--banded-as <ages>", "the ages at banding that are kept (default: adult)", aList)
    .option("--most-away <share>", "the most of a bird's records that may be elsewhere (default: 0.5)", aNumber)
    .option("--keep-recoveries", "a bird found dead counts as encountered")
    .option("--inp <file>", "also write the filtered histories as a MARK file")
    .optionsGroup("For a MARK file:")
    .option("--groups <n>", "how many columns are frequencies (default: those of whole numbers)", positiveInteger)
    .option("--by-group", "analyse each group apart (default: pooled)")
    .option("--live-only", "the histories are not live/dead pairs, though they look so")
    .action(async (file, _, command) =>
      (await import("../commands/survival.ts")).survival(file, command.optsWithGlobals()),
    );
}
