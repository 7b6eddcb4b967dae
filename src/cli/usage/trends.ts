import { type Command, InvalidArgumentError } from "commander";
import { aCount, aNumber, names, wholeNumbers } from "./arguments.ts";
import { withTableFlags } from "./table-flags.ts";

type Region = { name: string; colonies: string[] };

function oneMoreRegion(text: string, earlier: Region[] = []): Region[] {
  const [, name, colonies] = /^(.+?)=(.+)$/.exec(text) ?? [];
  if (name && colonies) return [...earlier, { name, colonies: names(colonies) }];
  throw new InvalidArgumentError('Write it as "South=Dyer Island,Stony Point".');
}

export function trendCommands(program: Command): void {
  const trend = program
    .command("trend")
    .description("estimate trends and the Red List decline from one file of counts, with no study")
    .argument("<file>", "a table of year, colony and count; or of year, with a column for each colony")
    .requiredOption("--generation <years>", "the length of one generation", aNumber)
    .option("--colonies <names>", "the colonies to use, with commas between (default: all)", names)
    .option("--region <NAME=COLONIES>", "also fit these colonies apart; may be repeated", oneMoreRegion)
    .option("--ahead <years>", "also fit windows that end this many years after the last count", wholeNumbers)
    .option("--count-sd <sd>", "the least error of a count, on the log scale (default: 0.15)", aNumber)
    .option("--zero <count>", "what a count of 0 is read as (default: 0.1)", aNumber)
    .option("--unit <words>", "what was counted, for labels (default: breeding pairs)")
    .option("--draws <n>", "how many draws each fit makes (default: 10000)", aCount)
    .option("--figure <file.svg>", "also draw the total");
  withTableFlags(trend).action(async (file, _, command) =>
    (await import("../commands/trend.ts")).trend(file, command.optsWithGlobals()),
  );
}
