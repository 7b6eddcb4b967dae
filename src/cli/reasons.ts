// Why a stage runs, as one screen says it. --verbose, --json and the log keep the engine's reasons in full.
import { FAILURES_CHANGED } from "../engine/explain.ts";
import type { Study } from "../engine/study/load.ts";

export const builtInNames = ({ stages }: Study): Set<string> =>
  new Set(stages.filter(({ code }) => "builtIn" in code.source).map(({ name }) => name));

/** A user has never seen the source files of a built-in stage. Code that a setting holds may be the user's own. */
export function withoutOurSources(reasons: readonly string[], isBuiltIn: boolean): string[] {
  const isOurs = (reason: string): boolean =>
    isBuiltIn && /^(the code in|its code|package) /.test(reason) && !reason.includes(" (setting ");
  return [...new Set(reasons.map((reason) => (isOurs(reason) ? "demersus itself changed" : reason)))];
}

/** The reasons that do not merely follow from another stage. A report loses and regains inputs as those fail. */
export function ownReasons(reasons: readonly string[]): string[] {
  const afterFailure = reasons.includes(FAILURES_CHANGED);
  return reasons.filter(
    (reason) =>
      !/^the (result of \S+|supplied "\w+") changed$/.test(reason) &&
      !(afterFailure && (reason === FAILURES_CHANGED || /^input .* was (added|removed)$/.test(reason))),
  );
}
