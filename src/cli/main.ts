import { Command, CommanderError } from "commander";
import { errorCode, isBadInput, messageOf } from "../engine/errors.ts";
import { manifest } from "../engine/install.ts";
import { exitStatus, printError } from "./terminal.ts";
import { auditCommands } from "./usage/audit.ts";
import { fieldDataCommands } from "./usage/field-data.ts";
import { pipelineCommands } from "./usage/pipeline.ts";
import { reproductionCommands } from "./usage/reproduction.ts";
import { startingCommands } from "./usage/starting.ts";
import { trendCommands } from "./usage/trends.ts";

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
  demersus run glms --force     compute one stage again
  demersus bridge 2025          see what moved the advice since release 2025
  demersus survival tags.inp    fit survival models to one file, with no study`,
  );

// These only declare the commands. Each is loaded when it is called, so that none pays for another's imports.
startingCommands(program);
pipelineCommands(program);
auditCommands(program);
reproductionCommands(program);
fieldDataCommands(program);
trendCommands(program);

// A reader that has gone away, as after `| head`, is no reason to stop a run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") process.exitCode = exitStatus.failed;
  });
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? exitStatus.fine : exitStatus.badInput;
  } else {
    printError(messageOf(error));
    process.exitCode = isBadInput(error) ? exitStatus.badInput : exitStatus.failed;
  }
}

// Node ends when nothing is left to wait for, and would call that a success even if the command had not finished.
const stalled = (): void => fail(new Error("The command stopped before it had finished. Run it again."));
process.once("beforeExit", stalled);
void program
  .parseAsync()
  .catch(fail)
  .finally(() => process.off("beforeExit", stalled));
