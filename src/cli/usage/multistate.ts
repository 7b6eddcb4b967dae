import { type Command, Option } from "commander";
import { InputError } from "../../engine/errors.ts";
import { aCount, names, positiveInteger } from "./arguments.ts";

const codes = (flag: string, what: string, usual: string): Option =>
  new Option(`${flag} <codes>`, `${what} (default: ${usual})`).argParser(names);

const flags = (): Option[] => [
  new Option("--colonies <names>", "the colonies to model, with commas between").argParser(names),
  new Option("--last-year <year>", "leave out later records").argParser(positiveInteger),
  new Option("--trap-dependence", "detection depends on whether a bird was seen last year"),
  new Option("--transience", "some birds marked as adults are only passing through"),
  new Option("--hand-reared <file>", "compare hand-reared birds, from a table of band and hand_reared"),
  codes("--markings", "the events that are markings", "M,banded"),
  codes("--sightings", "the events that are sightings", "HR,RW,GR,sighted"),
  codes("--ignored", "the events that are left out", "dead"),
  codes("--chick-ages", "the ages of birds marked as chicks", "C,B,chick"),
  codes("--adult-ages", "the ages of birds marked as adults", "A,adult"),
  codes("--rehabilitation", "how rehabilitation centres' names begin", "Rehab"),
  codes("--breeding", "the activities of a breeding bird", "breeding,at nest"),
  new Option("--list-birds", "with --out, also write each bird's history"),
  new Option("--chains <n>", "how many chains to run (default: 4)").argParser(aCount),
  new Option(
    "--draws <n>",
    "the draws that each chain keeps (default: 1000; 2000 with trap-dependence or transience)",
  ).argParser(aCount),
  new Option("--target-acceptance <p>", "raise it against divergences (default: 0.8)").argParser(Number),
  new Option("--keep-draws", "with --out, also write every draw"),
];

const SHARED = ["--multistate", "--first-year", "--months", "--out"];

/** A flag of the other model would otherwise be ignored unseen. */
function refuseStrays(command: Command): void {
  const { multistate } = command.opts();
  const isOwn = ({ long }: Option): boolean => flags().some((flag) => flag.long === long);
  const applies = (flag: Option): boolean =>
    multistate ? isOwn(flag) || SHARED.includes(flag.long!) || /table/.test(flag.helpGroupHeading ?? "") : !isOwn(flag);
  const given = command.options.filter((flag) => command.getOptionValueSource(flag.attributeName()) === "cli");
  const stray = given.find((flag) => !applies(flag))?.long;
  if (stray === undefined) return;
  throw new InputError(
    multistate ? `${stray} does not apply to --multistate. Leave it out.` : `${stray} needs --multistate. Add that.`,
  );
}

export function withMultistateFlags(command: Command): Command {
  command
    .optionsGroup("For survival by age and colony:")
    .option("--multistate", "fit that model; it takes --first-year and --months (default: 3-10) too");
  for (const flag of flags()) command.addOption(flag);
  return command.hook("preAction", refuseStrays);
}
