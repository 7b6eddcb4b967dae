import { type Command, Option } from "commander";

export function startingCommands(program: Command): void {
  program
    .command("init")
    .description("start a study in a folder, from a template")
    .argument("<dir>", "the folder of the new study")
    .addOption(
      new Option("--template <name>", "the study to start from")
        .choices(["robben", "colony", "today"])
        .default("robben"),
    )
    .addHelpText(
      "after",
      `
Templates:
  robben   the Robben Island assessment of 2013, with the papers before it
  colony   a small start for your own colony, with simulated rows to replace
  today    the decline, survival and closures, from public data to be fetched`,
    )
    .action(async (folder, _, command) =>
      (await import("../commands/init.ts")).init(folder, command.optsWithGlobals()),
    );

  program
    .command("fetch")
    .description("bring the raw files that datapackage.json gives by address and hash")
    .option("--from <dir>", "find them by hash under this folder, and use no network")
    .action(async (_, command) => (await import("../commands/fetch.ts")).fetchRawFiles(command.optsWithGlobals()));

  program
    .command("check")
    .description("list every problem in the raw data")
    .action(async (_, command) => (await import("../commands/check.ts")).check(command.optsWithGlobals()));
}
