import type { Command } from "commander";
import { JOBS } from "./arguments.ts";

export function reproductionCommands(program: Command): void {
  program
    .command("reproduce")
    .description("recompute the papers' printed numbers and compare them")
    .option(...JOBS)
    .option("--update-baseline", "accept today's values as the baseline against which drift is checked")
    .option("--junit <file>", "also write the outcome of each cell as JUnit XML")
    .addHelpText(
      "after",
      `
It exits 1 if a number that should reproduce does not, or if one has drifted from
reproduction-baseline.csv. Every cell is in artifacts/reproduction/cells.csv.`,
    )
    .action(async (_, command) => (await import("../commands/reproduce.ts")).reproduce(command.optsWithGlobals()));
}
