import type { Command } from "commander";

export function fieldDataCommands(_program: Command): void {}
