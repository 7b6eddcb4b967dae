import { type Command, Option } from "commander";
import { aList, aNumber, positiveInteger, wholeNumbers } from "./arguments.ts";
import { withMultistateFlags } from "./multistate.ts";
import { withTableFlags } from "./table-flags.ts";

export function fieldDataCommands(program: Command): void {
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
