import type { Command } from "commander";

export function reproductionCommands(_program: Command): void {}
