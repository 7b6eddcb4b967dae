import { closest, distance } from "fastest-levenshtein";

/**
 * The `code` of an error that the user can put right, which makes the command exit 2. It is a plain property so that
 * code which does not import the engine can raise one too.
 */
const BAD_INPUT = "DEMERSUS_BAD_INPUT";

/** Bad usage or bad input. The message says where, what, and what to do. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly code = BAD_INPUT;
}

export function errorCode(error: unknown): unknown {
  return (error as { code?: unknown } | null)?.code;
}

export function isBadInput(error: unknown): boolean {
  return errorCode(error) === BAD_INPUT;
}

export function messageOf(error: unknown): string {
  return String((error as { message?: unknown } | null)?.message ?? error);
}

/** ` Did you mean …?` when one of the known names is close, and otherwise nothing. */
export function suggestion(given: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const nearest = closest(given, known);
  return distance(given, nearest) <= Math.max(2, given.length / 3) ? ` Did you mean "${nearest}"?` : "";
}

const FULL = 'Free some space, perhaps with "demersus gc", and run again.';
const writeAdvice: Record<string, string> = {
  ENOSPC: `the disk is full. ${FULL}`,
  EDQUOT: `your disk quota is used up. ${FULL}`,
  EFBIG: "the file is larger than this system allows.",
  EROFS: "its disk is read-only.",
  EACCES: "you have no permission to write there.",
  EPERM: "it is protected, or open in another program. Close it and run again.",
  EBUSY: "it is open in another program. Close it and run again.",
};

/** A failed write, in words. It keeps the system's code. */
export function writeFailure(path: string, error: unknown): Error {
  const code = errorCode(error);
  return Object.assign(new Error(`${path} cannot be written: ${writeAdvice[String(code)] ?? messageOf(error)}`), {
    code,
  });
}
