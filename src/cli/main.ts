#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { errorCode, isBadInput, messageOf } from "../engine/errors.ts";
import { manifest } from "./install.ts";
import { exitStatus, labelled } from "./terminal.ts";

function positiveInteger(text: string): number {
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 1 to 9999.");
}

const program = new Command("demersus")
  .description("From African penguin field data and fish surveys to management advice.")
  .version(manifest.version.split("+")[0]!)
  .option("-C, --study <dir>", "the study (default: the nearest one from the working folder upward)")
  .option("--json", "print the result as JSON")
  .configureHelp({ showGlobalOptions: true })
  .exitOverride()
  .addHelpText(
    "after",
    `
Examples:
  demersus init robben          copy the Robben Island study
  demersus -C robben run        bring it up to date
  demersus status               see what an edit has made stale, and why
  demersus run glms --force     compute one stage again`,
  );

// Each command is loaded when it is called, so that none pays for another's imports.
program
  .command("init")
  .description("copy the Robben Island study's config and data to a folder")
  .argument("<dir>", "the folder of the new study")
  .action(async (folder, _, command) => (await import("./commands/init.ts")).init(folder, command.optsWithGlobals()));

program
  .command("run")
  .description("bring stages up to date")
  .argument("[stage...]", "these stages and all that they need (default: the whole study)")
  .option("-j, --jobs <n>", "tasks at once (default: one for each core)", positiveInteger)
  .option("--force", "compute the named stages, or all, even if their results are stored")
  .option("--dry-run", "say what would run and why, and do nothing")
  .action(async (names, _, command) => (await import("./commands/run.ts")).run(names, command.optsWithGlobals()));

program
  .command("status")
  .description("say what is stale, and why")
  .argument("[stage...]", "these stages and all that they need (default: the whole study)")
  .action(async (names, _, command) => (await import("./commands/status.ts")).status(names, command.optsWithGlobals()));

program
  .command("graph")
  .description("print the graph of files and stages")
  .argument("[stage...]", "these stages and all that they need (default: every stage)")
  .addOption(new Option("--format <format>", "the notation").choices(["mermaid", "dot", "svg"]).default("mermaid"))
  .action(async (names, _, command) => (await import("./commands/graph.ts")).graph(names, command.optsWithGlobals()));

// A reader that has gone away, as after `| head`, is no reason to stop a run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") process.exitCode = exitStatus.failed;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? exitStatus.fine : exitStatus.badInput;
  } else {
    process.stderr.write(`${labelled("error", messageOf(error))}\n`);
    process.exitCode = isBadInput(error) ? exitStatus.badInput : exitStatus.failed;
  }
}
