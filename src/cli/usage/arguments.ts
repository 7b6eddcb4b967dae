// How the value of a flag is read.
import { InvalidArgumentError } from "commander";

export function positiveInteger(text: string): number {
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 1 to 9999.");
}

export function aCount(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number above zero, with no commas.");
}

export function notNegative(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a number, zero or more.");
}

export function aNumber(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number, with a decimal point.");
}

/** With commas between them. They keep their capitals. */
export const names = (text: string): string[] =>
  text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);

export const aList = (text: string): string[] => text.split(",").map((item) => item.trim().toLowerCase());

/** `4-9`, `2015,2020` or, for months across the new year, `11-2`. */
export function wholeNumbers(text: string): number[] {
  return aList(text).flatMap((item) => {
    const [, from, to = from] = (/^(\d{1,4})(?:-(\d{1,4}))?$/.exec(item) ?? []).map(
      (part) => part && Number(part),
    ) as number[];
    if (!from || !to || (to < from && from > 12))
      throw new InvalidArgumentError("Give numbers or ranges, as in 4-9 or 2015,2020.");
    const length = to - from + 1 + (to < from ? 12 : 0);
    return Array.from({ length }, (_, i) => (to < from ? ((from + i - 1) % 12) + 1 : from + i));
  });
}

export const JOBS = ["-j, --jobs <n>", "tasks at once (default: one for each core)", positiveInteger] as const;
