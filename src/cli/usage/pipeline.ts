import { type Command, Option } from "commander";
import { positiveInteger } from "./arguments.ts";

export function pipelineCommands(program: Command): void {
  program
    .command("run")
    .description("bring stages up to date")
    .argument("[stage...]", "these stages and all that they need (default: the whole study)")
    .option("-j, --jobs <n>", "tasks at once (default: one for each core; on Slurm, no limit)", positiveInteger)
    .option("--force", "compute the named stages, or all, even if their results are stored")
    .option("-v, --verbose", "on a terminal, list every stage, warning and headline, as in a pipe")
    .option("--dry-run", "say what would run and why, and do nothing")
    .addOption(
      new Option("--executor <where>", "where branches are computed").choices(["local", "slurm"]).default("local"),
    )
    .addOption(
      new Option("--watch", "stay, and run again after each edit to the config, code or data").conflicts("dryRun"),
    )
    .action(async (names, _, command) => (await import("../commands/run.ts")).run(names, command.optsWithGlobals()));

  program
    .command("status")
    .description("say what is stale, and why")
    .argument("[stage...]", "these stages and all that they need (default: the whole study)")
    .option("-v, --verbose", "on a terminal, list every stage, as in a pipe")
    .action(async (names, _, command) =>
      (await import("../commands/status.ts")).status(names, command.optsWithGlobals()),
    );

  program
    .command("describe")
    .description("print a stage's inputs and settings, with their meanings and defaults")
    .argument("[stage]", "a stage of the study, or a built-in one (default: list the built-in ones)")
    .option("--markdown", "print it as the manual's reference has it")
    .action(async (name, _, command) =>
      (await import("../commands/describe.ts")).describe(name, command.optsWithGlobals()),
    );

  program
    .command("gc")
    .description("free what no release and no current result needs")
    .option("--dry-run", "say how much would be freed, and remove nothing")
    .option("--forget <folder...>", "stop keeping the results of other studies that shared the store")
    .action(async (_, command) => (await import("../commands/gc.ts")).gc(command.optsWithGlobals()));

  program
    .command("graph")
    .description("print the graph of files and stages")
    .argument("[stage...]", "these stages and all that they need (default: every stage)")
    .addOption(new Option("--format <format>", "the notation").choices(["mermaid", "dot", "svg"]).default("mermaid"))
    .action(async (names, _, command) =>
      (await import("../commands/graph.ts")).graph(names, command.optsWithGlobals()),
    );
}
