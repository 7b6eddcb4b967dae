// Errors in a config, each at its own line.
import { locate } from "../code/bundle.ts";
import { InputError, messageOf } from "../errors.ts";
import type { Step } from "../stage.ts";
import { CONFIG_NAME } from "./folder.ts";
import { type EvaluatedConfig, settingSites } from "./setting-site.ts";
import { SettingsError } from "./settings.ts";

/** `about` starts each message, and names the stage. A setting's mistake points at the setting, any other at the call. */
export function stepError(error: unknown, step: Step, about: string, config: EvaluatedConfig): InputError {
  const call = locate(step.site.stack, [config.bundle]) ?? CONFIG_NAME;
  if (!(error instanceof SettingsError)) return new InputError(`${call}: ${about}${messageOf(error)}`);
  const paths = error.problems.map(({ path }) => path);
  const sites = settingSites(config, step, paths);
  return new InputError(error.problems.map(({ message }, i) => `${sites[i] ?? call}: ${about}${message}`).join("\n"));
}
