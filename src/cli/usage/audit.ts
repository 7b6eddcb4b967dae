import type { Command } from "commander";
import { JOBS, notNegative, positiveInteger } from "./arguments.ts";

const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  demersus ${line}`).join("\n")}`;

export function auditCommands(program: Command): void {
  program
    .command("log")
    .description("list past runs and releases, and check that the log is unaltered")
    .option("-n, --last <n>", "only the latest records (default: 20, or all with --json)", positiveInteger)
    .action(async (_, command) => (await import("../commands/log.ts")).log(command.optsWithGlobals()));

  program
    .command("trace")
    .description("follow a result back to its settings, code, seeds and raw files")
    .argument("<stage>", "a stage, or one of its files under artifacts/")
    .option("--release <name>", "the result in this release (default: the one under artifacts/)")
    .addHelpText("after", examples("trace advice", "trace artifacts/glms/coefficients.csv --release 2026"))
    .action(async (stage, _, command) =>
      (await import("../commands/trace.ts")).trace(stage, command.optsWithGlobals()),
    );

  program
    .command("release")
    .description("freeze the current inputs, settings and results under a name")
    .argument("<name>", "letters, digits, dots and hyphens")
    .option("-m, --note <text>", "what the release is for")
    .addHelpText("after", examples('release 2026 --note "As shown to the review panel"'))
    .action(async (name, _, command) =>
      (await import("../commands/release.ts")).release(name, command.optsWithGlobals()),
    );

  program
    .command("diff")
    .description("say what changed since a release: rows, settings, code, results and headline numbers")
    .argument("<from>", "a release")
    .argument("[to]", "another release (default: the study as it is now)")
    .option("--all", "list every changed row (default: ten of each kind)")
    .addHelpText("after", examples("diff 2025", "diff 2025 2026 --all"))
    .action(async (from, to, _, command) =>
      (await import("../commands/diff.ts")).diff(from, to, command.optsWithGlobals()),
    );

  program
    .command("bridge")
    .description("share out the move in each headline number among the changes, by running the studies between")
    .argument("<from>", "a release")
    .argument("[to]", "another release (default: the study as it is now)")
    .option("--all", "show every headline number and every step (default: the lead numbers, on one screen)")
    .option("--posterior", "also sample the thesis's posterior in each study, which is slow (default: use its mode)")
    .option("--orders <n>", "orders to sample when there are too many changes to try them all", positiveInteger, 8)
    .option("--out <dir>", "where the table and figure go (default: artifacts/bridge)")
    .option(...JOBS)
    .addHelpText("after", examples("bridge 2025", "bridge 2025 2026 --posterior --out panel"))
    .action(async (from, to, _, command) =>
      (await import("../commands/bridge.ts")).bridge(from, to, command.optsWithGlobals()),
    );

  program
    .command("export")
    .description("write a release as one RO-Crate zip")
    .argument("<name>", "a release")
    .argument("<file>", "the zip to write")
    .addHelpText("after", examples("export 2026 assessment-2026.zip"))
    .action(async (name, file, _, command) =>
      (await import("../commands/export.ts")).exportRelease(name, file, command.optsWithGlobals()),
    );

  program
    .command("verify")
    .description("check every hash of a release or an archive, then RUN ITS CODE to recompute it from nothing")
    .argument(
      "<release>",
      "a release of the study; or an exported zip or the path of a release's folder, which need no study",
    )
    .option("--hashes-only", "check the hashes and run nothing")
    .option("--from <dir>", "a folder that has the raw files which an export left out (default: download them)")
    .option("--tolerance <x>", "the relative difference within which numbers count as equal", notNegative, 1e-9)
    .option("--max-size <MB>", "the most that a zip may unpack to", notNegative, 1000)
    .option(...JOBS)
    .addHelpText(
      "after",
      "\nAn archive's config is a program, and recomputing runs it with all your permissions.\n" +
        `Use --hashes-only unless you trust whoever made it.\n${examples("verify 2026", "verify from-a-stranger.zip --hashes-only")}`,
    )
    .action(async (what, _, command) =>
      (await import("../commands/verify.ts")).verify(what, command.optsWithGlobals()),
    );
}
